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
    public const double WantedAcceptance = 0.4;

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

        return Settle(from, to, level);
    }

    /// <summary>One step within the event, with a σ for each chain.</summary>
    public void Step(PointBlock from, PointBlock to, double[] sigmas, RandomStream random)
    {
        var keeps = Array.ConvertAll(sigmas, sigma => Math.Sqrt(1 - (sigma * sigma)));
        to.FillNormals(random);
        for (var i = 0; i < from.Dimension; i++)
            ColumnMath.Mix(sigmas, to[i], keeps, from[i]);
        Settle(from, to, Level.Event);
    }

    /// <summary>The standard deviation of each coordinate over a block, kept away from zero.</summary>
    public static double[] Spreads(PointBlock block)
    {
        var spreads = new double[block.Dimension];
        for (var i = 0; i < spreads.Length; i++)
        {
            var (sum, squares) = (0.0, 0.0);
            foreach (var x in block[i][..block.Count])
                (sum, squares) = (sum + x, squares + (x * x));
            spreads[i] = Math.Min(1, Math.Sqrt(Math.Max(0, (squares / block.Count) - Math.Pow(sum / block.Count, 2))));
        }

        var largest = spreads.DefaultIfEmpty().Max();
        return Array.ConvertAll(spreads, spread => block.Count < 16 || largest < 1e-6 ? 1 : Math.Max(spread, 1e-4 * largest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Settle(PointBlock from, PointBlock to, Level level)
    {
        evaluate(to);
        if (level.UsesRadius)
            to.SquaredRadii(radii);
        var refusals = 0L;
        for (var lane = 0; lane < to.Count; lane++)
            refusals -= rejected[lane] = level.Count(to.Values[lane], radii[lane]) - 1;
        for (var i = 0; i < from.Dimension; i++)
            ColumnMath.CopyWhere(rejected, to[i], from[i]);
        ColumnMath.CopyWhere(rejected, to.Values, from.Values);
        return 1 - ((double)refusals / to.Count);
    }
}
