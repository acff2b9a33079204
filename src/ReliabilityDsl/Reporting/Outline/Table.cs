using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>A column's title, and whether its cells are set to the right.</summary>
internal record Column(string Title, bool IsNumber = false);

/// <summary>A column with the way to its cells. One whose cells are all empty is left out.</summary>
internal sealed record Column<T>(string Title, bool IsNumber, Func<T, string> Cell) : Column(Title, IsNumber);

/// <summary>The cells of one row, and the share from 0 to 1 that a bar beside it shows.</summary>
internal sealed record Row(IReadOnlyList<string> Cells, double? Share = null, Tone Tone = Tone.Plain);

/// <summary>An item with the number by which warnings refer to it.</summary>
internal sealed record Numbered<T>(int Number, T Item);

internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows) : Block
{
    public string? Caption { get; init; }

    public string? Footnote { get; init; }

    public bool HasHeader => Columns.Any(column => column.Title.Length > 0);

    public static TableBuilder<T> Of<T>(IEnumerable<T> items) => new(items as IReadOnlyList<T> ?? [.. items]);
}

/// <summary>States a table column by column.</summary>
/// <remarks>
/// Over a struct, this class and its LINQ must be compiled at run time: the tables of a common run use classes, for a quick start.
/// </remarks>
internal sealed class TableBuilder<T>(IReadOnlyList<T> items)
{
    private readonly List<Column<T>> columns = [];
    private Func<T, double?> share = _ => null;
    private Func<T, Tone> tone = _ => Tone.Plain;
    private string? footnote;

    public TableBuilder<T> Text(string title, Func<T, string?> cell) => Add(new(title, false, item => cell(item) ?? ""));

    public TableBuilder<T> Number(string title, Func<T, string?> cell) => Add(new(title, true, item => cell(item) ?? ""));

    public TableBuilder<T> Bar(Func<T, double?> shareOf)
    {
        share = shareOf;
        return this;
    }

    public TableBuilder<T> Toned(Func<T, Tone> toneOf)
    {
        tone = toneOf;
        return this;
    }

    /// <summary>Keeps the first rows, or those of most <paramref name="weight"/>, and says how many it left out.</summary>
    public TableBuilder<T> Folded(int most, Func<T, double>? weight = null)
    {
        if (items.Count <= most + 2)
            return this;
        footnote =
            $"… and {Words.Count(items.Count - most)} more{(weight is null ? "" : ", none of which weighs more")}; --json lists all.";
        items = [.. (weight is null ? items.AsEnumerable() : items.OrderByDescending(weight)).Take(most)];
        return this;
    }

    public Table Build()
    {
        var filled = columns.FindAll(column => items.Any(item => column.Cell(item).Length > 0));
        var rows = items.Select(item => new Row(filled.ConvertAll(column => column.Cell(item)), share(item), tone(item))).ToList();
        return new Table(filled, rows) { Footnote = footnote };
    }

    private TableBuilder<T> Add(Column<T> column)
    {
        columns.Add(column);
        return this;
    }
}
