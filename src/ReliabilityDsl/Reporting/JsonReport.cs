using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Reporting;

/// <summary>A run as one strict JSON document. A number that is not finite, or not known, is null.</summary>
internal static class JsonReport
{
    public const long Schema = 1;

    // A document is handed on in parts of about this many bytes, since the pairs of a large group make hundreds of megabytes.
    private const int BytesOfPart = 1 << 15;

    public static string Write(RunRecord run) => Write(Document(run));

    public static string Write(Field document)
    {
        var text = new StringBuilder();
        Write(document, part => text.Append(part));
        return text.ToString();
    }

    /// <summary>Gives the text to <paramref name="take"/> part by part.</summary>
    public static void Write(Field document, Action<string> take)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var writer = new Utf8JsonWriter(buffer, options);
        Write(writer, document, () => HandOn(BytesOfPart));
        HandOn(0);

        void HandOn(int leastBytes)
        {
            if (writer.BytesPending + buffer.WrittenCount < leastBytes)
                return;
            writer.Flush();
            take(Encoding.UTF8.GetString(buffer.WrittenSpan));
            buffer.ResetWrittenCount();
        }
    }

    public static FieldSet Document(RunRecord run)
    {
        var variables = new FieldSet();
        foreach (var variable in run.Variables)
            variables.Add(variable.Name, Describe(variable));
        var document = new FieldSet
        {
            { "schema", Schema },
            { "values", (Field)run.Constants },
            { "variables", (Field)variables },
            { "correlations", ListOf(run.Correlations) },
            { "copulas", run.Copulas.Select(Describe) },
            { "results", run.Results.Select(Describe) },
            { "checks", run.Checks.Select(Describe) },
            { "printed", run.Printouts.Select(Describe) },
            { "diagnostics", run.Diagnostics.Select(Describe) },
            { "interrupted", run.Interrupted },
            { "units", UnitsOf(run.Constants, areWritten: true) ?? new FieldSet() },
        };
        foreach (var section in run.Notes.GroupBy(note => note.Section))
            document.Add(section.Key, section.Select(note => WithUnits(note.Fields())));
        return document;
    }

    private static FieldSet Describe(AnalysisResult result)
    {
        var fields = result.Fields();
        fields.Add("trustworthy", result.IsTrustworthy);
        return WithUnits(fields);
    }

    private static FieldSet Describe(VariableSummary variable) => new()
    {
        { "distribution", variable.Distribution },
        { "mean", variable.Mean },
        { "sd", variable.Sd },
        { "unit", variable.Unit.Length == 0 ? null : variable.Unit },
        { "parameters", variable.Parameters },
        { "given", variable.Given.Select(name => new TextField(name)) },
    };

    // A large group has millions of pairs, so the fields of each are made only as it is written.
    private static ListField ListOf(IReadOnlyList<CorrelationSummary> pairs) =>
        new(new ComputedList<Field>(pairs.Count, i => Describe(pairs[i])));

    private static FieldSet Describe(CorrelationSummary correlation) => new()
    {
        { "a", correlation.A },
        { "b", correlation.B },
        { "kind", correlation.Kind.ToString().ToLowerInvariant() },
        { "stated", correlation.Stated },
        { "normal", correlation.Normal },
    };

    private static FieldSet Describe(CopulaSummary copula) =>
        new() { { "a", copula.A }, { "b", copula.B }, { "copula", copula.Copula }, { "parameters", copula.Parameters } };

    private static FieldSet Describe(Printout printout) =>
        new() { { "line", printout.Bare.Line }, { "text", printout.Bare.Text }, { "labelled", printout.Labelled } };

    private static FieldSet Describe(CheckOutcome check) =>
        new() { { "line", check.Line }, { "passed", check.Passed }, { "condition", check.Condition }, { "detail", check.Detail } };

    public static FieldSet Describe(Diagnostic diagnostic) => new()
    {
        { "severity", diagnostic.Severity == Severity.Error ? "error" : "warning" },
        { "code", diagnostic.Code },
        { "message", diagnostic.Hint is null ? diagnostic.Message : $"{diagnostic.Message} {diagnostic.Hint}" },
        { "file", diagnostic.File },
        { "line", diagnostic.Line > 0 ? diagnostic.Line : null },
        { "column", diagnostic.Column > 0 ? diagnostic.Column : null },
    };

    private static FieldSet WithUnits(FieldSet fields)
    {
        if (UnitsOf(fields) is { } units)
            fields.Add("units", units);
        return fields;
    }

    // The same tree with each number's unit in its place, less all that has none. A list has the unit of its items.
    // The records of a result are all alike, while those that a script wrote may each have their own units.
    private static Field? UnitsOf(Field field, bool areWritten = false)
    {
        switch (field)
        {
            case NumberField { Unit.IsNone: false } number:
                return new TextField(number.Unit.Symbol);
            case ListField list:
                var each = list.Items.Select(item => UnitsOf(item, areWritten)).ToList();
                var mixed = each.Exists(unit => unit is TextField || ((areWritten || list.IsMixed) && unit is FieldSet))
                    && each.Select(unit => unit is FieldSet ? Write(unit) : (unit as TextField)?.Value).Distinct().Count() > 1;
                return mixed ? new ListField(each.ConvertAll(unit => unit ?? NullField.Instance)) : each.Find(unit => unit is not null);
            case FieldSet set:
                var units = new FieldSet();
                foreach (var (name, value) in set)
                {
                    if (UnitsOf(value, areWritten) is { } unit)
                        units.Add(name, unit);
                }

                return units.Names.Any() ? units : null;
            default:
                return null;
        }
    }

    private static void Write(Utf8JsonWriter writer, Field field, Action afterItem)
    {
        switch (field)
        {
            case NumberField number when double.IsFinite(number.Value):
                writer.WriteNumberValue(number.Value + 0.0);
                break;
            case IntegerField integer:
                writer.WriteNumberValue(integer.Value);
                break;
            case FlagField flag:
                writer.WriteBooleanValue(flag.Value);
                break;
            case TextField text:
                writer.WriteStringValue(text.Value);
                break;
            case ListField list:
                writer.WriteStartArray();
                foreach (var item in list.Items)
                {
                    Write(writer, item, afterItem);
                    afterItem();
                }

                writer.WriteEndArray();
                break;
            case FieldSet set:
                writer.WriteStartObject();
                foreach (var (name, value) in set)
                {
                    writer.WritePropertyName(name);
                    Write(writer, value, afterItem);
                }

                writer.WriteEndObject();
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }
}
