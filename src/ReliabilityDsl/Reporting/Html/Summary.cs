using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>The top of the report: any trouble, then the answer that the script asks for, then its other answers in brief.</summary>
internal static class Summary
{
    // More answers than this read better as a table.
    private const int MostHeadlines = 3;
    private const int MostWarnings = 8;

    public static List<Block> Of(RunRecord run)
    {
        var asked = run.Results.Where(result => !result.IsInner).ToList();
        var leading = Leading(asked);
        var others = asked.Where(result => !leading.Exists(leader => ReferenceEquals(leader, result))).ToList();
        return
        [
            .. Trouble(run),
            .. leading.SelectMany(result => Headline(result, isAlone: asked.Count == 1)),
            .. asked.Count == 0 ? WithoutAnalysis(run) : [],
            .. others.Count > 0 ? [InBrief(others)] : Array.Empty<Block>(),
            .. Passed(run),
            .. Warnings(run),
        ];
    }

    /// <summary>The best answer to each question of the highest kind. None leads where another answer to it is not trustworthy.</summary>
    private static List<AnalysisResult> Leading(IReadOnlyList<AnalysisResult> results)
    {
        var highest = results.Select(result => result.Finding.Question).DefaultIfEmpty().Max();
        var leading = results.Index()
            .Where(entry => entry.Item.Finding.Question == highest)
            .GroupBy(entry => entry.Item.Finding.Topic ?? (object)entry.Index, entry => entry.Item)
            .Where(rivals => rivals.All(result => result.IsTrustworthy))
            .Select(rivals => rivals.OrderByDescending(result => result.Finding.Rigour)
                .ThenBy(result => (result as SamplingResult)?.Cov).First())
            .Where(result => result.Finding.Figures.Count > 0)
            .ToList();
        return leading.Count <= MostHeadlines ? leading : [];
    }

    private static IEnumerable<Block> Headline(AnalysisResult result, bool isAlone)
    {
        var finding = result.Finding;
        if (!isAlone)
            yield return new Prose(ResultOutline.TitleOf(result), Tone.Quiet);
        yield return Answer.Of(finding);
        if (result is SolveResult solve)
            yield return SamplingOutline.VerdictOf(solve);
        yield return new Prose(finding.Basis);
    }

    private static Table InBrief(List<AnalysisResult> results) => Table.Of(results).Folded(Detail.Report.Rows)
        .Text("Analysis", ResultOutline.TitleOf)
        .Text("Answer", result => string.Join(", ", result.Finding.Figures.Select(figure => figure.Replace(" = ", "\u00A0=\u00A0"))))
        .Number("c.o.v.", result => result is SamplingResult { Cov: not null } sampled ? Digits.Percent(sampled.Cov) : "")
        .Text("Standing", ResultOutline.StandingOf)
        .Toned(result => result.IsTrustworthy ? Tone.Plain : Tone.Bad)
        .Build();

    // What such a script asks for is what it prints or checks.
    private static IEnumerable<Block> WithoutAnalysis(RunRecord run)
    {
        if (run.HasErrors)
            return [];
        if (run.Printouts.Count is > 0 and <= MostHeadlines)
            return run.Printouts.Select(line => new Answer(line.Labelled));
        return run.Checks.Count > 0 || run.Results.Count > 0 ? [] : [new Prose("The script runs no analysis.")];
    }

    private static IEnumerable<Block> Trouble(RunRecord run)
    {
        if (run.HasErrors || run.Interrupted)
            yield return new Prose(run.HasErrors ? "The script has errors." : "The run was interrupted, and is not complete.", Tone.Bad);
        var doubtful = run.Results.Where(result => !result.IsTrustworthy).Select(result => result.Name ?? result.Method)
            .Distinct().ToList();
        if (doubtful.Count > 0)
            yield return new Prose($"No trustworthy answer from {Words.List(doubtful)}.", Tone.Bad);
        var failed = run.Checks.Where(check => !check.Passed).ToList();
        if (failed.Count > 0 && run.Checks.Count > 1)
            yield return new Prose($"{Words.Count(failed.Count)} of {Words.Count(run.Checks.Count, "check")} failed.", Tone.Bad);
        foreach (var check in failed)
            yield return RunOutline.Of(check);
    }

    private static IEnumerable<Block> Passed(RunRecord run) => run.Checks switch
    {
        [] => [],
        var checks when checks.Any(check => !check.Passed) => [],
        [var only] => [RunOutline.Of(only)],
        [_, _] => [new Prose("✓ Both checks passed.", Tone.Good)],
        var checks => [new Prose($"✓ All {Words.Count(checks.Count)} checks passed.", Tone.Good)],
    };

    private static IEnumerable<Block> Warnings(RunRecord run)
    {
        var results = run.Results;
        var warnings = results.SelectMany(result => result.Warnings.Select(warning => (Result: result, Warning: warning)))
            .DistinctBy(entry => entry.Result.IsInner ? entry.Warning with { Message = "" } : entry.Warning);
        foreach (var (result, warning) in warnings.Take(MostWarnings))
            yield return new Caution(
                warning.Code, results.Count > 1 ? $"({result.Name ?? result.Method}) {warning.Message}" : warning.Message);
        foreach (var diagnostic in run.Diagnostics)
            yield return new Caution(diagnostic.Code,
                $"{(diagnostic.Line > 0 ? $"Line {Words.Count(diagnostic.Line)}: " : "")}{diagnostic.Message} {diagnostic.Hint}".TrimEnd());
    }
}
