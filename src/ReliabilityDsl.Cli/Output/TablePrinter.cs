using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Cli.Output;

/// <summary>A table as aligned columns. A row is never wrapped, so it can be read by eye, by grep and by a spreadsheet.</summary>
internal static class TablePrinter
{
    private const int BarCells = 12;

    public static void Print(Terminal terminal, Table table, int indent)
    {
        var widths = table.Columns.Select((column, i) => table.Rows.Select(row => row.Cells[i]).Append(column.Title).Max(WidthOf))
            .ToArray();
        var margin = new string(' ', indent);
        if (table.Caption is { Length: > 0 })
            terminal.Paragraph(table.Caption, Tone.Plain, indent);
        if (table.HasHeader)
            terminal.Line(margin + Aligned(table, table.Columns.Select(column => column.Title), widths).TrimEnd(), Tone.Quiet);
        foreach (var row in table.Rows)
        {
            var bar = row.Share is { } share && double.IsFinite(share)
                ? new string('█', (int)Math.Round(Math.Clamp(share, 0, 1) * BarCells))
                : "";
            var cells = margin + Aligned(table, row.Cells, widths);
            terminal.Write(bar.Length == 0 ? cells.TrimEnd() : cells + " ", row.Tone);
            terminal.Line(bar, Tone.Accent);
        }

        if (table.Footnote is not null)
            terminal.Paragraph(table.Footnote, Tone.Quiet, indent);
    }

    /// <summary>Latin, Greek, Cyrillic and mathematical signs fill one cell each; anything else is looked up.</summary>
    public static int WidthOf(string text) => text.All(c => c is < '\u0300' or (>= '\u0370' and < '\u0480') or (>= '\u2010' and < '\u2300'))
        ? text.Length
        : Screen.CellsOf(Reporting.Visible.Text(text));

    private static string Aligned(Table table, IEnumerable<string> cells, int[] widths) => string.Join("  ", cells.Select((cell, i) =>
    {
        var padding = new string(' ', widths[i] - WidthOf(cell));
        return table.Columns[i].IsNumber ? padding + cell : cell + padding;
    }));
}
