using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>
/// Moves a block of Markov chains in step. The proposal u′ = √(1 − σ²)·u + σ·z leaves the standard normal distribution as it is in any
/// dimension, so a move is accepted just when it stays within the level (conditional sampling; Papaioannou and others, 2015).
/// </summary>
/// <param name="evaluate">Writes the values of a block.</param>
/// <param name="lanes">The length of the blocks' columns.</param>
internal sealed class ConditionalSampler(Action<PointBlock> evaluate, int lanes)
{
    // The part of the moves that steps are tuned to have accepted. Chains mix best near it, and little worse from 0.3 to 0.5.
    private const double WantedAcceptance = 0.4;

    // A factor is tuned no further than gives every coordinate twice the longest step, so that it can come back soon.
    private const double MostSigma = 2;

    // Fewer chains than this, or chains all at one point, say nothing of the shape of a region.
    private const int FewestForSpreads = 16;
    private const double SmallestSpread = 1e-6;

    // No coordinate is frozen: each has at least this part of the largest spread.
    private const double LeastRelativeSpread = 1e-4;

    private readonly long[] rejected = new long[lanes];
    private readonly double[] radii = new double[lanes];

    public bool WasAccepted(int lane) => rejected[lane] == 0;

    /// <summary>One step with σ = min(1, factor·spread) for each coordinate. Returns the fraction accepted.</summary>
    public double Step(PointBlock from, PointBlock to, Level level, double factor, double[] spreads, RandomStream random)
    {
        to.FillNormals(random);
        for (var i = 0; i < from.Dimension; i++)
        {
            var sigma = Math.Min(1, factor * spreads[i]);
            ColumnMath.Mix(sigma, to[i], Math.Sqrt(1 - (sigma * sigma)), from[i]);
        }

        return AcceptOrReject(from, to, level);
    }

    /// <summary>One step within the event, with a σ for each chain.</summary>
    public void Step(PointBlock from, PointBlock to, double[] sigmas, RandomStream random)
    {
        var keeps = Array.ConvertAll(sigmas, sigma => Math.Sqrt(1 - (sigma * sigma)));
        to.FillNormals(random);
        for (var i = 0; i < from.Dimension; i++)
            ColumnMath.Mix(sigmas, to[i], keeps, from[i]);
        AcceptOrReject(from, to, Level.Event);
    }

    /// <summary>The factor on σ after a step: longer if too many moves were accepted, and shorter if too few.</summary>
    public static double Tuned(double factor, double accepted, double[] spreads, double gain, double damping = 1) =>
        Math.Min(factor * Math.Exp(gain * (accepted - WantedAcceptance) / damping), MostSigma / spreads.Min());

    /// <summary>The standard deviation of each coordinate over a block, kept away from zero.</summary>
    public static double[] Spreads(PointBlock block)
    {
        var spreads = new double[block.Dimension];
        for (var i = 0; i < spreads.Length; i++)
        {
            var sum = 0.0;
            var squares = 0.0;
            foreach (var x in block[i][..block.Count])
            {
                sum += x;
                squares += x * x;
            }

            var variance = Math.Max(0, (squares / block.Count) - Math.Pow(sum / block.Count, 2));
            spreads[i] = Math.Min(1, Math.Sqrt(variance));
        }

        var largest = spreads.DefaultIfEmpty().Max();
        var areUnknown = block.Count < FewestForSpreads || largest < SmallestSpread;
        return Array.ConvertAll(spreads, spread => areUnknown ? 1 : Math.Max(spread, LeastRelativeSpread * largest));
    }

    // Keeps the moves that stay within the level, and puts the other chains back.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AcceptOrReject(PointBlock from, PointBlock to, Level level)
    {
        evaluate(to);
        if (level.UsesRadius)
            to.SquaredRadii(radii);
        var refusals = 0L;
        for (var lane = 0; lane < to.Count; lane++)
        {
            // A mask: −1, all bits set, where the move is rejected.
            var mask = level.Count(to.Values[lane], radii[lane]) - 1;
            rejected[lane] = mask;
            refusals -= mask;
        }

        for (var i = 0; i < from.Dimension; i++)
            ColumnMath.CopyWhere(rejected, to[i], from[i]);
        ColumnMath.CopyWhere(rejected, to.Values, from.Values);
        return 1 - ((double)refusals / to.Count);
    }
}
