using System.Globalization;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting;

/// <summary>One result as cells, under the JSON's names joined by dots: <c>designPoint.Y (ksi)</c>.</summary>
internal sealed class ResultRow
{
    public const string Warnings = "warnings";

    // A spreadsheet has 16,384 columns, and a result can have a dozen fields for each variable.
    private const int MostCellsOfAField = 1_000;

    // Tables of their own, which the JSON has.
    private static readonly string[] Nested = ["history", "evidence", "histogram", "cases", Warnings];

    private readonly OrderedDictionary<string, string> cells = [];
    private readonly string warnings;

    public ResultRow(AnalysisResult result, FieldSet extra)
    {
        var notes = result.Warnings.Select(warning => $"{warning.Code}: {warning.Message}").ToList();
        var own = result.Fields().Where(entry => extra[entry.Key] is null);
        foreach (var (name, field) in own.Concat(extra).Where(entry => !Nested.Contains(entry.Key)))
        {
            var flat = Flatten(name, field).Take(MostCellsOfAField + 1).ToList();
            if (flat.Count > MostCellsOfAField)
                notes.Add($"{name} has more than {Words.Count(MostCellsOfAField)} entries and is left out; the JSON has it.");
            else
                flat.ForEach(cell => cells[cell.Column] = cell.Text);
        }

        warnings = SpreadsheetCell.AsText(string.Join(' ', notes));
    }

    public IEnumerable<string> Columns => cells.Keys;

    /// <summary>The columns that come first: those that say what a row is, then the answer.</summary>
    public static IEnumerable<string> LeadingColumns(IEnumerable<ResultRow> rows) =>
    [
        "name", "method",
        .. rows.SelectMany(row => row.Columns)
        .Where(column => column is "vary" or "value" || column.StartsWith("value (", StringComparison.Ordinal)
            || column.StartsWith("values.", StringComparison.Ordinal)),
        "converged", "pf", "beta", "evaluations",
    ];

    public string Cell(string column) => column == Warnings ? warnings : cells.GetValueOrDefault(column, "");

    // One interval, or one of several that are keyed by input.
    private static bool IsInterval(string path) =>
        path.EndsWith("ci95", StringComparison.OrdinalIgnoreCase) || path.Contains("Ci95.", StringComparison.Ordinal);

    private static IEnumerable<(string Column, string Text)> Flatten(string path, Field field) => field switch
    {
        NumberField number when double.IsFinite(number.Value) =>
            [(number.Unit.IsNone ? path : $"{path} ({number.Unit.Symbol})", number.Value.ToString("R", CultureInfo.InvariantCulture))],
        IntegerField integer => [(path, integer.Value.ToString(CultureInfo.InvariantCulture))],
        FlagField flag => [(path, flag.Value ? "true" : "false")],
        TextField text => [(path, SpreadsheetCell.AsText(text.Value))],
        ListField { Items: [var low, var high] } when IsInterval(path) =>
            Flatten($"{path}.low", low).Concat(Flatten($"{path}.high", high)),
        ListField list =>
            list.Items.SelectMany((item, i) => Flatten(string.Create(CultureInfo.InvariantCulture, $"{path}[{i + 1}]"), item)),
        FieldSet set => set.Where(entry => entry.Value is not ListField || !Nested.Contains(entry.Key))
            .SelectMany(entry => Flatten($"{path}.{entry.Key}", entry.Value)),
        _ => [],
    };
}
