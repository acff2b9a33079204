using System.Globalization;
using System.Text.RegularExpressions;

namespace ReliabilityDsl.External.Decks;

/// <summary>Reads numbers as C and Fortran programs print them.</summary>
internal static partial class PrintedNumber
{
    /// <summary>
    /// Reads 1.5e3, 1.5D+03 and 1.5+103 (Fortran drops the letter from a long exponent); null for all that is no finite number.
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

    /// <summary>Whether the text starts with an exponent, so that a number which ends just before it has been cut short.</summary>
    public static bool StartsWithExponent(ReadOnlySpan<char> text) => Exponent().IsMatch(text);

    [GeneratedRegex(
        @"^(?<mantissa>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))" +
        @"(?:[eEdDqQ](?<exponent>[+-]?[0-9]{1,4})|(?<=\.[0-9]*)(?<exponent>[+-][0-9]{3}))?\z",
        RegexOptions.ExplicitCapture, matchTimeoutMilliseconds: 10_000)]
    private static partial Regex Syntax();

    [GeneratedRegex("^[eEdDqQ][+-]?[0-9]")]
    private static partial Regex Exponent();
}
