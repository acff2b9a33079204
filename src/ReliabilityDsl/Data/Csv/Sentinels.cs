using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Data;

/// <summary>Finds the numbers that loggers write for "no value", such as -999, 9999 and 99.0.</summary>
internal static class Sentinels
{
    private static readonly double[] Usual =
        [9.99, 99, 99.9, 99.99, 999, 999.9, 999.99, 999.25, 9999, 9999.9, 9999.99, 99999, 999999, 9999999, 32767, 32768, 65535, 1e20, 1e30];

    /// <summary>A warning for each such number that lies further from the other values than those spread, or alone is negative.</summary>
    public static IEnumerable<Diagnostic> In(List<NumberCell> cells, double[] values, CsvQuery query)
    {
        var others = values.Where(value => !IsUsual(value));
        if (!others.Any())
            yield break;
        var least = others.Min();
        var most = others.Max();
        var spread = most - least;
        foreach (var value in values.Where(IsUsual).Distinct())
        {
            if (value > most + spread || value < least - spread || (value < 0 && least >= 0))
                yield return CsvErrors.Sentinel(query, cells[Array.IndexOf(values, value)], values.Count(other => other == value));
        }
    }

    private static bool IsUsual(double value) => Array.IndexOf(Usual, Math.Abs(value)) >= 0;
}
