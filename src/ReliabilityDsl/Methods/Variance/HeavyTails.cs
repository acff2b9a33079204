using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>Signs that much of a variance lies where the samples seldom or never went, or that there is no variance at all.</summary>
internal static class HeavyTails
{
    // One pair rules if it makes more of the variance than this share, and than so many average pairs.
    private const double RulingShare = 0.01;
    private const double RulingPairs = 60;

    // The tail of a variable beyond the samples may seem to hold this share of the variance.
    private const double MostUnseenShare = 0.005;

    // A share that falls to no less than this from one depth to the next is that of an infinite variance, unless it is negligible.
    private const double LeastDecay = 0.5;
    private const double NegligibleShare = 1e-9;

    // Looking along every axis takes work in the square of their number.
    private const int MostAxes = 2_000;

    private static readonly double[] Depths = [5, 6, 7, 8];

    public static bool IsRuledByOne(IndexSums sums) => sums.LargestShare > Math.Max(RulingShare, RulingPairs / sums.Count);

    public static ResultWarning? Doubt(Problem problem, Response response, IndexSums sums)
    {
        if (IsRuledByOne(sums))
            return VarianceWarnings.RuledByOne(problem, sums.LargestShare, sums.Count, response.IsEvent);
        if (response.IsEvent || problem.LimitState.IsExpensive || problem.Dimension > MostAxes)
            return null;
        var unseen = Enumerable.Range(0, problem.Dimension)
            .Where(k => HasUnseenTail(problem, response, sums, k, side: 1) || HasUnseenTail(problem, response, sums, k, side: -1))
            .ToList();
        return unseen.Count > 0 ? VarianceWarnings.UnseenTail(problem, unseen.Select(k => problem.Names[k])) : null;
    }

    // Along one axis, about (y(z) − mean)²·Φ(−|z|) of the variance lies beyond z. That must be small past the samples, and die away.
    private static bool HasUnseenTail(Problem problem, Response response, IndexSums sums, int axis, int side)
    {
        var points = new PointBlock(problem.Dimension, Depths.Length);
        Vectors.Scaled(side, Depths).CopyTo(points[axis]);
        points.Evaluate(problem.LimitState);
        double[] shares =
        [
            .. Depths.Zip(points.Values, (depth, y) =>
                Math.Pow(y - response.Centre - sums.Mean, 2) * StandardNormal.Sf(depth) / sums.Variance),
        ];
        var isLarge = shares.Where((_, i) => StandardNormal.Sf(Depths[i]) * sums.Count < 1).Any(share => share > MostUnseenShare);
        return isLarge || (shares[^1] > NegligibleShare && shares[^1] > LeastDecay * shares[^2]);
    }
}
