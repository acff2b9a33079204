using System.Globalization;
using System.Text.RegularExpressions;

namespace ReliabilityDsl.External.Decks;

/// <summary>How a placeholder writes its number: C's <c>12.5e</c>, Fortran's <c>E12.5</c>, or a width alone.</summary>
/// <param name="Kind">e, E or D with an exponent; f fixed; i whole; g significant digits.</param>
/// <param name="Width">The number of columns; 0 for as many as it takes.</param>
/// <param name="Digits">Decimals, or for g significant digits.</param>
internal sealed partial record FieldFormat(char Kind, int Width, int Digits)
{
    /// <summary>
    /// 13 digits take at most 20 columns, which is all that CalculiX and Abaqus read of a field. They also hide the last bits, in which
    /// the scalar and vector paths may differ, from the journal's keys.
    /// </summary>
    public static readonly FieldFormat Default = new('g', 0, 13);

    /// <summary>Null if the text is no format.</summary>
    public static FieldFormat? Parse(string text)
    {
        var match = Syntax().Match(text.Trim());
        if (!match.Success || match.Length == 0)
            return null;
        var width = Read("width") ?? 0;
        var digits = Read("digits");
        var format = match.Groups["c"].Value switch
        {
            "e" => new FieldFormat('e', width, digits ?? 6),
            "E" => new('E', width, digits ?? 6),
            "f" or "F" => new('f', width, digits ?? 6),
            "d" or "i" => new('i', width, 0),
            "g" or "G" => new('g', width, Math.Max(1, digits ?? 6)),
            _ => match.Groups["fortran"].Value.ToUpperInvariant() switch
            {
                "E" or "ES" => new('E', width, digits ?? 6),
                "D" => new('D', width, digits ?? 6),
                "F" => new('f', width, digits ?? 6),
                "I" => new('i', width, 0),
                _ => new('g', width, Math.Max(1, digits ?? Default.Digits)),
            },
        };
        return format.Digits <= 17 ? format : null;

        int? Read(string group) =>
            match.Groups[group] is { Success: true } found ? int.Parse(found.Value, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>The number, right-aligned. It is longer than <see cref="Width"/> where it does not fit.</summary>
    public string Write(double value)
    {
        var text = Kind switch
        {
            'f' => value.ToString("F" + Digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) +
                (Digits == 0 ? "." : ""),
            'i' => (Math.Round(value) + 0.0).ToString("F0", CultureInfo.InvariantCulture),
            'g' => Width == 0 ? Significant(value, Digits) : Fitted(value),
            _ => Scientific(value, Digits, "+00").Replace('E', Kind),
        };
        return text.PadLeft(Width);
    }

    public bool Fits(string text) => Width == 0 || text.Length <= Width;

    // Always with a point: Fortran reads "210" under F10.3 as 0.21.
    private string Fitted(double value)
    {
        var text = "";
        for (var digits = Digits; digits >= 1; digits--)
        {
            text = Significant(value, digits);
            if (!text.Contains('.', StringComparison.Ordinal) || text.Contains('E', StringComparison.Ordinal))
                text = text.Contains('E', StringComparison.Ordinal) ? Scientific(value, digits - 1, "0") : text + ".";
            if (text.Length <= Width)
                break;
        }

        return text;
    }

    private static string Significant(double value, int digits) =>
        (value + 0.0).ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string Scientific(double value, int decimals, string exponentForm)
    {
        var parts = value.ToString("E" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture).Split('E');
        var exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        var written = exponent.ToString(exponent < 0 ? exponentForm.TrimStart('+') : exponentForm, CultureInfo.InvariantCulture);
        return $"{parts[0]}{(decimals == 0 ? "." : "")}E{written}";
    }

    [GeneratedRegex(
        @"^(?:%?(?<width>[1-9][0-9]?)?(?:\.(?<digits>[0-9]{1,2}))?(?<c>[eEfFgGdi])?" +
        @"|(?<fortran>ES|es|[EDFGIedfgi])(?<width>[1-9][0-9]?)(?:\.(?<digits>[0-9]{1,2}))?)\z")]
    private static partial Regex Syntax();
}
