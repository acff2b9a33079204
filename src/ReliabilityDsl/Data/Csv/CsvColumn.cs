using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Data;

/// <summary>The numbers of one column of a data file, with a count of all that was passed over.</summary>
internal sealed record CsvColumn(string File, string Column, double[] Values) : IRunNote
{
    public const int MostBytes = 100_000_000;

    // Enough of a file to tell text from anything else.
    private const int StartBytes = 65_536;

    // The first are summaries wherever they stand. The others could be categories, unless they end the table.
    private static readonly HashSet<string> Totals =
        new(StringComparer.OrdinalIgnoreCase) { "total", "totals", "grand total", "subtotal", "summe" };

    private static readonly string[] Statistics = ["sum", "mean", "average", "median", "stdev", "min", "max", "mittelwert", "moyenne"];

    /// <summary>Rows with other cells but none in this column, or with one that was declared to mean no value.</summary>
    public int EmptyCells { get; init; }

    /// <summary>Rows between the data with nothing in them.</summary>
    public int EmptyRows { get; init; }

    /// <summary>Rows of text above the header, and of units under it.</summary>
    public int TitleRows { get; init; }

    /// <summary>Warnings about what was read or passed over, but may have been meant otherwise.</summary>
    public IReadOnlyList<Diagnostic> Doubts { get; init; } = [];

    public string Section => "data";

    /// <summary>In a sentence: 40 values from the column "speed" of wind.csv; 2 empty cells passed over.</summary>
    public string Summary
    {
        get
        {
            (int Count, string Noun)[] passed = [(EmptyCells, "empty cell"), (EmptyRows, "empty row"), (TitleRows, "title row")];
            var over = Words.List(passed.Where(kind => kind.Count > 0).Select(kind => Words.Count(kind.Count, kind.Noun)));
            var read = $"{Words.Count(Values.Length, "value")} from column \"{Column}\" of {File}";
            return over.Length == 0 ? $"{read}." : $"{read}; {over} passed over.";
        }
    }

