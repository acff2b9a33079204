using System.Globalization;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>
/// Chooses a histogram's bins from a first sample: up to about 60 of them, of a round width, or one for each whole number.
/// </summary>
internal static class HistogramEdges
{
    // There are about 2√n bins, within what a figure of half a page can show.
    private const int FewestBins = 10;
    private const int MostBins = 60;

    // One sample in so many, at each end, may fall outside the bins.
    private const int SamplesPerOutlier = 5000;

    // Beyond this every double is nearly a whole number, which then says nothing of the quantity.
    private const double LargestWhole = 1e15;

    // A constant still needs a bin that is wider than rounding, and whose width is not subnormal.
    private const double LeastRelativeSpread = 1e-9;
    private const double LeastSpread = 1e-290;

    // A heavy tail must not squeeze the body into one bin, so the bins end this many central 80% ranges beyond that range.
    private const double FarthestReach = 2.5;

    public static double[] Of(ReadOnlySpan<double> sorted)
    {
        if (sorted.IsEmpty)
            return [];
        var (low, high) = Range(sorted);
        var whole = Math.Max(-low, high) < LargestWhole;
        foreach (var value in sorted)
            whole &= double.IsInteger(value);
        var spread = Math.Max(high - low, Math.Max(LeastRelativeSpread * Math.Abs(high), LeastSpread));
        var width = RoundWidth(spread / Math.Clamp(2 * Math.Sqrt(sorted.Length), FewestBins, MostBins));

        // Whole numbers stand in the middle of their bins.
        if (whole)
            width = Math.Max(width, 1);
        var shift = whole ? 0.5 : 0;
        var first = Math.Floor(low / width);
        var bins = Math.Floor(high / width) - first + 1;
        return bins <= 2 * MostBins ? [.. Enumerable.Range(0, (int)bins + 1).Select(i => Tidy((first + i) * width) - shift)] : [];
    }

    private static (double Low, double High) Range(ReadOnlySpan<double> sorted)
    {
        var tail = sorted.Length / SamplesPerOutlier;
        var tenth = sorted.Length / 10;
        var reach = FarthestReach * (sorted[^(tenth + 1)] - sorted[tenth]);
        return reach > 0
            ? (Math.Max(sorted[tail], sorted[tenth] - reach), Math.Min(sorted[^(tail + 1)], sorted[^(tenth + 1)] + reach))
            : (sorted[tail], sorted[^(tail + 1)]);
    }

    /// <summary>The least of 1, 2, 5, 10, 20, … times a power of ten that is as wide as asked.</summary>
    private static double RoundWidth(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        int[] multiples = [1, 2, 5];
        return power * multiples.FirstOrDefault(multiple => least <= multiple * power, 10);
    }

    // 3 × 0.1 is to be 0.3.
    private static double Tidy(double edge) =>
        double.Parse(edge.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
