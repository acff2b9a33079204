using System.Runtime.CompilerServices;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A density of one coordinate: that of T(z) for a standard normal z, where T is linear on each bin of a histogram.</summary>
internal sealed class HistogramDensity
{
    /// <summary>The bins cover this many standard deviations on each side. Beyond them the tails are shifted normal ones.</summary>
    public const double Reach = 8;

    // Keeps T rising across a bin whose mass is lost in rounding.
    private const double LeastPiece = 1e-7;

    private readonly double binsPerUnit;

    // Piece k ends at z = ends[k], and on it z = offsets[k] + slopes[k]·u. The first and the last lie outside the histogram.
    private readonly double[] ends;
    private readonly double[] offsets;
    private readonly double[] slopes;
    private readonly double[] logSlopes;

    /// <param name="masses">
    /// The probability below −<see cref="Reach"/>, in each of equal bins from there to <see cref="Reach"/>, and above.
    /// </param>
    public HistogramDensity(double[] masses)
    {
        var count = masses.Length;
        binsPerUnit = (count - 2) / (2 * Reach);
        ends = new double[count];
        offsets = new double[count];
        slopes = new double[count];
        var above = new double[count];
        var below = 0.0;
        for (var k = count - 2; k >= 0; k--)
            above[k] = above[k + 1] + masses[k + 1];
        for (var k = 0; k < count - 1; k++)
        {
            below += masses[k];
            var z = StandardNormal.FromTails(below, above[k]);
            ends[k] = k == 0 ? z : Math.Max(z, ends[k - 1] + LeastPiece);
            slopes[k] = k == 0 ? 1 : (ends[k] - ends[k - 1]) * binsPerUnit;
            offsets[k] = ends[k] - (slopes[k] * ((k / binsPerUnit) - Reach));
        }

        ends[^1] = double.PositiveInfinity;
        slopes[^1] = 1;
        offsets[^1] = ends[^2] - Reach;
        logSlopes = Array.ConvertAll(slopes, Math.Log);
    }

    /// <summary>The place of u among so many masses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BinOf(double u, double binsPerUnit, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(((u + Reach) * binsPerUnit) + 1, 0), count - 1));

    /// <summary>z ← T(z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> column)
    {
        foreach (ref var z in column)
        {
            var k = ColumnMath.CountBelow(ends, z);
            z = (z - offsets[k]) / slopes[k];
        }
    }

    /// <summary>Adds ln(q/φ) = (u² − z²)/2 + ln(dz/du).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLogRatio(ReadOnlySpan<double> column, Span<double> logRatios)
    {
        for (var lane = 0; lane < column.Length; lane++)
        {
            var u = column[lane];
            var k = BinOf(u, binsPerUnit, slopes.Length);
            var z = offsets[k] + (slopes[k] * u);
            logRatios[lane] += (0.5 * (u - z) * (u + z)) + logSlopes[k];
        }
    }
}
