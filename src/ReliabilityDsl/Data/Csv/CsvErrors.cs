using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Data;

/// <summary>What can be wrong with a data file. Rows are counted as an editor counts lines.</summary>
internal static class CsvErrors
{
    private const string IfSummary = "If the row is a summary, delete it or put # before it.";

    private static readonly Code NotATable = new(
        "not-a-table",
        "A data file is an .xlsx workbook, or text with a row a line and cells parted by commas, semicolons, tabs or spaces.");

    private static readonly Code UnknownColumn = new(
        "unknown-column",
        "No one column of the file has this header. Case and spaces do not matter, and title rows above the header are passed over. " +
        "A column can also be given by its number, from 1.");

    private static readonly Code BadCell = new(
        "bad-cell",
        "Below its header, a column holds only numbers and empty cells. Anything else is an error, since leaving it out silently could " +
        "bias a fit. Name the marks that mean \"no value\" with missing = [\"calm\"; \"-999\"].");

    private static readonly Code AmbiguousNumber = new(
        "ambiguous-number",
        "1,234 is just over one in much of the world and just over a thousand in the rest. The other numbers in the file usually settle " +
        "which is meant; where they do not, say so with decimal = \",\" or decimal = \".\".");

    private static readonly Code DoubtfulData = new(
        "doubtful-data",
        "A row of a data file may not be what it was taken for: a mark for no value such as -999, a statistic of the rows above it, " +
        "or an observation behind #. One such row can change a fit's tail entirely, so look at it.");

    /// <summary>All the doubts about a column in one warning, since a place in a script gets one of each code.</summary>
    public static Diagnostic AsOne(CsvQuery query, IReadOnlyList<Diagnostic> doubts) => DoubtfulData.Caution(
        query.Span, string.Join(' ', doubts.Select(doubt => doubt.Message)), string.Join(' ', doubts.Select(doubt => doubt.Hint)));

    public static Diagnostic Sentinel(CsvQuery query, NumberCell cell, int count) => DoubtfulData.Caution(
        query.Span,
        $"{At(query, cell.Line)}: {cell.Text} is far from the other values and often means no value. " +
        $"It was read as data in {Words.Count(count, "row")}.",
        $"If it means no value, add {query.Spell("missing", Quote(cell.Text))}.");

    public static Diagnostic PerhapsStatistic(CsvQuery query, NumberCell cell, string statistic) => DoubtfulData.Caution(
        query.Span, $"{At(query, cell.Line)}: {cell.Text} equals the {statistic} of the values above it. It was read as data.", IfSummary);

    public static Diagnostic OddLabel(CsvQuery query, NumberCell cell, string label) => DoubtfulData.Caution(
        query.Span, $"{At(query, cell.Line)} is labelled {Quote(label)}, unlike the others. {cell.Text} was read as data.", IfSummary);

    public static Diagnostic PerhapsNoHeader(CsvQuery query, int line, string header, string above) => DoubtfulData.Caution(
        query.Span,
        $"{At(query, line)}: {Quote(header)} was taken for the header, and {Quote(above)} above it for a title.",
        $"If it is a cell with no value, add {query.Spell("missing", Quote(header))}; if not, {query.Spell("column", Quote(header))}.");

    public static Diagnostic CommentedOut(CsvQuery query, CsvRow row) => DoubtfulData.Caution(
        query.Span,
        $"{At(query, row.Line)} starts with {Quote(row[0])}. It was passed over, as is any other row behind #.",
        "Remove the # if it is data, or put a space after the # if it is a comment.");

    public static ScriptException Statistic(CsvQuery query, NumberCell cell, string statistic, int firstLine) => BadCell.Error(
        query.Span,
        $"{At(query, cell.Line)}: {cell.Text} is the {statistic} of the values above, so it is a summary and not data.",
        $"Delete the rows from {Words.Count(firstLine)} on, or put # before them. If they are observations, move them up the table.");

    public static ScriptException Unaligned(CsvQuery query, CsvRow row, int expected) => BadCell.Error(
        query.Span,
        $"{At(query, row.Line)} has {Words.Count(row.Written, "cell")} parted by spaces, but the table has {Words.Count(expected)}.",
        "Write NA in an empty cell, put quotes around a text with spaces, and put # before a row that is not data.");

    public static ScriptException CellsOrThousands(CsvQuery query, CsvRow row) => AmbiguousNumber.Error(
        query.Span,
        $"{At(query, row.Line)}: {Quote(string.Join(' ', row.Cells))} could be several cells or one number with its thousands parted.",
        $"Name the column with {query.Spell("column", "…")}. For one number, give the whole header as the name, or remove the spaces.");

