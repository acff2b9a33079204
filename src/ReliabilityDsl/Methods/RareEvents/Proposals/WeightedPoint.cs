using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// A point of standard normal space, and the probability that it stands for, up to a factor that its whole sample shares.
/// </summary>
internal sealed record WeightedPoint(double[] U, double Weight)
{
    public static List<WeightedPoint> Evenly(IEnumerable<double[]> points) => [.. points.Select(u => new WeightedPoint(u, 1))];

    /// <summary>The weights, scaled to sum to 1.</summary>
    public static double[] Shares(IReadOnlyList<WeightedPoint> points)
    {
        var total = points.Sum(point => point.Weight);
        return [.. points.Select(point => point.Weight / total)];
    }

    /// <summary>Systematic resampling to so many draws; each point drawn has the number of its draws as its weight.</summary>
    public static IEnumerable<WeightedPoint> Resampled(IReadOnlyList<WeightedPoint> points, int draws)
    {
        // A fixed offset, so that it takes no random numbers.
        var chosen = new SystematicResampler(draws, offset: 0.5).Choose(Shares(points));
        return chosen.CountBy(i => i).Select(copies => points[copies.Key] with { Weight = copies.Value });
    }

    /// <summary>Kish's effective number of points.</summary>
    public static double EffectiveCount(IReadOnlyList<WeightedPoint> points) =>
        points.Any(point => point.Weight > 0) ? 1 / Shares(points).Sum(share => share * share) : 0;
}
