using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model.Processes;

/// <summary>Distinct positions of a field, in correlation lengths, with the correlation between them.</summary>
internal sealed class Sites(CorrelationKernel kernel, double[][] points)
{
    public CorrelationKernel Kernel => kernel;

    public int Count => points.Length;

    public double[] this[int site] => points[site];

    public double SquaredDistance(int a, int b)
    {
        var first = points[a];
        var second = points[b];
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
            sum += (first[i] - second[i]) * (first[i] - second[i]);
        return sum;
    }

    public double Correlation(int a, int b) => a == b ? 1 : kernel.At(Math.Sqrt(SquaredDistance(a, b)));
}

/// <summary>
/// The normal score at one site: z = Σ Weights[j]·(z at Neighbours[j]) + Sd·u, where u is the site's own mode. With no neighbours it is
/// z = Σ Weights[j]·(mode j).
/// </summary>
/// <param name="Site">Which.</param>
/// <param name="Weights">As above.</param>
/// <param name="Neighbours">Sites of earlier rows.</param>
/// <param name="Mode">Its own mode; −1 if it has none.</param>
/// <param name="Sd">The weight of that mode.</param>
internal sealed record ScoreRow(int Site, double[] Weights, int[]? Neighbours = null, int Mode = -1, double Sd = 0);

/// <summary>A linear map from independent standard normals, the <i>modes</i>, to a field's normal scores at its sites.</summary>
/// <param name="Method">What the result calls it.</param>
/// <param name="Rows">One for each site, each after its neighbours.</param>
/// <param name="ModeSites">The site at which each mode enters.</param>
/// <param name="LeftOut">The largest error in a variance or a correlation of the scores.</param>
internal sealed record FieldFactor(string Method, IReadOnlyList<ScoreRow> Rows, IReadOnlyList<int> ModeSites, double LeftOut)
{
    // Each mode costs every sample a product at every site. Past a few, neighbours are tried, unless so little variance is left that
    // some more modes will do. Past the most products, the factor would take minutes.
    private const int FewModes = 400;
    private const double NearlyDone = 1e-4;
    private const int SomeModes = 800;
    private const long MostProducts = 15_000_000;

    // The neighbours among all earlier sites, and then among ever sparser sets of them.
    private static readonly int[][] NeighbourCounts = [[30], [36, 24, 20], [100, 50, 30]];

    /// <summary>The cheapest factor that is accurate; null if there is none within the limits.</summary>
    /// <param name="sites">Where the field is read.</param>
    /// <param name="tolerance">A site needs no mode if the earlier ones leave it less variance than this.</param>
    /// <param name="invalid">The error for a kernel that is no correlation at these sites.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static FieldFactor? Of(Sites sites, double tolerance, Func<Exception> invalid, CancellationToken cancellation)
    {
        if (sites.Kernel == CorrelationKernel.Exponential && MarkovFactor.Of(sites) is { } chain)
            return chain;
        var pivoted = new PivotedFactor(sites, tolerance, invalid, cancellation);
        return pivoted.Within(FewModes)
            ?? (pivoted.VarianceLeft < NearlyDone ? pivoted.Within(SomeModes) : null)
            ?? NeighbourCounts.Select(ByNeighbours).FirstOrDefault(factor => factor is not null)
            ?? pivoted.Within((int)(MostProducts / sites.Count));

        FieldFactor? ByNeighbours(int[] counts) => NeighbourFactor.Of(sites, counts, tolerance, cancellation);
    }

    /// <summary>The score at each site, as graphs.</summary>
    public Node[] Scores(GraphBuilder graph, Node[] modes)
    {
        var scores = new Node[Rows.Count];
        foreach (var row in Rows)
        {
            var terms = row.Neighbours is null ? modes[..row.Weights.Length] : Array.ConvertAll(row.Neighbours, site => scores[site]);
            scores[row.Site] = row.Mode < 0
                ? graph.Dot(row.Weights, terms)
                : graph.Dot([.. row.Weights, row.Sd], [.. terms, modes[row.Mode]]);
        }

        return scores;
    }

    /// <summary>The score at each site, as numbers.</summary>
    public double[] Scores(double[] modes)
    {
        var scores = new double[Rows.Count];
        foreach (var row in Rows)
        {
            var terms = row.Neighbours is null ? modes : Array.ConvertAll(row.Neighbours, site => scores[site]);
            var own = row.Mode < 0 ? 0 : row.Sd * modes[row.Mode];
            scores[row.Site] = Vectors.Dot(row.Weights, terms.AsSpan(0, row.Weights.Length)) + own;
        }

        return scores;
    }
}
