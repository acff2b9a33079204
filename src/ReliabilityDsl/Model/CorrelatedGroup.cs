using ReliabilityDsl.Dependence;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>Variables joined by correlations, directly or through each other, in the order of declaration.</summary>
internal sealed class CorrelatedGroup
{
    // What each link says of the members.
    private readonly List<CorrelationLink> links = [];
    private CorrelationFactor? factor;

    private CorrelatedGroup(IEnumerable<RandomVariable> members)
    {
        var variables = members.ToList();
        variables.Sort((a, b) => a.Order.CompareTo(b.Order));
        Variables = variables;
    }

    public IReadOnlyList<RandomVariable> Variables { get; }

    /// <summary>The pairs that have a correlation, in the order that they were stated.</summary>
    public IEnumerable<CorrelatedPair> Pairs => links.SelectMany(link => link.Pairs).Where(pair => !pair.IsIdle);

    /// <summary>Null if the matrix is not positive semi-definite.</summary>
    public CorrelationFactor? Factor => factor ??= Factored();

    /// <summary>The problems of a sweep mostly share their links, and then share the groups and their factors too.</summary>
    public static IReadOnlyList<CorrelatedGroup> Of(IReadOnlyList<Link> stated)
    {
        var links = stated.OfType<CorrelationLink>().ToList();
        if (links.Count == 0)
            return [];
        var owner = links[0].Variables[0];
        if (owner.LastGrouping is { } last && last.Links.SequenceEqual(links))
            return last.Groups;
        var groups = Partition(links);
        owner.LastGrouping = new Grouping(links, groups);
        return groups;
    }

    // The exact factor is tried first, so that a correlation of ±1 stays exact.
    private CorrelationFactor? Factored()
    {
        if (links is [{ Normal.IsUniform: true } only]
            && CorrelationFactor.OfOneCorrelation(Variables.Count, only.Normal[0, 1]) is { } compact)
            return compact;
        var rows = Matrix();
        if (Cholesky.FactorSemidefinite(rows) < 0)
            return new(rows);
        rows = Matrix();
        return Cholesky.FactorWithNugget(rows) < 0 ? new(rows) : null;
    }

    private static List<CorrelatedGroup> Partition(List<CorrelationLink> links)
    {
        var sets = new VariableSets([]);
        foreach (var link in links)
            JoinCorrelated(link, sets);
        var groups = new List<CorrelatedGroup>();
        var byLeader = new Dictionary<RandomVariable, CorrelatedGroup>();
        foreach (var link in links)
        {
            var positions = new Dictionary<CorrelatedGroup, List<int>>();
            for (var i = 0; i < link.Variables.Count; i++)
            {
                var members = sets.Members(link.Variables[i]);
                if (members.Count == 1)
                    continue;
                if (!byLeader.TryGetValue(members[0], out var group))
                    groups.Add(byLeader[members[0]] = group = new CorrelatedGroup(members));
                positions.TryAdd(group, []);
                positions[group].Add(i);
            }

            foreach (var (group, own) in positions)
            {
                if (link.At(own) is { } part)
                    group.links.Add(part);
            }
        }

        return groups;
    }

    // A search from each variable that is not yet reached looks only at those that are still apart, so a full matrix takes one row.
    private static void JoinCorrelated(CorrelationLink link, VariableSets sets)
    {
        var order = new int[link.Variables.Count];
        for (var i = 0; i < order.Length; i++)
            order[i] = i;
        var reached = 0;
        for (var next = 0; next < order.Length; next++)
        {
            reached = Math.Max(reached, next + 1);
            for (var apart = reached; apart < order.Length; apart++)
            {
                var partner = order[apart];
                if (link.Normal[order[next], partner] == 0)
                    continue;
                sets.Join(link.Variables[order[next]], link.Variables[partner]);
                order[apart] = order[reached];
                order[reached++] = partner;
            }
        }
    }

    /// <summary>The rows of the lower triangle of the underlying normals' correlation matrix.</summary>
    public double[][] Matrix() => MatrixOf(link => link.Normal);

    /// <summary>Whether the correlations as stated, before Nataf's adjustment, are positive semi-definite.</summary>
    public bool IsValidAsStated() => Cholesky.FactorWithNugget(MatrixOf(link => link.Stated)) < 0;

    private double[][] MatrixOf(Func<CorrelationLink, PairTable> tableOf)
    {
        var rows = new double[Variables.Count][];
        var rowOf = new Dictionary<RandomVariable, int>(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new double[i + 1];
            rows[i][i] = 1;
            rowOf[Variables[i]] = i;
        }

        foreach (var link in links)
        {
            var table = tableOf(link);
            var places = new int[link.Variables.Count];
            for (var i = 0; i < places.Length; i++)
            {
                var own = places[i] = rowOf[link.Variables[i]];
                for (var j = 0; j < i; j++)
                    rows[Math.Max(own, places[j])][Math.Min(own, places[j])] = table[i, j];
            }
        }

        return rows;
    }

    /// <summary>A small set of variables whose correlations cannot hold together.</summary>
    public IReadOnlyList<RandomVariable> AtFault()
    {
        // Each candidate costs a factorisation.
        const int LargestSetToPrune = 100;
        var matrix = Matrix();
        var kept = Enumerable.Range(0, Cholesky.FactorWithNugget(Matrix()) + 1).ToList();
        for (var candidate = kept.Count <= LargestSetToPrune ? kept.Count - 2 : -1; candidate >= 0; candidate--)
        {
            var fewer = kept.FindAll(index => index != candidate);
            double[][] rows = [.. fewer.Select((row, count) => fewer.Take(count + 1).Select(column => matrix[row][column]).ToArray())];
            if (Cholesky.FactorWithNugget(rows) >= 0)
                kept = fewer;
        }

        return kept.ConvertAll(index => Variables[index]);
    }

    /// <summary>Some links, and the groups that they make.</summary>
    public sealed record Grouping(List<CorrelationLink> Links, List<CorrelatedGroup> Groups);
}
