using System.Globalization;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Results;

/// <summary>Each kind of number with the digits that a reader can use. The JSON keeps them all.</summary>
internal static class Digits
{
    public const string Unknown = "–";

    public static string Value(double? value, int digits = 5) =>
        value is { } known && !double.IsNaN(known) ? Words.Number(known, digits) : Unknown;

    /// <summary>With no separators, so that it can be typed back in.</summary>
    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Quantity(double? value, string unit, int digits = 5) =>
        unit.Length == 0 || value is null or double.NaN ? Value(value, digits) : $"{Value(value, digits)} {unit}";

    /// <summary>So many decimals, so that a column lines up.</summary>
    public static string Fixed(double? value, int decimals) => value is { } known && Math.Abs(known) < 1e6
        ? (Math.Round(known, decimals) + 0.0).ToString("F" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : Value(value);

    /// <summary>With its trailing zeros, and never rounded up to a certainty: 0.02920, 1.135e-19, 0.999968.</summary>
    public static string Probability(double? value, int digits = 4) => value switch
    {
        null or double.NaN => Unknown,
        <= 0 or >= 1 => Value(value),
        > 0.99 => Fixed(value, Math.Min(15, Math.Max(digits, 1 - (int)Math.Floor(Math.Log10(1 - value.Value))))),
        >= 1e-3 => Fixed(value, digits - 1 - (int)Math.Floor(Math.Log10(value.Value * (1 + 0.5 * Math.Pow(10, -digits))))),
        _ => value.Value.ToString("0." + new string('0', digits - 1) + "e0", CultureInfo.InvariantCulture),
    };

    public static string Percent(double? fraction, int digits = 2) =>
        fraction is { } known && double.IsFinite(known) ? Words.Percent(known, digits) : Unknown;

    public static string Share(double fraction) => double.IsFinite(fraction) ? Fixed(100 * fraction, 1) + "%" : Unknown;

    public static string Pf(AnalysisResult result) =>
        result is SamplingResult { Pf: 0, Ci95.High: > 0 and var bound }
            ? "< " + Probability(bound, 2)
            : Probability(result.Pf, DigitsOf(result));

    public static string Beta(AnalysisResult result) => Fixed(result.Beta, result is SamplingResult ? DigitsOf(result) - 1 : 4);

    public static string Ci95(SamplingResult result) =>
        result.Ci95 is { } range ? $"{Probability(range.Low, DigitsOf(result))} to {Probability(range.High, DigitsOf(result))}" : Unknown;

    // An estimate is shown to about one digit past its standard error.
    private static int DigitsOf(AnalysisResult result) =>
        result is SamplingResult sampled ? sampled.Cov switch { null or > 0.02 => 3, > 5e-4 => 4, _ => 5 } : 4;
}
