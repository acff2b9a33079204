namespace ReliabilityDsl.Data;

/// <summary>How a file is laid out, found from its first rows.</summary>
/// <param name="Separator">What parts the cells.</param>
/// <param name="Head">The first rows that are not empty.</param>
/// <param name="Header">The row that names the columns, if there is one.</param>
/// <param name="FirstLine">The first line that may hold data.</param>
internal sealed record CsvLayout(char Separator, IReadOnlyList<CsvRow> Head, CsvRow? Header, int FirstLine)
{
    private const int HeadRows = 500;

    // In order of preference: with one column none of them occurs, and a comma is then a decimal mark.
    private const string Separators = "\t;|,";

    /// <summary>The position of the wanted column, from 0.</summary>
    public int Position { get; private init; }

    /// <summary>The most cells that a row of data may have.</summary>
    public int Width => Header?.Written ?? Head.Where(row => row.Line >= FirstLine).Select(row => row.Written).FirstOrDefault();

    private IEnumerable<CsvRow> Data => Head.Where(row => row.Line >= FirstLine);

    // The share of the rows that are as wide as the header, among those that could tell.
    private double Agreement =>
        Data.Select(row => row.Cells.Length <= Width && row.Written >= Header?.Cells.Length ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <exception cref="Diagnostics.ScriptException">The file has no such column.</exception>
    public static CsvLayout Of(string text, CsvQuery query)
    {
        var declared = text is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated, '\r' or '\n', ..] && Separators.Contains(stated)
            ? $"{stated}"
            : null;
        var heads = (declared ?? Separators)
            .Select(separator => (Separator: separator, Rows: FirstRows(text, separator, skipped: declared is null ? 0 : 1)))
            .Where(head => head.Rows.Count > 0)
            .ToList();
        if (heads.Count == 0)
            throw CsvErrors.Empty(query);
        if (query.Name is { } name
            && heads.Select(head => ByName(head.Separator, head.Rows, name)).OfType<CsvLayout>().ToList() is [_, ..] named)
            return named.MaxBy(layout => layout.Header!.Written)!.WithNamedColumn(query);

        var guess = Unnamed([.. heads.Select(head => ByShape(head.Separator, head.Rows))], query);
        var position = (query.Number ?? 1) - 1;
        var filled = Math.Max(guess.Header?.Cells.Length ?? 0, guess.Data.Select(row => row.Cells.Length).FirstOrDefault());
        return query.Name is null && position >= 0 && (query.Number is null ? filled <= 1 : position < Math.Max(filled, guess.Width))
            ? guess with { Position = position }
            : throw CsvErrors.NoColumn(query, guess.Header?.Cells.Where(cell => cell.Length > 0).ToList() ?? []);
    }

    private static List<CsvRow> FirstRows(string text, char separator, int skipped) =>
        [.. CsvRow.Read(text, separator).Skip(skipped).Where(row => !row.IsEmpty).Take(HeadRows)];

    private static string Key(string header) =>
        string.Concat(header.Normalize().Where(c => !char.IsWhiteSpace(c) && c != '_')).TrimStart('#').ToUpperInvariant();

    // The header is the last row that has the name before numbers start under it: a title or a note above may have the name too.
    private static CsvLayout? ByName(char separator, List<CsvRow> rows, string name)
    {
        var key = Key(name);
        var position = -1;
        CsvRow? header = null;
        foreach (var row in rows)
        {
            if (header is not null && CellNumber.Of(row[position]).IsNumber)
                break;
            if (Array.FindIndex(row.Cells, cell => cell.Length > 0 && Key(cell) == key) is >= 0 and var found)
            {
                header = row;
                position = found;
            }
        }

        return header is null ? null : new(separator, rows, header, header.Line + 1) { Position = position };
    }

    // The table starts at the first row of the usual width that has a number. The row before is its header if it is text and as wide.
    private static CsvLayout ByShape(char separator, List<CsvRow> rows)
    {
        var width = rows.CountBy(row => row.Written).MaxBy(count => (count.Value, count.Key)).Key;
        var firstData = rows.FindIndex(row => row.Written == width && row.Cells.Any(cell => CellNumber.Of(cell).IsNumber));
        var before = rows.Take(firstData < 0 ? 1 : firstData).LastOrDefault(row => !row.Cells.Any(cell => CellNumber.Of(cell).IsNumber));
        return new(separator, rows, before, before is null ? rows[0].Line : before.Line + 1);
    }

    private static CsvLayout Unnamed(List<CsvLayout> candidates, CsvQuery query)
    {
        var whole = candidates[0];
        var byComma = candidates[^1];
        var split = candidates.Find(layout => layout.Width > 1 && layout.Data.Count(row => row.Written > 1) * 2 >= layout.Data.Count());
        if (split != byComma || candidates.Count == 1
            || (byComma.Header is not null && byComma.Agreement > 0.5 && query.DecimalMark != ','))
            return split ?? whole;
        if (!whole.Data.Any() || whole.Data.Any(row => !CellNumber.Of(row[0]).IsNumber) || query.DecimalMark == '.')
            return split;
        return query.DecimalMark == ',' || (query.Number is null && query.Name is null && whole.Header is not null)
            ? whole
            : throw CsvErrors.PairsOrDecimals(query, whole.Data.First().Line, whole.Data.First()[0]);
    }

    private CsvLayout WithNamedColumn(CsvQuery query)
    {
        var cells = Header!.Cells;
        var matches = Enumerable.Range(0, cells.Length).Where(i => Key(cells[i]) == Key(query.Name!)).ToList();
        var exact = matches.FindAll(i => cells[i] == query.Name);
        return matches.Count == 1 ? this
            : exact is [var only] ? this with { Position = only }
            : throw CsvErrors.SeveralColumns(query, matches);
    }
}
