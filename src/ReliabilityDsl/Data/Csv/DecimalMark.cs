namespace ReliabilityDsl.Data;

/// <summary>A cell that holds a number, and the line that it is on.</summary>
internal readonly record struct NumberCell(int Line, string Text, CellNumber Number);

/// <summary>Finds whether a column is written with decimal points or decimal commas, and never guesses where it matters.</summary>
internal static class DecimalMark
{
    /// <exception cref="Diagnostics.ScriptException">The marks are mixed, or a number can be read in two ways.</exception>
    public static char Of(List<NumberCell> cells, CsvLayout layout, CsvQuery query)
    {
        if (query.DecimalMark is { } stated)
            return First(cells, cell => double.IsNaN(cell.Number.With(stated))) is { } odd
                ? throw CsvErrors.NotANumber(query, odd.Line, odd.Text)
                : stated;
        var telling = First(cells, cell => cell.Number.Mark is not null);
        if (telling is { } one && First(cells, cell => cell.Number.Mark is { } own && own != one.Number.Mark) is { } other)
            throw CsvErrors.MixedMarks(query, other.Line, other.Text, one.Line, one.Text);
        var mark = telling?.Number.Mark ?? OfOtherColumns(layout) ?? ByCustom(cells, layout);

        // A lone mark is taken to part thousands only if some number in the column plainly has its thousands parted.
        var isGrouped = cells.Exists(cell => cell.Number.Mark is not null && cell.Text.Contains(mark == '.' ? ',' : '.'));
        return First(cells, cell => cell.Number.IsAmbiguous && !IsSettled(cell)) is { } doubtful
            ? throw CsvErrors.Ambiguous(query, doubtful.Line, doubtful.Text)
            : mark ?? '.';

        bool IsSettled(NumberCell cell) => mark is { } known && (isGrouped || cell.Text.Contains(known));
    }

    private static NumberCell? First(List<NumberCell> cells, Predicate<NumberCell> match) =>
        cells.FindIndex(match) is >= 0 and var i ? cells[i] : null;

    private static char? OfOtherColumns(CsvLayout layout) =>
        layout.Head.Where(row => row.Line >= layout.FirstLine).SelectMany(row => row.Cells)
            .Select(cell => CellNumber.Of(cell).Mark).OfType<char>().Distinct().ToList() is [var only] ? only : null;

    // Three decimals after a point are common, but not where semicolons part the cells or other numbers have no point: 987 and 1.234.
    private static char? ByCustom(List<NumberCell> cells, CsvLayout layout) =>
        (layout.Width > 1 ? layout.Separator : default) switch
        {
            ',' => '.',
            ';' => null,
            _ => cells.Exists(cell => !cell.Number.IsAmbiguous && Math.Abs(cell.Number.WithPoint) >= 100) ? null : '.',
        };
}
