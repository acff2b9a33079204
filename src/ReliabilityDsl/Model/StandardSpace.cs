using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// The map from independent standard normals u to the variables that some quantities depend on:
/// u → z (Cholesky factor or copula) → x (marginal or conditional quantile). Coordinates follow the order of declaration.
/// </summary>
internal sealed class StandardSpace
{
    private readonly GraphBuilder graph = new();
    private readonly Dictionary<RandomVariable, Node> physical = [];
    private Node? logWeightOfMap;

    /// <param name="roots">The quantities, over symbols that are variables.</param>
    /// <param name="links">Every dependence in force; those among the variables in use are kept.</param>
    /// <param name="lawOf">Each variable's distribution.</param>
    /// <param name="map">A change of coordinates that comes first.</param>
    public StandardSpace(IEnumerable<Node> roots, IReadOnlyList<Link> links, Func<RandomVariable, Law> lawOf, PosteriorMap? map = null)
    {
        var used = InUse(roots, links, lawOf).ToList();
        used.Sort((a, b) => a.Order.CompareTo(b.Order));
        Named = used;
        Variables = used.FindAll(variable => lawOf(variable).Fixed?.IsConstant != true);
        var random = Variables.ToHashSet();
        Links = links.Count == 0 ? links : [.. links.Select(link => link.Among(random)).OfType<Link>()];
        Groups = CorrelatedGroup.Of(Links);

        var scores = NormalScores(map);
        foreach (var variable in used)
        {
            var law = lawOf(variable);
            var operands = law.Operands.Length == 0 ? [] : Express(law.Operands);
            graph.Span = variable.Span;
            physical[variable] = law.FromNormal(graph, scores.GetValueOrDefault(variable) ?? graph.Constant(0), operands);
        }

        Scores = [.. Variables.Select(variable => scores[variable])];
        Physical = [.. Variables.Select(variable => physical[variable])];
    }

    public IReadOnlyList<RandomVariable> Variables { get; }

    /// <summary>The <see cref="Variables"/>, and those that are in use but constant.</summary>
    public IReadOnlyList<RandomVariable> Named { get; }

    public IReadOnlyList<Link> Links { get; }

    public IReadOnlyList<CorrelatedGroup> Groups { get; }

    /// <summary>Each variable's standard normal score z, as a graph over u.</summary>
    public IReadOnlyList<Node> Scores { get; }

    /// <summary>Each variable's value x in SI, as a graph over u.</summary>
    public IReadOnlyList<Node> Physical { get; }

    /// <summary>How many nodes the running sums of correlated groups have, beside the scores that they give.</summary>
    public int StepsOfRunningSums { get; private set; }

    /// <summary>The variables that graphs name directly.</summary>
    public static IEnumerable<RandomVariable> NamedIn(IEnumerable<Node> roots) =>
        GraphWalk.InOrder(roots).Select(node => node.Symbol).OfType<RandomVariable>();

    /// <summary>The variables that a law is conditional on, directly or through others.</summary>
    public static IReadOnlySet<RandomVariable> AncestorsOf(Law law) => InUse(law.Operands, [], variable => variable.Law);

    /// <summary>Graphs over the variables, as graphs over u.</summary>
    public Node[] Express(IReadOnlyList<Node> roots)
    {
        lock (graph)
            return graph.Substitute(roots, node => node.Symbol switch
            {
                RandomVariable variable => physical[variable],
                PosteriorMap => logWeightOfMap,
                _ => null,
            });
    }

    // A Gaussian copula's margin is its sub-matrix, so a correlation draws in nothing. The first variable of a copula is drawn in
    // only where it passes dependence on between two variables that are in use.
    private static HashSet<RandomVariable> InUse(IEnumerable<Node> roots, IReadOnlyList<Link> links, Func<RandomVariable, Law> lawOf)
    {
        var used = new HashSet<RandomVariable>();
        var copulas = links.OfType<CopulaLink>().ToList();
        var sets = copulas.Count == 0 ? null : new VariableSets(links);
        var found = NamedIn(roots).ToList();
        while (found.Count > 0)
        {
            used.UnionWith(found);
            if (sets is null && found.TrueForAll(variable => lawOf(variable).Operands.Length == 0))
                break;
            var bridges = copulas.Where(link => used.Contains(link.B) && sets!.Members(link.B).Count(used.Contains) > 1)
                .Select(link => link.A);
            found = [.. NamedIn(found.SelectMany(variable => lawOf(variable).Operands)).Concat(bridges)
                .Where(variable => !used.Contains(variable))];
        }

        return used;
    }

    private Dictionary<RandomVariable, Node> NormalScores(PosteriorMap? map)
    {
        var scores = new Dictionary<RandomVariable, Node>(Variables.Count);
        foreach (var variable in Variables)
            scores.Add(variable, graph.Input(scores.Count));
        logWeightOfMap = map?.Apply(graph, scores);
        foreach (var group in Groups)
        {
            var factor = group.Factor ?? throw ModelErrors.NotPositiveSemidefinite(group);
            var inputs = group.Variables.Select(variable => scores[variable]).ToArray();
            foreach (var (variable, score) in group.Variables.Zip(Product(factor, inputs)))
                scores[variable] = score;
        }

        var copulas = Links.OfType<CopulaLink>().ToList();
        copulas.Sort((a, b) => a.B.Order.CompareTo(b.B.Order));
        foreach (var link in copulas)
            scores[link.B] = link.Copula.Conditional(graph, scores[link.A], scores[link.B]);
        return scores;
    }

    // z = L·u.
    private Node[] Product(CorrelationFactor factor, Node[] inputs)
    {
        var sizeBefore = graph.Size;
        if (RunningSums.Product(graph, factor, inputs) is not { } scores)
            return [.. inputs.Select((_, i) => graph.Dot(factor.Row(i), inputs[..(i + 1)]))];
        StepsOfRunningSums += Math.Max(0, (int)(graph.Size - sizeBefore) - scores.Length);
        return scores;
    }
}
