using nietras.SeparatedValues;

namespace ReliabilityDsl.Data;

/// <summary>A row of a data file, with its cells trimmed and unquoted.</summary>
/// <param name="Line">The line on which it starts, from 1.</param>
/// <param name="Cells">Up to the last one that is not empty.</param>
/// <param name="Written">The number of cells, empty ones at the end included.</param>
/// <param name="HasOpenQuote">Whether a stray quotation mark made one cell of several, or of several lines.</param>
internal sealed record CsvRow(int Line, string[] Cells, int Written, bool HasOpenQuote)
{
    private static readonly char[] Blanks =
        ['\0', '\u001A', ' ', '\t', '\u00A0', '\u202F', '\u2009', '\u200B', '\uFEFF', '\u200E', '\u200F', '\u3000'];

    public bool IsEmpty => Cells.Length == 0;

    public bool IsComment => !IsEmpty && (Cells[0].StartsWith("# ", StringComparison.Ordinal) || Cells is ["#"]);

    /// <summary>Whether it starts with a # that is not a spreadsheet's error, such as #N/A or #DIV/0!.</summary>
    public bool IsBehindHash => this[0] is ['#', .., not ('!' or '?')] and not "#N/A" && this[0].Any(c => c != '#');

    public bool HasNumber => Cells.Any(cell => CellNumber.Of(cell).IsNumber);

    public string this[int position] => position < Cells.Length ? Cells[position] : "";

    public static IEnumerable<CsvRow> Read(Func<TextReader> open, char separator, RowBuilder rows)
    {
        using var text = open();
        foreach (var row in separator == AlignedText.Separator ? AlignedText.Rows(text, rows) : Separated(text, separator, rows))
            yield return row;
    }

    private static IEnumerable<CsvRow> Separated(TextReader text, char separator, RowBuilder rows)
    {
        using var marked = new InchMarkReader(text, separator);
        using var reader = Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
            .From(marked);

        // The reader's own line numbers are one off for the first row of a file that it is told has no header.
        for (var line = 1; reader.MoveNext(); line += 1 + LineBreaks(reader.Current.Span))
            yield return From(reader.Current, line, separator, rows);
    }

    private static int LineBreaks(ReadOnlySpan<char> row) => row.Count('\n') + row.Count('\r') - row.Count("\r\n");

    private static CsvRow From(SepReader.Row row, int line, char separator, RowBuilder rows)
    {
        var hasOpenQuote = false;
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim(Blanks);
            var isQuoted = cell is ['"', .. var inside, '"'] && inside.Count('"') == 2 * inside.Count("\"\"");
            hasOpenQuote |= !isQuoted && cell.IndexOfAny(separator, '\n', '\r') >= 0;
            rows.Add(line, isQuoted ? cell[1..^1].Trim(Blanks) : cell, isQuoted);
        }

        return rows.Finish(line, hasOpenQuote);
    }
}
