using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>The top of the report: each answer, and how far it may be trusted.</summary>
internal static class Summary
{
    public static IEnumerable<Block> Of(RunRecord run)
    {
        var results = run.Results;
        if (Leading(results) is { } leading)
            yield return new Answer([.. FiguresOf(leading)]);
        yield return Verdict(run, Leading(results));
        if (results.Count > 1 || (results.Count == 1 && Leading(results) is null))
        {
            yield return Table.Of(results).Folded(Detail.Report.Rows)
                .Text("Analysis", ResultOutline.TitleOf)
                .Text("Value",
                    result => result is DesignResult { Value: not null } design ? DesignOutline.ValueOf(design).Replace(' ', '\u00A0') : "")
                .Number("β", result => result.Pf is null ? "" : Digits.Beta(result))
                .Number("pf", result => result.Pf is null ? "" : Digits.Pf(result))
                .Number("c.o.v.", result => result is SamplingResult { Cov: not null } sampled ? Digits.Percent(sampled.Cov) : "")
                .Text("Standing", ResultOutline.StandingOf)
                .Toned(result => result.IsTrustworthy ? Tone.Plain : Tone.Bad)
                .Build();
        }

        var warnings = results.SelectMany(result => result.Warnings.Select(warning => (Result: result, Warning: warning)))
            .DistinctBy(entry => entry.Warning);
        foreach (var (result, warning) in warnings.Take(8))
            yield return new Caution(
                warning.Code, results.Count > 1 ? $"({result.Name ?? result.Method}) {warning.Message}" : warning.Message);
        foreach (var diagnostic in run.Diagnostics)
            yield return new Caution(diagnostic.Code,
                $"{(diagnostic.Line > 0 ? $"Line {Words.Count(diagnostic.Line)}: " : "")}{diagnostic.Message} {diagnostic.Hint}".TrimEnd());
        foreach (var check in run.Checks.Where(check => !check.Passed))
            yield return RunOutline.Of(check);
    }

    // One answer may head the report only where all the analyses are of one limit state. A simulation outranks an approximation.
    private static AnalysisResult? Leading(IReadOnlyList<AnalysisResult> results)
    {
        var answered = results.Where(result => result.Pf is not null).ToList();
        if (answered.Count == 0 || !results.All(result => result.IsTrustworthy)
            || answered.DistinctBy(result => result.Problem?.Subject.Name).Count() > 1)
            return null;
        return answered.OfType<DesignResult>().ToList() switch
        {
            [var design] => design,
            [] => answered.OfType<SamplingResult>().Where(result => result.Cov < 0.2)
                .OrderBy(result => result.Method != "solve").ThenBy(result => result.Cov).FirstOrDefault()
                ?? answered.Find(result => result is SormResult) ?? answered.Find(result => result is FormResult) ?? answered[0],
            _ => null,
        };
    }

    private static IEnumerable<string> FiguresOf(AnalysisResult result) => result switch
    {
        DesignResult design => [DesignOutline.ValueOf(design), $"β = {Digits.Beta(design)}", $"pf = {Digits.Pf(design)}"],
        SamplingResult sampled => SamplingOutline.Figures(sampled),
        _ => [$"β = {Digits.Beta(result)}", $"pf = {Digits.Pf(result)}"],
    };

    private static string SourceOf(AnalysisResult result) => result switch
    {
        SolveResult solve => $"Confirmed. {solve.Summary}",
        DesignResult design => $"The value of {design.Constant} that meets the target, by `{design.InnerMethod}`.",
        SamplingResult => $"An estimate by `{result.Method}`, from {Words.Count(result.Evaluations, "evaluation")} of the limit state.",
        _ => $"An approximation by `{result.Method}`, which `solve` would check by sampling.",
    };

    private static Prose Verdict(RunRecord run, AnalysisResult? leading)
    {
        var doubtful = run.Results.Where(result => !result.IsTrustworthy).Select(result => result.Name ?? result.Method).ToList();
        var failed = run.Checks.Count(check => !check.Passed);
        string?[] sentences =
        [
            run.HasErrors ? "The script has errors." : run.Interrupted ? "The run was interrupted, and is not complete." : null,
            leading is null ? null : SourceOf(leading),
            doubtful.Count > 0 ? $"No trustworthy answer from {Words.List(doubtful)}."
                : leading is not null ? null
                : run.Results.Count == 0 ? "The script runs no analysis." : "Every analysis reached an answer.",
            failed > 0 ? $"{Words.Count(failed)} of {Words.Count(run.Checks.Count, "check")} failed."
                : run.Checks.Count switch
                {
                    0 => null,
                    1 => "The script's check passed.",
                    2 => "Both checks passed.",
                    var count => $"All {Words.Count(count)} checks passed.",
                },
        ];
        return new Prose(string.Join(' ', sentences.OfType<string>()), run.ExitCode == 0 ? Tone.Plain : Tone.Bad);
    }
}
