using ReliabilityDsl.Cli.Options;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Output;

/// <summary>Hands a finished run to the user: the files that were asked for, then text or JSON.</summary>
internal static class Presenter
{
    public static bool WantsJson(Call call) => call.Groups.OfType<JsonOption>().Any(group => call.Value(group.Json));

    /// <summary>Returns the run with any failure to write a file among its diagnostics. Its results are printed all the same.</summary>
    public static RunRecord Present(Call call, RunRecord run)
    {
        var written = new List<string>();
        var result = run.HasErrors || run is { Interrupted: true, Results.Count: 0 } ? run : WriteFiles(call, run, written);
        if (WantsJson(call))
        {
            JsonReport.Write(JsonReport.Document(result), call.Out.PartOfDocument);
            call.Out.Document("");
            return result;
        }

        var showsRun = !run.HasErrors || run.Output.Count > 0;
        var outline = showsRun ? RunOutline.Of(run, Detail.Console with { Explain = ReportOptions.WantsWorking(call) }) : [];
        if (run.ExitCode == 0 && outline.Count == 0)
            outline = [new Prose("The script is empty. `reldsl examples` shows some to start from.", Tone.Quiet)];
        if (written.Count > 0)
            outline = [.. outline, new Section("Written", [.. written.Select(file => new Verbatim(file))])];
        OutlinePrinter.Print(call.Out, outline);
        call.Out.Flush();
        if (outline.Count > 0 && result.Diagnostics.Count > 0)
            call.Error.Line();
        DiagnosticPrinter.Print(call.Error, result.Diagnostics);
        return result;
    }

    private static RunRecord WriteFiles(Call call, RunRecord run, List<string> written)
    {
        var diagnostics = run.Diagnostics.ToList();
        foreach (var group in call.Groups)
        {
            try
            {
                foreach (var file in group.Finish(call, run))
                    written.Add(file);
            }
            catch (ScriptException failure)
            {
                diagnostics.Add(failure.Diagnostic);
            }
            catch (Exception fault)
            {
                diagnostics.Add(UsageErrors.Unforeseen(fault).Diagnostic);
                App.Trace(fault, call.Host);
            }
        }

        return run with { Diagnostics = diagnostics };
    }
}