    /// <param name="open">Gives a new stream at the start of the file, which can seek.</param>
    /// <param name="query">The column.</param>
    /// <param name="cancellation">Ends the reading.</param>
    /// <exception cref="ScriptException">There is no such column, or it holds anything but numbers.</exception>
    public static CsvColumn Read(Func<Stream> open, CsvQuery query, CancellationToken cancellation = default)
    {
        var content = StartOf(open);
        var start = TextDecoder.Decode(content).TrimEnd('\0', '\u001A');
        if (content is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw CsvErrors.NotText(query, "an .xls workbook, or one with a password");
        var isWorkbook = content is [(byte)'P', (byte)'K', 3, 4, ..];
        if (!isWorkbook && query.Sheet is not null)
            throw CsvErrors.NoSheet(query, []);
        if (!isWorkbook && start.Contains('\0'))
            throw CsvErrors.NotText(query, "a binary file");
        try
        {
            var text = TextDecoder.Opener(isWorkbook ? Workbook.AsCsv(open, query, cancellation).Open : open);
            var layout = CsvLayout.Of(text, start, query, isWorkbook ? ',' : null) with { IsSheet = isWorkbook };
            return Read(text, layout, query, cancellation);
        }
        catch (Exception failure) when (failure is InvalidDataException or NotSupportedException)
        {
            throw CsvErrors.NotText(query, "no table: a row is millions of characters long, or a quotation mark is not closed");
        }
    }

    public FieldSet Fields() => new()
    {
        { "file", File },
        { "column", Column },
        { "count", Values.Length },
        { "emptyCells", EmptyCells },
        { "emptyRows", EmptyRows },
        { "titleRows", TitleRows },
    };

    private static byte[] StartOf(Func<Stream> open)
    {
        using var content = open();
        var start = new byte[StartBytes];
        return start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private static CsvColumn Read(Func<TextReader> content, CsvLayout layout, CsvQuery query, CancellationToken cancellation)
    {
        var cells = new List<NumberCell>();
        var width = layout.Width;
        var emptyCells = 0;
        var emptyRows = 0;
        var pendingRows = 0;
        var unitRows = 0;
        var hashIsLabel = layout.HashIsLabel;
        var places = new RowPlaces(layout.Position);
        var rows = new RowBuilder(
            layout.Head[^1].Line, layout.Position, RowPlaces.LabelColumn(layout.Position), layout.Header?.Cells.Length ?? 0);
        Diagnostic? commentedOut = null;
        (int Line, string Label)? last = null;
        var missingNumbers = query.Missing.Select(mark => CellNumber.Of(mark).WithPoint).Where(double.IsFinite).ToList();
        foreach (var row in CsvRow.Read(content, layout.Separator, rows).Where(row => row.Line >= layout.FirstLine && !row.IsComment))
        {
            cancellation.ThrowIfCancellationRequested();

            // Empty rows after the last one that holds anything are only the end of the file.
            if (row.IsEmpty)
            {
                pendingRows++;
                continue;
            }

            var followsGap = pendingRows > 0;
            emptyRows += pendingRows;
            pendingRows = 0;
            var cell = row[layout.Position];
            if (row.IsBehindHash && !hashIsLabel)
            {
                commentedOut ??= row.HasNumber ? CsvErrors.CommentedOut(query, row) : null;
                continue;
            }

            if (last is null && layout.Header is not null && Heading.IsAnnotation(row, cell))
            {
                unitRows++;
                continue;
            }

            RequireData(row, layout, width, query);
            var number = CellNumber.Of(cell);
            last = cell.Length > 0 ? (row.Line, Label(row)) : last;
            if (cell.Length == 0 || Heading.MeansNoValue(cell) || query.IsMissing(cell)
                || missingNumbers.Contains(number.With(number.Mark ?? '.')))
            {
                emptyCells++;
                continue;
            }

            cells.Add(number.IsNumber ? new(row.Line, cell, number) : throw CsvErrors.NotANumber(query, row.Line, cell));
            places.Add(row, followsGap);
            if (cells.Count > Limits.ListLength)
                throw CsvErrors.TooMany(query);
        }

        if (last is var (lastLine, lastLabel) && Statistics.Contains(lastLabel, StringComparer.OrdinalIgnoreCase))
            throw CsvErrors.Summary(query, lastLine, lastLabel);
        var name = layout.Header?[layout.Position] is [_, ..] header ? header : Words.Count(layout.Position + 1);
        var mark = cells.Count > 0 ? DecimalMark.Of(cells, layout, query) : throw CsvErrors.NoNumbers(query, name);
        double[] values = [.. cells.Select(cell => cell.Number.With(mark))];
        var rival = query.Name is null && layout.RivalHeader is { } above
            ? CsvErrors.PerhapsNoHeader(query, layout.Header!.Line, name, above[layout.Position])
            : null;
        var summary = new Footer(cells, values, places, query).Check();
        Diagnostic?[] doubts = [rival, commentedOut, summary, .. Sentinels.In(cells, values, query)];
        return new(query.File, name, values)
        {
            Doubts = [.. doubts.OfType<Diagnostic>()],
            EmptyCells = emptyCells,
            EmptyRows = emptyRows,
            TitleRows = unitRows + layout.Head.Count(row => row.Line < layout.Header?.Line),
        };
    }

    private static void RequireData(CsvRow row, CsvLayout layout, int width, CsvQuery query)
    {
        if (row.HasOpenQuote)
            throw CsvErrors.OpenQuote(query, row.Line);
        if (layout.Separator == AlignedText.Separator && row.Written != width)
            throw CsvErrors.Unaligned(query, row, width);
        if (row[layout.Position].Length == 0)
            return;
        if (row.Cells.Length > width)
            throw CsvErrors.ExtraCells(query, row.Line, row.Cells.Length, width);

        // Bare digits under a header's trailing comma are the decimals of a number that was cut in two.
        if (layout is { Separator: ',', IsSheet: false, Header.Cells.Length: var named }
            && row[named] is [_, ..] extra && extra.All(char.IsAsciiDigit))
            throw CsvErrors.ExtraCells(query, row.Line, row.Cells.Length, named);
        if (Totals.Contains(Label(row)))
            throw CsvErrors.Summary(query, row.Line, Label(row));
    }

    private static string Label(CsvRow row) => Array.Find(row.Cells, cell => cell.Length > 0)!.TrimEnd(':');
}
