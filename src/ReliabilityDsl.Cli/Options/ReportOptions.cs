using System.CommandLine;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Files;
using ReliabilityDsl.Reporting.Html;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Options;

internal sealed class ReportOptions : OptionGroup
{
    private readonly Option<bool> explain = new("--explain")
    {
        Arity = ArgumentArity.Zero,
        Description = "Show the working: parameters, correlations and each FORM iteration.",
    };

    private readonly Option<string> report =
        new("--report") { HelpName = "FILE.html", Description = "Write a self-contained report with figures." };

    private readonly Option<string> plots = new("--plots") { HelpName = "DIR", Description = "Write each figure as an SVG file." };

    public override IEnumerable<Option> Options => [explain, report, plots];

    public static bool WantsWorking(Call call) => call.Groups.OfType<ReportOptions>().Any(group => call.Value(group.explain));

    public override bool IsFor(string command) => command is "run" or "merge";

    public override RunOptions Apply(Call call, RunOptions options)
    {
        if (call.Value(report) is { } path)
            call.Outputs.ClaimFile(path, report.Name);
        if (call.Value(plots) is { } folder)
            call.Outputs.ClaimFigures(folder, plots.Name);
        return options;
    }

    public override IEnumerable<string> Finish(Call call, RunRecord result) =>
        call.Value(report) is null && call.Value(plots) is null ? [] : Write(call, result);

    private IEnumerable<string> Write(Call call, RunRecord result)
    {
        var figures = new RunFigures(result);
        if (call.Value(report) is { } path)
        {
            var html = HtmlReport.Write(result, figures, call.Value(explain));
            call.Outputs.Write(path, report.Name, result, () => AtomicFile.WriteText(path, html));
            yield return path;
        }

        if (call.Value(plots) is { } folder)
        {
            OutputGate.Attempt(folder, () => Directory.CreateDirectory(folder));
            foreach (var (name, svg) in PlotFiles.Of(figures.All))
            {
                var file = Path.Join(folder, name);
                call.Outputs.Write(file, plots.Name, result, () => AtomicFile.WriteText(file, svg));
            }

            yield return $"{Words.Count(figures.All.Count, "figure")} in {folder}";
        }
    }
}
