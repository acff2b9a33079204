namespace ReliabilityDsl.Data;

/// <summary>How a file is laid out, found from its first rows.</summary>
/// <param name="Separator">What parts the cells.</param>
/// <param name="Head">The first rows that are not empty.</param>
/// <param name="Header">The row that names the columns, if there is one.</param>
/// <param name="FirstLine">The first line that may hold data.</param>
internal sealed record CsvLayout(char Separator, IReadOnlyList<CsvRow> Head, CsvRow? Header, int FirstLine)
{
    private const int HeadRows = 500;

    // Of a very wide table fewer rows are held.
    private const int HeadCharacters = 500_000;
    private const int FewestHeadRows = 20;

    // In order of preference: with one column none of them occurs, and a comma is then a decimal mark.
    private const string Separators = "\t;|,";

    /// <summary>The position of the wanted column, from 0.</summary>
    public int Position { get; private init; }

    /// <summary>Whether the text was written from a workbook, where no comma can have cut a number in two.</summary>
    public bool IsSheet { get; init; }

    /// <summary>The most cells that a row of data may have.</summary>
    public int Width => Header?.Written ?? Head.Where(row => row.Line >= FirstLine).Select(row => row.Written).FirstOrDefault();

    /// <summary>Whether a leading # numbers the specimens, as it does if most rows have one, and so marks no comment.</summary>
    public bool HashIsLabel => Position > 0 && Data.Count(row => row.IsBehindHash && !row.IsComment && row.HasNumber) * 2
        > Data.Count(row => !row.IsComment && row.HasNumber);

    /// <summary>A row just above the header that is as much like one. The header may then be a cell of text, such as "calm".</summary>
    public CsvRow? RivalHeader =>
        Head.FirstOrDefault(row => row.Line + 1 == Header?.Line) is { IsBehindHash: false, HasNumber: false } above
        && above.Cells.Length == Header!.Cells.Length && Heading.IsName(above[Position]) && !Heading.HasUnit(Header[Position])
            ? above
            : null;

    private IEnumerable<CsvRow> Data => Head.Where(row => row.Line >= FirstLine);

    // The share of the rows that are as wide as the header, among those that could tell.
    private double Agreement =>
        Data.Select(row => row.Cells.Length <= Width && row.Written >= Header?.Cells.Length ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <exception cref="Diagnostics.ScriptException">The file has no such column.</exception>
    public static CsvLayout Of(Func<TextReader> content, string start, CsvQuery query, char? known = null)
    {
        var declared = start is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated, '\r' or '\n', ..] && Separators.Contains(stated)
            ? $"{stated}"
            : null;
        var heads = (known?.ToString() ?? declared ?? Separators)
            .Select(separator => (Separator: separator, Rows: FirstRows(content, separator, skipped: declared is null ? 0 : 1)))
            .Where(head => head.Rows.Count > 0)
            .ToList();
        if (heads.Count == 0)
            throw CsvErrors.Empty(query);
        var aligned = declared is null && known is null ? FirstRows(content, AlignedText.Separator, skipped: 0) : [];
        if (AlignedText.Fits(aligned, heads[0].Rows) && Aligned(aligned, heads[0].Rows, query) is { } table)
            return table;
        if (query.Name is { } name
            && heads.Select(head => ByName(head.Separator, head.Rows, name)).OfType<CsvLayout>().ToList() is [_, ..] named)
            return named.MaxBy(layout => layout.Header!.Written)!.WithNamedColumn(query);

        return Numbered(Unnamed([.. heads.Select(head => ByShape(head.Separator, head.Rows, query))], query), query);
    }

    // Null if the name is that of a whole line, which is then the header of a single column.
    private static CsvLayout? Aligned(List<CsvRow> rows, List<CsvRow> byTab, CsvQuery query)
    {
        if (query.Name is { } name)
        {
            if (ByName(AlignedText.Separator, rows, name) is { } named)
                return named.WithNamedColumn(query);
            if (ByName('\t', byTab, name) is not null)
                return null;
        }

        var layout = ByShape(AlignedText.Separator, rows, query);
        if (query is { Name: null, Number: null or 1 } && layout.Data.Any() && AlignedText.CouldBeThousands(layout.Data))
            throw CsvErrors.CellsOrThousands(query, layout.Data.First());
        return Numbered(layout, query);
    }

