using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>Variables that count as one input.</summary>
internal sealed record InputGroup(string Name, IReadOnlyList<RandomVariable> Variables);

/// <summary>The inputs among which a variance is shared: each variable, random function or group of them.</summary>
internal sealed class Inputs
{
    public Inputs(Problem problem, IReadOnlyList<InputGroup> groups)
    {
        var groupOf = groups.SelectMany(group => group.Variables, (group, variable) => (variable, group.Name)).ToDictionary();
        AddFitsToSoleUsers(problem, groupOf);
        var all = Enumerable.Range(0, problem.Dimension).ToList();
        var members = all.GroupBy(k => NameOf(Declared(problem.Variables[k]))).ToList();
        Names = members.ConvertAll(input => input.Key);
        Coordinates = members.ConvertAll(input => input.ToArray());
        InputOf = new int[problem.Dimension];
        foreach (var (input, coordinates) in Coordinates.Index())
            Array.ForEach(coordinates, k => InputOf[k] = input);

        var leaders = Leaders(problem);
        Clusters = [.. all.GroupBy(k => leaders[k]).Select(cluster => cluster.ToArray()).Where(SpansInputs)];
        Cautions =
        [
            .. from field in problem.Expansions
               let name = NameOf(field.Function)
               let given = StandardSpace.NamedIn(field.Operands).Select(Declared).Select(NameOf).Distinct().Except([name]).ToList()
               where given.Count > 0
               select VarianceWarnings.ConditionalField(name, given),
        ];

        string NameOf(RandomVariable variable) => groupOf.GetValueOrDefault(variable, RandomVariable.WholeOf(variable.Name));

        bool SpansInputs(int[] cluster) => Array.Exists(cluster, k => InputOf[k] != InputOf[cluster[0]]);
    }

    public int Count => Names.Count;

    public IReadOnlyList<string> Names { get; }

    /// <summary>The coordinates of each input.</summary>
    public IReadOnlyList<int[]> Coordinates { get; }

    /// <summary>The input of each coordinate.</summary>
    public int[] InputOf { get; }

    /// <summary>The sets of coordinates whose variables depend on each other, but for those that lie within one input.</summary>
    public IReadOnlyList<int[]> Clusters { get; }

    /// <summary>What to know in reading the shares of these inputs.</summary>
    public IReadOnlyList<ResultWarning> Cautions { get; }

    /// <summary>The variable itself, or the random function that it is a mode of.</summary>
    public static RandomVariable Declared(RandomVariable variable) => variable.ModeOf?.Function ?? variable;

    /// <summary>The coordinates of standard normal space that a graph depends on.</summary>
    public static IEnumerable<int> CoordinatesIn(Node root) =>
        GraphWalk.InOrder([root]).Where(node => node.Op == Op.Input).Select(node => node.Index);

    // The uncertain parameters of a Bayesian fit that only one input draws on are part of that input's own scatter.
    private static void AddFitsToSoleUsers(Problem problem, Dictionary<RandomVariable, string> groupOf)
    {
        var uses =
            from variable in problem.Variables.Select(Declared).Distinct()
            from hidden in StandardSpace.NamedIn(variable.Law.Operands)
            where hidden.IsHidden
            group groupOf.GetValueOrDefault(variable, variable.Name) by hidden;
        foreach (var users in uses.Where(users => users.Distinct().Count() == 1).ToList())
            groupOf[users.Key] = users.First();
    }

    // Variables depend on each other where their maps share a coordinate, whether by a correlation, a copula or a conditional law.
    // Each set is named by its first coordinate.
    private static int[] Leaders(Problem problem)
    {
        int[] leaders = [.. Enumerable.Range(0, problem.Dimension)];
        var reached = new Dictionary<Node, int>();
        foreach (var node in GraphWalk.InOrder(problem.Space.Physical))
        {
            if (node.Op == Op.Input)
                reached[node] = node.Index;
            foreach (var operand in node.Operands.Where(reached.ContainsKey))
            {
                if (!reached.TryAdd(node, reached[operand]))
                    Join(reached[node], reached[operand]);
            }
        }

        for (var k = 0; k < leaders.Length; k++)
        {
            if (reached.TryGetValue(problem.Space.Physical[k], out var other))
                Join(k, other);
        }

        return [.. Enumerable.Range(0, leaders.Length).Select(LeaderOf)];

        void Join(int a, int b)
        {
            var first = LeaderOf(a);
            var second = LeaderOf(b);
            leaders[Math.Max(first, second)] = Math.Min(first, second);
        }

        int LeaderOf(int k)
        {
            while (leaders[k] != k)
                k = leaders[k] = leaders[leaders[k]];
            return k;
        }
    }
}
