using System.Runtime.InteropServices.JavaScript;
using System.Text.Json.Nodes;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Reporting.Html;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Web;

/// <summary>
/// Runs scripts for the page. Each reply is JSON, as page/engine/protocol.ts describes it, and then any long markup as it is,
/// since escaping that would take longer than FORM.
/// </summary>
internal static partial class Runs
{
    // As many as fit beside the sliders.
    private const int MostPreviews = 3;

    [JSExport]
    public static string[] Preview(string name, string text)
    {
        var results = PreviewPass.Run(loader => loader.AddFile(name), OptionsFor(name, text), MostPreviews);
        var figure = results?.Select(PlottedSpace.Of).OfType<PlottedSpace>().FirstOrDefault() is { } space
            ? StandardSpacePlot.Of(space.Problem, space.Points, proved: null)
            : null;
        var reply = new JsonObject
        {
            ["hasErrors"] = results is null,
            ["answers"] = Json.Array(results ?? [], Answer),
            ["caption"] = figure?.Caption,
        };
        return [reply.ToJsonString(), figure?.Svg ?? ""];
    }

    [JSExport]
    public static string[] Run(string name, string text)
    {
        using var stop = new CancellationTokenSource();
        var options = OptionsFor(name, text) with { Progress = new PageProgress(stop) };
        var run = ScriptRunner.Run(loader => loader.AddFile(name), options, solve: true, stop.Token);
        var reply = new JsonObject
        {
            ["hasErrors"] = run.HasErrors,
            ["problems"] = Json.Array(run.Diagnostics, diagnostic => Problem(diagnostic, name)),
            ["answers"] = Json.Array(BestOfEachSubject(run.Results), Answer),
        }.ToJsonString();
        if (run.HasErrors || run.Interrupted)
            return [reply];
        var figures = new RunFigures(run);
        return [reply, HtmlReport.Write(run, figures, explain: false), HtmlReport.Write(run, figures, explain: true)];
    }

    private static RunOptions OptionsFor(string name, string text) => new() { Files = new PageFiles(name, text), Threads = 1 };

    private static JsonObject Problem(Diagnostic found, string scriptName) => found.File is { } file && file != scriptName
        ? Json.ProblemElsewhere(file, found.Line, found.Severity, found.Message, found.Hint)
        : Json.Problem(found.Span.Start, found.Span.End, found.Severity, found.Message, found.Hint);

    private static JsonObject Answer(AnalysisResult result) => new()
    {
        ["subject"] = result.Finding.Topic,
        ["method"] = result.Method,
        ["title"] = ResultOutline.TitleOf(result),
        ["beta"] = Digits.Beta(result),
        ["pf"] = Digits.Pf(result),
        ["standing"] = ResultOutline.StandingOf(result),
        ["warnings"] = Json.Array(result.Warnings, warning => (JsonNode)warning.Message),
    };

    // What a preview should be held against: of the answers for each limit state, the one that was checked furthest.
    private static IEnumerable<AnalysisResult> BestOfEachSubject(IEnumerable<AnalysisResult> results) =>
        from result in results
        where result.Finding is { Question: Question.Probability, Topic: not null }
        group result by result.Finding.Topic into rivals
        select rivals.OrderByDescending(rival => rival.Finding.Rigour).ThenBy(rival => (rival as SamplingResult)?.Cov).First();

    // A worker hears no message while it computes, so this is also where it learns of Stop.
    private sealed class PageProgress(CancellationTokenSource stop) : IProgress<RunProgress>
    {
        public void Report(RunProgress value)
        {
            var work = value.Evaluations > 0 ? $", {Words.Count(value.Evaluations, "evaluation")}" : "";
            var estimate = value.Pf is > 0 ? $", pf ≈ {Digits.Probability(value.Pf, 2)}" : "";
            if (!Worker.ShowProgress(value.Method + work + estimate, value.Fraction))
                stop.Cancel();
        }
    }
}
