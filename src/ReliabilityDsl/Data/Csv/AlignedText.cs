using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace ReliabilityDsl.Data;

/// <summary>Tables whose cells are parted by runs of spaces or tabs.</summary>
internal static partial class AlignedText
{
    public const char Separator = ' ';

    // The share of rows that must be alike, so that a few faulty ones are reported and do not change how the file is read.
    private const double Most = 0.7;

    public static IEnumerable<CsvRow> Rows(TextReader text, RowBuilder rows)
    {
        // The reader only finds the lines, which it does without making a string of each.
        using var lines = Sep.New('|')
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true })
            .From(text);
        for (var line = 1; lines.MoveNext(); line++)
            yield return From(lines.Current.Span.TrimEnd("\0\u001A"), line, rows);
    }

    /// <summary>Whether the first rows are such a table.</summary>
    /// <param name="rows">The rows, parted at blanks.</param>
    /// <param name="byTab">The same rows, parted at each tab.</param>
    public static bool Fits(List<CsvRow> rows, List<CsvRow> byTab)
    {
        var body = rows.SkipWhile(row => !row.HasNumber).Where(row => !row.Cells[0].StartsWith('#')).ToList();
        if (body.Count == 0)
            return false;
        var width = body.CountBy(row => row.Written).MaxBy(count => (count.Value, count.Key)).Key;
        var table = body.FindAll(row => row.Written == width && row.HasNumber && !row.Cells.Any(HoldsSeparator));
        if (width < 2 || table.Count < Most * body.Count)
            return false;
        var above = rows.LastOrDefault(row => row.Line < table[0].Line);
        var hasHeader = above?.Written == width && !above.Cells.Any(HoldsSeparator);
        var tabbed = byTab.FindAll(row => row.Line >= (hasHeader ? above! : table[0]).Line && !row.IsComment);
        if (tabbed.Count(row => row.Written > 1) * 2 > tabbed.Count)
            return table.Count == body.Count && IsAlignedByTabs(tabbed, width);
        if (!hasHeader && table.Exists(row => row.Cells.Any(cell => cell.Contains(','))))
            return above is null && table.TrueForAll(row => row.Cells.All(cell => CellNumber.Of(cell).IsNumber));
        return hasHeader || above is null || !CouldBeThousands(table) || CountsUp(table);
    }

    /// <summary>Whether each row is also one number with its thousands parted, as 1 235 is.</summary>
    public static bool CouldBeThousands(IEnumerable<CsvRow> rows) => rows.All(row => CellNumber.Of(string.Join(' ', row.Cells)).IsNumber);

    private static CsvRow From(ReadOnlySpan<char> written, int line, RowBuilder rows)
    {
        foreach (var cell in Cell().EnumerateMatches(written))
            rows.Add(line, written.Slice(cell.Index, cell.Length).Trim('"'));
        return rows.Finish(line);
    }

    // Every row has the same number of filled cells, with differing numbers of tabs between them.
    private static bool IsAlignedByTabs(List<CsvRow> rows, int width) =>
        rows.TrueForAll(row => row.Cells.Count(cell => cell.Length > 0) == width)
        && rows.Exists(row => row.Cells.Length != rows[0].Cells.Length);

    private static bool CountsUp(List<CsvRow> rows) =>
        rows.Count > 2 && rows.Select((row, i) => CellNumber.Of(row[0]).WithPoint - i).Distinct().Count() == 1;

    private static bool HoldsSeparator(string cell) =>
        cell.AsSpan().ContainsAny(';', '|') || (cell.Contains(',') && (cell[0] == ',' || cell[^1] == ',' || !CellNumber.Of(cell).IsNumber));

    // A unit in brackets or a % belongs to the cell before it, and so does a leading # to the cell after it.
    // One no-break space parts thousands; several part cells, as in a table copied from a web page.
    [GeneratedRegex("""(?:^#[ \t]*)?(?:"[^"]*"|[^ \t\xA0]+(?:\xA0[^ \t\xA0]+)*)(?: (?:\([^)]*\)|\[[^\]]*\]|%)(?![^ \t\xA0]))?""")]
    private static partial Regex Cell();
}
