using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>Variables joined by correlations, directly or through each other, in the order of declaration.</summary>
internal sealed class CorrelatedGroup
{
    private readonly Dictionary<RandomVariable, int> positions;
    private double[][]? factor;

    private CorrelatedGroup(List<RandomVariable> variables, List<CorrelationLink> links)
    {
        Variables = variables;
        Links = links;
        positions = variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    public IReadOnlyList<RandomVariable> Variables { get; }

    public IReadOnlyList<CorrelationLink> Links { get; }

    /// <summary>The rows of the lower Cholesky factor L, with z = L·u; null if the matrix is not positive semi-definite.</summary>
    public double[][]? Factor => factor ??= Factored();

    /// <summary>The problems of a sweep mostly share their links, and then share the groups and their factors too.</summary>
    public static IReadOnlyList<CorrelatedGroup> Of(IReadOnlyList<Link> stated)
    {
        var nonzero = stated.OfType<CorrelationLink>().Where(link => link.Normal != 0);
        if (nonzero.FirstOrDefault()?.A is not { } owner)
            return [];
        if (owner.LastGrouping is { } last && last.Links.SequenceEqual(nonzero, ReferenceEqualityComparer.Instance))
            return last.Groups;
        var links = new List<CorrelationLink>(stated.Count);
        links.AddRange(nonzero);
        var groups = Partition(links);
        owner.LastGrouping = new Grouping(links, groups);
        return groups;
    }

    // The exact factor is tried first, so that a correlation of ±1 stays exact.
    private double[][]? Factored()
    {
        var rows = Matrix();
        if (Cholesky.FactorSemidefinite(rows) < 0)
            return rows;
        rows = Matrix();
        return Cholesky.FactorWithNugget(rows) < 0 ? rows : null;
    }

    private static List<CorrelatedGroup> Partition(List<CorrelationLink> links)
    {
        var sets = new VariableSets(links);
        return sets.Count == 1
            ? [Group(links[0].A, links)]
            : [.. links.GroupBy(link => sets.Leader(link.A)).Select(group => Group(group.Key, [.. group]))];

        CorrelatedGroup Group(RandomVariable member, List<CorrelationLink> own) =>
            new([.. sets.Members(member).OrderBy(variable => variable.Order)], own);
    }

    /// <summary>The rows of the lower triangle of the underlying normals' correlation matrix.</summary>
    public double[][] Matrix() => MatrixOf(link => link.Normal);

    /// <summary>Whether the correlations as stated, before Nataf's adjustment, are positive semi-definite.</summary>
    public bool IsValidAsStated() => Cholesky.FactorWithNugget(MatrixOf(link => link.Stated)) < 0;

    private double[][] MatrixOf(Func<CorrelationLink, double> correlation)
    {
        var rows = new double[Variables.Count][];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new double[i + 1];
            rows[i][i] = 1;
        }

        foreach (var link in Links)
            rows[positions[link.B]][positions[link.A]] = correlation(link);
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
