using System.Globalization;
using System.Text;
using nietras.SeparatedValues;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Files;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting;

/// <summary>A run's results as one table: a row for each result, and for each point of a sweep or a contour.</summary>
/// <remarks>RFC 4180 in UTF-8, with the byte order mark without which Excel misreads β and σ.</remarks>
internal static class CsvReport
{
    public static void Write(RunRecord run, string path) => AtomicFile.WriteText(path, "\uFEFF" + Text(run));

    public static string Text(RunRecord run)
    {
        var rows = run.Results.SelectMany(RowsOf).ToList();
        List<string> columns = [.. ResultRow.LeadingColumns(rows).Union(rows.SelectMany(row => row.Columns)), ResultRow.Warnings];
        var text = new StringBuilder();
        using (var lines = new StringWriter(text, CultureInfo.InvariantCulture) { NewLine = "\r\n" })
        using (var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(lines))
        {
            foreach (var cells in rows.Select(row => columns.Select(row.Cell)).Prepend(columns.Select(SpreadsheetCell.AsText)))
            {
                using var line = writer.NewRow();
                foreach (var (index, cell) in cells.Index())
                    line[index].Set(cell);
            }
        }

        return text.ToString();
    }

    private static IEnumerable<ResultRow> RowsOf(AnalysisResult result) => result switch
    {
        SweepResult sweep => RowsOfPoints(sweep),
        ContourResult { Converged: true } contour => contour.Points.Select(point =>
            new ResultRow(contour with { Points = [], AtMax = null, AtMin = null }, new FieldSet { { "point", point } })),
        _ => [new ResultRow(result, [])],
    };

    private static IEnumerable<ResultRow> RowsOfPoints(SweepResult sweep)
    {
        var found = sweep.Found;
        return sweep.Points.Select(point =>
        {
            var place = new FieldSet { { "vary", sweep.Constant } };
            foreach (var (name, field) in sweep.PlaceOf(point, found))
                place.Add(name, field);
            return new ResultRow(point.Result with { Name = sweep.Name }, place);
        });
    }
}
