using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>
/// The set where G is undefined or below a threshold. On a plateau of G no threshold makes a smaller set that still has samples in it,
/// so points at the threshold itself belong too if they are far enough from the origin.
/// </summary>
/// <param name="Threshold">The value of G.</param>
/// <param name="SquaredRadius">The |u|² beyond which a tie belongs; infinite where none does.</param>
internal readonly record struct Level(double Threshold, double SquaredRadius = double.PositiveInfinity)
{
    // Each level holds a tenth of the last: Au and Beck's p₀ = 0.1.
    private const int Reduction = 10;

    // Ties may leave a level with as little as a fifth of the samples wanted before they are broken by distance.
    private const int MostShortfall = 5;

    // Keeps the sample that sets the radius inside the level.
    private const double JustUnder = 1 - 1e-12;

    public static readonly Level Event = new(0, double.PositiveInfinity);

    public bool UsesRadius => double.IsFinite(SquaredRadius);

    /// <summary>1 if a point belongs, else 0. It has no branch, since which it is cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(double value, double squaredRadius) =>
        (Bit(value >= Threshold) ^ 1) | (Bit(value >= Threshold) & Bit(value <= Threshold) & Bit(squaredRadius > SquaredRadius));

    /// <summary>The next level of subset simulation: one that holds about a tenth of the samples, or the event itself.</summary>
    public static Level Next(double[] values, double[] squaredRadii)
    {
        var wanted = Math.Max(1, values.Length / Reduction);
        var sorted = (double[])values.Clone();
        Array.Sort(sorted);

        // Half of the samples wanted are enough to spare a last, short level.
        if (SamplingRun.IsEvent(sorted[wanted / 2]))
            return Event;
        var threshold = Math.Max(0, sorted[wanted]);
        var below = sorted.Count(value => !(value >= threshold));
        if (below >= Math.Max(1, wanted / MostShortfall))
            return new Level(threshold);
        var ties = squaredRadii.Where((_, i) => values[i] == threshold).OrderDescending().ToArray();
        var last = Math.Min(wanted - below, ties.Length - 1);
        return new Level(threshold, ties[last] * JustUnder);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool truth) => Unsafe.BitCast<bool, byte>(truth);
}
