using System.Globalization;
using System.Text.RegularExpressions;

namespace ReliabilityDsl.External.Decks;

/// <summary>Reads numbers as C and Fortran programs print them.</summary>
internal static partial class PrintedNumber
{
    /// <summary>
    /// Reads 1.5e3, 1.5D+03, 1.5+103 (Fortran drops the letter from a long exponent) and Nastran's 1.5-3; null for all that is no
    /// finite number.
    /// </summary>
    public static double? Parse(string text)
    {
        var match = Syntax().Match(text.Trim());
        if (!match.Success)
            return null;
        var exponent = match.Groups["exponent"].Success ? match.Groups["exponent"].Value : "0";
        var value = double.Parse($"{match.Groups["mantissa"].Value}e{exponent}", NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>Whether a number has been cut off from the exponent that follows it.</summary>
    /// <remarks>In 1.234-5.678 and 1.2E+00-5.6E-01 two fixed columns touch, and nothing is cut.</remarks>
    public static bool LacksExponent(ReadOnlySpan<char> number, ReadOnlySpan<char> after) =>
        Mantissa().IsMatch(number) && (Exponent().IsMatch(after) || (number.Contains('.') && BareExponent().IsMatch(after)));

    /// <summary>Whether a number is only the exponent of the one before it, as the last run of digits in 1.234-105 is.</summary>
    public static bool IsOnlyExponent(ReadOnlySpan<char> before, ReadOnlySpan<char> number)
    {
        // Room for the point, all the digits of a double, a letter and a sign.
        const int Reach = 24;
        var joined = string.Concat(before[Math.Max(0, before.Length - Reach)..], number);
        return EndingExponent().Match(joined) is { Success: true } match && match.Groups[1].Length >= number.Length;
    }

    [GeneratedRegex(
        @"^(?<mantissa>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))" +
        @"(?:[eEdDqQ](?<exponent>[+-]?[0-9]{1,4})|(?<=\.[0-9]*)(?<exponent>[+-][0-9]{1,3}))?\z",
        RegexOptions.ExplicitCapture, matchTimeoutMilliseconds: 10_000)]
    private static partial Regex Syntax();

    [GeneratedRegex("^[eEdDqQ][+-]?[0-9]")]
    private static partial Regex Exponent();

    [GeneratedRegex("^[+-][0-9]{1,3}(?![0-9]|[.][0-9])")]
    private static partial Regex BareExponent();

    [GeneratedRegex(@"^\s*[+-]?[0-9.]+\z")]
    private static partial Regex Mantissa();

    [GeneratedRegex(@"[0-9]\.[0-9]*(?:[eEdDqQ]|(?=[+-]))([+-]?[0-9]{1,4})\z")]
    private static partial Regex EndingExponent();
}
