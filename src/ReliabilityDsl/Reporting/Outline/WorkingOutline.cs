using ReliabilityDsl.Reporting.Explaining;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The working that <c>--explain</c> adds.</summary>
internal static class WorkingOutline
{
    public static IEnumerable<Section> Of(RunRecord run) =>
        Explanation.Of(run).Select(section => new Section(section.Title, [.. section.Blocks.SelectMany(Of)]));

    private static IEnumerable<Block> Of(ExplainBlock block)
    {
        if (block is not ExplainTable table)
            return [new Prose(((ExplainText)block).Text)];
        var columns = table.Headers.Select((title, i) => new Column(title, table.Rows.Any(row => i < row.Count && row[i].IsNumber)))
            .ToList();
        var rows = table.Rows.Select(row => new Row([.. columns.Select((_, i) => i < row.Count ? row[i].Text : "")]));
        return [new Table(columns, [.. rows]) { Caption = table.Caption }];
    }
}