    public static ScriptException NotText(CsvQuery query, string kind) =>
        NotATable.Error(query.Span, $"{query.File} is {kind}.", "Save the data as CSV or .xlsx.");

    public static ScriptException LargeWorkbook(CsvQuery query, int limit, string of) =>
        NotATable.Error(query.Span, $"{query.File} has more than the limit of {Words.Count(limit)} {of}.", "Save the column as CSV.");

    public static ScriptException NoSheet(CsvQuery query, IReadOnlyList<string> sheets) => NotATable.Error(
        query.Span,
        $"{query.File} has no sheet {Quote(query.Sheet!)}.",
        sheets.Count == 0 ? "It is not a workbook, so name no sheet." : $"Its sheets are {Words.List(sheets.Select(Quote))}.");

    public static ScriptException Empty(CsvQuery query) => NotATable.Error(query.Span, $"{query.File} is empty.");

    public static ScriptException NoNumbers(CsvQuery query, string column) =>
        NotATable.Error(query.Span, $"The column {Quote(column)} of {query.File} has no numbers.");

    public static ScriptException TooMany(CsvQuery query) =>
        NotATable.Error(query.Span, $"{query.File} has more than the limit of {Words.Count(Limits.ListLength)} values.");

    public static ScriptException NoColumn(CsvQuery query, IReadOnlyList<string> headers)
    {
        var wanted = query.Name ?? "";
        var near = headers.FirstOrDefault(header => wanted.Length > 0 && header.StartsWith(wanted, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(wanted, headers);
        var message = query.Name is not null ? $"{query.File} has no column {Quote(query.Name)}."
            : query.Number is { } number ? $"{query.File} has no column {Words.Count(number)}."
            : $"{query.File} has several columns; say which with {query.Spell("column", "…")}.";
        var known = headers.Count == 0
            ? "It has no header; give the column's number."
            : $"Its columns are {Words.List(headers.Select(Quote))}.";
        return UnknownColumn.Error(query.Span, message, near is null ? known : $"Did you mean {Quote(near)}? {known}");
    }

    public static ScriptException SeveralColumns(CsvQuery query, IEnumerable<int> positions) => UnknownColumn.Error(
        query.Span,
        $"Columns {Words.List(positions.Select(position => Words.Count(position + 1)))} of {query.File} are all headed " +
        $"{Quote(query.Name!)}.",
        "Give the column's number.");

    public static ScriptException NotANumber(CsvQuery query, int line, string cell) => BadCell.Error(
        query.Span,
        $"{At(query, line)}: {Quote(cell)} is not a number.",
        $"Correct it, or if it means no value, add {query.Spell("missing", Quote(cell))}.");

    public static ScriptException Summary(CsvQuery query, int line, string label) =>
        BadCell.Error(query.Span, $"{At(query, line)} is labelled {Quote(label)}, so it is a summary and not data.", "Delete the row.");

    public static ScriptException ExtraCells(CsvQuery query, int line, int found, int expected) => BadCell.Error(
        query.Span,
        $"{At(query, line)} has {Words.Count(found, "cell")}, but the header has {Words.Count(expected)}.",
        "A decimal comma, or a comma in a text, needs quotes where commas also part the cells.");

    public static ScriptException OpenQuote(CsvQuery query, int line) => BadCell.Error(
        query.Span, $"{At(query, line)} has a quotation mark that is not closed.", "Write a cell with a \" in it as \"5\"\" pipe\".");

    public static ScriptException Ambiguous(CsvQuery query, int line, string cell) => AmbiguousNumber.Error(
        query.Span, $"{At(query, line)}: in {Quote(cell)}, the mark could be a decimal mark or could part thousands.", SayWhich(query));

    public static ScriptException MixedMarks(CsvQuery query, int line, string cell, int earlierLine, string earlier) =>
        AmbiguousNumber.Error(
        query.Span,
        $"{At(query, line)}: {Quote(cell)} has a different decimal mark from {Quote(earlier)} in row {Words.Count(earlierLine)}.",
        "Use one mark throughout the column.");

    public static ScriptException PairsOrDecimals(CsvQuery query, int line, string text) => AmbiguousNumber.Error(
        query.Span, $"{At(query, line)}: {Quote(text)} could be two cells or one number with a decimal comma.", SayWhich(query));

    private static string SayWhich(CsvQuery query) =>
        $"Say which is the decimal mark with {query.Spell("decimal", "\",\"")} or {query.Spell("decimal", "\".\"")}.";

    private static string At(CsvQuery query, int line) => $"Row {Words.Count(line)} of {query.File}";

    private static string Quote(string text) => $"\"{(text.Length > 40 ? text[..40] + "…" : text).ReplaceLineEndings(" ")}\"";
}
