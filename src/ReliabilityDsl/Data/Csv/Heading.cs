using System.Text.RegularExpressions;

namespace ReliabilityDsl.Data;

/// <summary>Tells apart the rows without numbers that stand at the top of a table.</summary>
internal static partial class Heading
{
    private const int MostWordsInName = 4;

    private static readonly string[] NoValue = ["NA", "N/A", "NaN"];

    public static bool MeansNoValue(string cell) => NoValue.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a row of text gives units, field widths (5s, 14n) or a rule, going by one of its cells.</summary>
    public static bool IsAnnotation(CsvRow row, string cell) =>
        !row.HasNumber && !MeansNoValue(cell)
        && (Unit().IsMatch(cell) || (cell == "-" && row[0].Length == 0) || (row.Cells.Length > 1 && row.Cells.All(FieldWidth().IsMatch)));

    /// <summary>Whether a cell is more like a spoilt number, such as 3l.2 or &gt;40, than a name.</summary>
    public static bool IsSpoiltNumber(string cell) =>
        MeansNoValue(cell) || (cell is [var first, ..] && !char.IsLetter(first) && cell.Count(char.IsDigit) > cell.Count(char.IsLetter));

    /// <summary>Whether a cell is short enough to name a column. A title is mostly longer.</summary>
    public static bool IsName(string cell) => cell.Length > 0 && WithoutUnit(cell).Trim().Count(' ') < MostWordsInName;

    public static bool HasUnit(string header) => WithoutUnit(header) != header;

    /// <summary>The header without a unit in brackets at its end.</summary>
    public static string WithoutUnit(string header) =>
        header is [.., ')' or ']'] && header.IndexOfAny(['(', '[']) is > 0 and var start ? header[..start] : header;

    [GeneratedRegex(@"^(\[\D.*\]|\(\D.*\)|-{3,}|={3,}|%|°[CF]?|deg[CFT]?|\p{L}+(/\p{L}+\^?[23²³]?)+"
        + @"|[µmchkMG]?(m|g|s|N|Nm|Pa|Hz|J|W)\^?[234²³]?|t|h|K|sec|in|ft|psi|ksi|psf|kips?|lbf?|mph|kn|kts?|knots|bar|cycles)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^\d+[sdn]$")]
    private static partial Regex FieldWidth();
}
