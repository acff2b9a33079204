using System.Globalization;

namespace ReliabilityDsl.Text;

/// <summary>Numbers and lists as they read in a sentence, the same in every locale.</summary>
internal static class Words
{
    /// <summary>A number to so many significant digits, in a form that a script can read back: 0.0292, 1462.9, 1.13e-19.</summary>
    public static string Number(double value, int digits = 6)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "undefined" : value > 0 ? "infinity" : "-infinity";
        if (value == 0)
            return "0";
        var scientific = value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        var rounded = double.Parse(scientific, CultureInfo.InvariantCulture);
        return Math.Abs(rounded) is >= 1e-3 and < 1e7 ? rounded.ToString("R", CultureInfo.InvariantCulture) : scientific;
    }

    /// <summary>A count with its thousands apart: 1,000,000.</summary>
    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count and its noun: "1 sample", "2,000 samples".</summary>
    public static string Count(long value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    /// <summary>A fraction as a percentage: 0.241 is "24%".</summary>
    public static string Percent(double fraction, int digits = 2) => Number(100 * fraction, digits) + "%";

    /// <summary>"a, b and c", cut short after <paramref name="most"/> items.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = 12)
    {
        var all = items.ToList();
        if (all.Count > most)
            return $"{string.Join(", ", all.Take(most))} {conjunction} {Count(all.Count - most)} more";
        return all.Count <= 1 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}
