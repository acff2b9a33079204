using ReliabilityDsl.Data;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Reading observations from a file.</summary>
internal sealed class DataBuiltins : IBuiltinSource
{
    public string Group => "Data";

    public IEnumerable<Builtin> Builtins =>
    [
        new(
            "csv",
            ["file"],
            "The numbers in one column of a CSV file or an .xlsx workbook, as a list. `column` is its header or its number; " +
            "`unit = 1<m/s>` gives them a unit.",
            Csv)
        {
            Options = ["column", "unit", "decimal", "missing", "sheet"],
        },
    ];

    private static ListValue Csv(Invocation call)
    {
        var column = call.Option("column");
        var query = new CsvQuery(call[0].AsString(), call.Span)
        {
            Name = column is { Value: not NumberValue } header ? header.AsString() : null,
            Number = column is { Value: NumberValue } number
                ? (int)Math.Clamp(number.AsWhole(call.Expansion, "`column`"), 0, int.MaxValue)
                : null,
            Sheet = call.Option("sheet")?.AsString(),
            DecimalMark = call.Option("decimal")?.AsChoice("decimal", [".", ","])[0],
            Missing = [.. call.Option("missing")?.AsOneOrMore().Select(mark => Mark(call, mark)) ?? []],
        };
        var one = call.Option("unit")?.AsNumber() ?? call.Expansion.Number(1);
        var factor = call.Option("unit")?.AsConstant(call.Expansion) ?? 1;
        var read = Column(call, query);
        if (read.Doubts.Count > 0)
            call.Expansion.Warn(CsvErrors.AsOne(query, read.Doubts));
        if (!call.Expansion.Statement.Notes.OfType<CsvColumn>().Any(note => note.Summary == read.Summary))
            call.Expansion.Statement.Notes.Add(read);
        return call.Expansion.List(
            [.. read.Values.Select(value => one with { Node = call.Graph.Constant(factor * value), Name = null })], call.Span);
    }

    // A statement is bound again for each point of a sweep, and a pipe gives its bytes only once.
    private static CsvColumn Column(Invocation call, CsvQuery query)
    {
        var script = call.Expansion.Script;
        var record = call.Expansion.Statement.Files;
        var span = call[0].Span;
        var path = DiskFiles.Locate(query.File, span);
        var known = record.Count;
        var file = script.DataRead.Get(() => script.Files.Open(query.File, span, CsvColumn.MostBytes, record, script.Cancellation), path);
        if (record.Count == known)
            record.Add(file.Record with { Name = query.File });

        // Lists are equal only if they are the same object.
        var key = (path, query with { Missing = [] }, string.Join('\0', query.Missing));
        return script.DataRead.Get(() => file.Read(open => CsvColumn.Read(open, query, script.Cancellation), span), key);
    }

    private static string Mark(Invocation call, Argument mark) =>
        mark.Value is NumberValue ? Words.Number(mark.AsPlainConstant(call.Expansion, "`missing`"), 15) : mark.AsString();
}
