using System.Globalization;

namespace ReliabilityDsl.Data;

/// <summary>A cell read as a number in both conventions; NaN in one that it does not fit.</summary>
/// <param name="WithPoint">Its value if the point is the decimal mark and commas part thousands.</param>
/// <param name="WithComma">Its value the other way round.</param>
internal readonly record struct CellNumber(double WithPoint, double WithComma)
{
    private const string OtherGroupMarks = " '’\u00A0\u202F\u2009";

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Whether it is a different number in each convention, as 1,234 is.</summary>
    public bool IsAmbiguous => !double.IsNaN(WithPoint) && !double.IsNaN(WithComma) && WithPoint != WithComma;

    /// <summary>The decimal mark, if the cell fits only one.</summary>
    public char? Mark => double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null : double.IsNaN(WithComma) ? '.' : ',';

    public static CellNumber Of(string cell)
    {
        var withPoint = Parse(cell, '.', ',');
        return new(withPoint, cell.AsSpan().ContainsAny('.', ',') ? Parse(cell, ',', '.') : withPoint);
    }

    public double With(char mark) => mark == ',' ? WithComma : WithPoint;

    // [sign] digits, in threes if they are grouped, [mark digits] [exponent] [%]
    private static double Parse(ReadOnlySpan<char> text, char mark, char group)
    {
        if (text.Length is 0 or > 400)
            return double.NaN;
        var divisor = text[^1] == '%' ? 100 : 1;
        text = divisor == 1 ? text : text[..^1].TrimEnd();
        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        var digits = 0;
        var isGrouped = false;
        var isWhole = true;
        foreach (var c in text)
        {
            if (isWhole && (c == group || OtherGroupMarks.Contains(c)))
            {
                if (isGrouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0')
                    return double.NaN;
                digits = 0;
                isGrouped = true;
                continue;
            }

            if (c == group || (isWhole && !char.IsAsciiDigit(c) && isGrouped && digits != 3))
                return double.NaN;
            digits += isWhole && char.IsAsciiDigit(c) ? 1 : 0;
            isWhole &= char.IsAsciiDigit(c) || (length == 0 && c != mark);
            plain[length++] = c switch
            {
                '−' or '–' => '-',
                'D' or 'd' when text.Contains(mark) => 'E', // Fortran's 1.2D+03
                _ => c == mark ? '.' : c,
            };
        }

        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return (!isGrouped || digits == 3) && double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value / divisor
            : double.NaN;
    }
}
