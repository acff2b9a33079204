using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Independent coordinates, each with the histogram that it has in samples of failure. The best density for a sum or a count of
/// independent terms is such a product, however skewed or discrete they are, where a normal density loses a factor with every term.
/// </summary>
/// <remarks>
/// Coordinates that the samples cannot tell apart share a histogram, which is what makes it learnable in a thousand dimensions.
/// </remarks>
internal sealed class HistogramProduct : Component
{
    // Bins to a standard deviation. Fewer show no more shape than a normal density does, and more gain nothing.
    private const int FewestBinsPerUnit = 2;
    private const int MostBinsPerUnit = 16;

    // The bins are as fine as leaves this many samples to each.
    private const int EvidencePerBin = 2;

    // About how wide the part of a coordinate's range is that has samples in it.
    private const int OccupiedWidth = 6;

    // The least Kullback–Leibler divergence from φ, beyond that of chance, that is worth the work of a histogram.
    private const double LeastDivergence = 0.05;

    // The defensive normal density in each histogram: its width over that of the samples; its share, over all the coordinates
    // together; and a further share worth so many samples.
    private const double DefensiveWidth = 1.6;
    private const double DefensiveShare = 0.2;
    private const double DefensiveSamples = 3;

    // Coordinates are alike if their moments are within this many standard errors.
    private const double AlikeErrors = 4;

    // The work of a point: a fixed part, and the search of one histogram.
    private const int FixedWork = 2;
    private const int WorkPerCoordinate = 6;

    private readonly List<(int Coordinate, HistogramDensity Density)> marginals;

    private HistogramProduct(List<(int, HistogramDensity)> marginals, int parameters)
    {
        this.marginals = marginals;
        Parameters = parameters;
    }

    /// <summary>About how many numbers were fitted.</summary>
    public int Parameters { get; }

    public override double Cost => FixedWork + (WorkPerCoordinate * marginals.Count);

    /// <summary>The fit to weighted samples with these moments; null if they are too few for it.</summary>
    public static HistogramProduct? Fit(IReadOnlyList<WeightedPoint> points, double[] shares, WeightedMoments moments, double evidence)
    {
        var groups = Alike(moments);
        var binsPerUnit = (int)Math.Min(MostBinsPerUnit, evidence / (EvidencePerBin * OccupiedWidth * groups.Count));
        if (binsPerUnit < FewestBinsPerUnit)
            return null;
        var count = (int)(2 * HistogramDensity.Reach * binsPerUnit) + 2;
        var marginals = new List<(int, HistogramDensity)>();
        var bins = binsPerUnit * OccupiedWidth;
        var parameters = 0;
        var standard = NormalMasses(count, binsPerUnit, 0, 1);
        foreach (var group in groups)
        {
            var masses = new double[count];
            for (var k = 0; k < shares.Length; k++)
            {
                var u = points[k].U;
                var share = shares[k] / group.Length;
                foreach (var i in group)
                    masses[HistogramDensity.BinOf(u[i], binsPerUnit, count)] += share;
            }

            // Coordinates that differ from the standard normal by no more than chance are left as they are.
            var divergence = group.Length * masses.Zip(standard, (mass, usual) => mass > 0 ? mass * Math.Log(mass / usual) : 0).Sum();
            if (divergence < LeastDivergence + (bins / evidence))
                continue;

            // A little of a wide normal density, so that no bin is empty and the tails are heavier than those of φ.
            var deviation = DefensiveWidth * Math.Sqrt(Math.Max(1, group.Average(i => moments.Variances[i])));
            var part = (DefensiveShare / moments.Means.Length) + (DefensiveSamples / (evidence * group.Length));
            var wide = NormalMasses(count, binsPerUnit, group.Average(i => moments.Means[i]), deviation);
            var density = new HistogramDensity([.. masses.Zip(wide, (own, added) => ((1 - part) * own) + (part * added))]);
            marginals.AddRange(group.Select(i => (i, density)));
            parameters += bins;
        }

        return new HistogramProduct(marginals, parameters);
    }

    public override void Transform(PointBlock block, int first, int count, Span<double> scratch, RandomStream random)
    {
        foreach (var (i, density) in marginals)
            density.Apply(block[i].Slice(first, count));
    }

    public override void AddLogRatio(PointBlock block, Span<double> logRatios, Span<double> scratch)
    {
        foreach (var (i, density) in marginals)
            density.AddLogRatio(block[i], logRatios);
    }

    private static List<int[]> Alike(WeightedMoments moments)
    {
        var meanError = Math.Sqrt(moments.Variances.Average() / moments.Evidence);
        var logVariances = Array.ConvertAll(moments.Variances, Math.Log);
        return
        [
            .. Split([.. Enumerable.Range(0, moments.Means.Length)], moments.Means, meanError)
                .SelectMany(group => Split(group, logVariances, moments.LogVarianceError)),
        ];
    }

    // Those within a few errors of the middle one, then likewise those on either side of them.
    private static IEnumerable<int[]> Split(int[] coordinates, double[] values, double error)
    {
        if (coordinates.Length == 0)
            return [];
        var middle = coordinates.Select(i => values[i]).Order().ElementAt(coordinates.Length / 2);
        var sides = coordinates.ToLookup(i => Math.Abs(values[i] - middle) <= AlikeErrors * error ? 0 : values[i].CompareTo(middle));
        return [.. Split([.. sides[-1]], values, error), [.. sides[0]], .. Split([.. sides[1]], values, error)];
    }

    private static double[] NormalMasses(int count, int binsPerUnit, double mean, double deviation)
    {
        return [.. Enumerable.Range(0, count).Select(k => StandardNormal.Between(Edge(k - 1), Edge(k)))];

        // The upper edge of bin k, in standard deviations from the mean.
        double Edge(int k)
        {
            if (k < 0)
                return double.NegativeInfinity;
            if (k == count - 1)
                return double.PositiveInfinity;
            return (((double)k / binsPerUnit) - HistogramDensity.Reach - mean) / deviation;
        }
    }
}