    private static CsvLayout Numbered(CsvLayout guess, CsvQuery query)
    {
        var position = (query.Number ?? 1) - 1;
        var filled = Math.Max(guess.Header?.Cells.Length ?? 0, guess.Data.Select(row => row.Cells.Length).FirstOrDefault());
        return query.Name is null && position >= 0 && (query.Number is null ? filled <= 1 : position < Math.Max(filled, guess.Width))
            ? guess with { Position = position }
            : throw CsvErrors.NoColumn(query, guess.Header?.Cells.Where(cell => cell.Length > 0).ToList() ?? []);
    }

    private static List<CsvRow> FirstRows(Func<TextReader> content, char separator, int skipped)
    {
        var rows = new List<CsvRow>();
        var characters = 0L;
        foreach (var row in CsvRow.Read(content, separator, new RowBuilder()).Skip(skipped).Where(row => !row.IsEmpty))
        {
            rows.Add(row);
            characters += row.Cells.Sum(cell => cell.Length + 1);
            if (rows.Count == HeadRows || (rows.Count >= FewestHeadRows && characters > HeadCharacters))
                break;
        }

        return rows;
    }

    private static string Key(string header) =>
        string.Concat(header.Normalize().Where(c => !char.IsWhiteSpace(c) && c != '_')).TrimStart('#')
            .Replace(InchMarkReader.Inch, '"').ToUpperInvariant();

    // The columns with this header or, if there is none, with this header and a unit.
    private static List<int> Headed(CsvRow row, string name)
    {
        var key = Key(name);
        var filled = Enumerable.Range(0, row.Cells.Length).Where(i => row[i].Length > 0).ToList();
        var whole = filled.FindAll(i => Key(row[i]) == key);
        return whole.Count > 0 ? whole : filled.FindAll(i => Key(Heading.WithoutUnit(row[i])) == key);
    }

    // The header is the last row that has the name before numbers start under it: a title or a note above may have the name too.
    private static CsvLayout? ByName(char separator, List<CsvRow> rows, string name)
    {
        var position = -1;
        CsvRow? header = null;
        foreach (var row in rows)
        {
            if (header is not null && CellNumber.Of(row[position]).IsNumber)
                break;
            if (Headed(row, name) is [var found, ..])
            {
                header = row;
                position = found;
            }
        }

        return header is null ? null : new(separator, rows, header, header.Line + 1) { Position = position };
    }

    // The table starts at the first row of the usual width that has a number. The row before is its header if it is text and as wide.
    private static CsvLayout ByShape(char separator, List<CsvRow> rows, CsvQuery query)
    {
        var width = rows.CountBy(row => row.Written).MaxBy(count => (count.Value, count.Key)).Key;
        var firstData = rows.FindIndex(row => row.Written == width && row.HasNumber);
        var texts = rows.Take(firstData < 0 ? 1 : firstData).Where(row => !row.HasNumber).ToList();

        // Units, spoilt numbers and marks for no value stand under the header, and are not it.
        while (texts is [.., var above, var last] && above.Written == last.Written && (!above.IsComment || last.IsComment)
            && (last.Cells.Any(Heading.IsSpoiltNumber) || last.Cells.All(cell => cell.Length == 0 || Heading.IsAnnotation(last, cell))
                || last.Cells.Any(query.IsMissing)
                || (last.IsBehindHash && last.Cells.Any(cell => Heading.IsAnnotation(last, cell)))))
            texts.RemoveAt(texts.Count - 1);
        var before = texts.LastOrDefault();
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
        var matches = Headed(Header, query.Name!);
        var exact = matches.FindAll(i => cells[i] == query.Name);
        return matches.Count == 1 ? this
            : exact is [var only] ? this with { Position = only }
            : throw CsvErrors.SeveralColumns(query, matches);
    }
}
