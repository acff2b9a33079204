using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Reporting.Explaining;

/// <summary>The working behind a run, laid out so that a hand calculation can be checked line by line. It runs no external model.</summary>
internal static class Explanation
{
    /// <summary>Tables stop at this many rows: nobody checks more by hand.</summary>
    public const int MostRows = 24;

    private const int MostResults = 12;

    public static IReadOnlyList<ExplainSection> Of(RunRecord run)
    {
        List<Problem> problems = [.. run.Results.Select(result => result.Problem).OfType<Problem>().Take(MostResults)];
        IEnumerable<ExplainSection?> sections =
            [ModelWorking.Parameters(run.Variables), ModelWorking.Correlations(run.Correlations, problems)];
        var shown = new List<Shown>();
        var results = run.Results.SelectMany(
            result => OfResult(result, result.Name is null ? result.Method : $"{result.Name} ({result.Method})", shown));
        return [.. sections.Concat(results.Take(MostResults)).OfType<ExplainSection>()];
    }

    private static IEnumerable<ExplainSection> OfResult(AnalysisResult result, string title, List<Shown> shown)
    {
        List<ExplainBlock> blocks = [.. Blocks(result, title, shown)];
        return blocks.Count == 0 ? [] : [new ExplainSection($"The working of {title}", blocks)];
    }

    private static IEnumerable<ExplainBlock> Blocks(AnalysisResult result, string title, List<Shown> shown) => result switch
    {
        DesignResult design => MethodWorking.Trials(design).Concat(design.At is { } at ? Blocks(at, title, shown) : []),
        FormResult { Weight: not null } =>
            [new ExplainText("With evidence, FORM works in a space fitted to the posterior, which is not shown.")],
        FormResult form => MethodWorking.Cases(form).Concat(Iterations(form, title, shown)).Concat(MethodWorking.SecondOrder(form)),
        FosmResult fosm => MethodWorking.MeanValue(fosm),
        _ => [],
    };

    // `form g` and `sorm g` take the same steps, which are shown once.
    private static List<ExplainBlock> Iterations(FormResult form, string title, List<Shown> shown)
    {
        if (form is not { Point.History.Count: > 0, PointProblem: not null })
            return [];
        if (shown.Find(earlier => IsSameSearch(earlier.Result, form))?.Title is { } first)
            return [new ExplainText($"The iterations are those of {first}.")];
        shown.Add(new Shown(form, title));
        return [.. new IterationWorking(form.PointProblem, form.Point).Blocks()];
    }

    private static bool IsSameSearch(FormResult a, FormResult b) =>
        a.PointProblem!.Variables.SequenceEqual(b.PointProblem!.Variables) && a.History.SequenceEqual(b.History);

    private sealed record Shown(FormResult Result, string Title);
}
