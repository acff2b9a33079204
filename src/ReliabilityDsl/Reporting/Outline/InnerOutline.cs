using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The analyses that one statement ran on the way to its value: a row for each, and each kind of warning once.</summary>
internal static class InnerOutline
{
    /// <summary>The run's output, with the inner analyses of each statement as one list, in the place of the first.</summary>
    public static IEnumerable<object> Gathered(RunRecord run)
    {
        var byStatement = run.Results.Where(result => result.IsInner).ToLookup(result => result.Statement);
        foreach (var item in run.Output)
        {
            if (item is not AnalysisResult { IsInner: true } inner)
                yield return item;
            else if (ReferenceEquals(inner, byStatement[inner.Statement].First()))
                yield return byStatement[inner.Statement].ToList();
        }
    }

    public static Section Of(List<AnalysisResult> results, Detail detail)
    {
        var numbered = results.Select((result, i) => new Numbered<AnalysisResult>(i + 1, result)).ToList();
        var table = Table.Of(numbered).Folded(detail.Rows)
            .Number("", row => Digits.Whole(row.Number))
            .Text("Analysis", row => ResultOutline.TitleOf(row.Item))
            .Text("Answer", row => row.Item is { Finding.Question: not Question.Probability } or { Pf: null } ? AnswerOf(row.Item) : "")
            .Number("β", row => row.Item.Pf is null ? "" : Digits.Beta(row.Item))
            .Number("pf", row => row.Item.Pf is null ? "" : Digits.Pf(row.Item))
            .Number("c.o.v.", row => row.Item is SamplingResult sampled ? Digits.Percent(sampled.Cov) : "")
            .Text("Note", row => string.Join(", ", row.Item.Warnings.Select(warning => warning.Code).Distinct()))
            .Toned(row => row.Item.IsTrustworthy ? Tone.Plain : Tone.Bad)
            .Build();
        var cautions =
            from row in numbered
            from warning in row.Item.Warnings.DistinctBy(each => each.Code)
            group (row.Number, warning.Message) by warning.Code into kind
            let rows = Words.List(kind.Select(entry => Digits.Whole(entry.Number)), most: 6)
            select new Caution(kind.Key, $"{(kind.Count() == 1 ? $"Row {rows}" : $"Rows {rows}. In the first")}: {kind.First().Message}");
        var count = results.Count == 1 ? "The analysis" : $"The {Words.Count(results.Count)} analyses";
        return new($"{count} behind line {Digits.Whole(results[0].Statement.Line)}", [table, .. cautions]);
    }

    private static string AnswerOf(AnalysisResult result) =>
        result.Finding.Figures.Count == 0 ? ResultOutline.StandingOf(result) : string.Join(", ", result.Finding.Figures);
}
