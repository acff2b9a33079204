using System.Globalization;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>
/// Chooses a histogram's bins from a first sample: up to about 60 of them, of a round width, or one for each whole number.
/// </summary>
internal static class HistogramEdges
{
    private const int MostBins = 60;

    // A heavy tail must not squeeze the body into one bin, so the bins end this many central 80% ranges beyond that range.
    private const double FarthestReach = 2.5;

    public static double[] Of(ReadOnlySpan<double> sorted)
    {
        if (sorted.IsEmpty)
            return [];
        var (low, high) = Range(sorted);
        var whole = Math.Max(-low, high) < 1e15;
        foreach (var value in sorted)
            whole &= double.IsInteger(value);
        var spread = Math.Max(high - low, Math.Max(1e-9 * Math.Abs(high), 1e-290));
        var width = RoundWidth(spread / Math.Clamp(2 * Math.Sqrt(sorted.Length), 10, MostBins));
        (width, var shift) = whole ? (Math.Max(width, 1), 0.5) : (width, 0);
        var first = Math.Floor(low / width);
        var bins = Math.Floor(high / width) - first + 1;
        return bins <= 2 * MostBins ? [.. Enumerable.Range(0, (int)bins + 1).Select(i => Tidy((first + i) * width) - shift)] : [];
    }

    private static (double Low, double High) Range(ReadOnlySpan<double> sorted)
    {
        var (tail, tenth) = (sorted.Length / 5000, sorted.Length / 10);
        var reach = FarthestReach * (sorted[^(tenth + 1)] - sorted[tenth]);
        return reach > 0
            ? (Math.Max(sorted[tail], sorted[tenth] - reach), Math.Min(sorted[^(tail + 1)], sorted[^(tenth + 1)] + reach))
            : (sorted[tail], sorted[^(tail + 1)]);
    }

    /// <summary>The least of 1, 2, 5, 10, 20, … times a power of ten that is as wide as asked.</summary>
    private static double RoundWidth(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    }

    // 3 × 0.1 is to be 0.3.
    private static double Tidy(double edge) =>
        double.Parse(edge.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
