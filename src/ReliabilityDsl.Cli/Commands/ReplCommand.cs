using ReliabilityDsl.Cli.Help;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Cli.Repl;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class ReplCommand : CliCommand
{
    private const string Directives =
        ":help NAME explains a name, :names lists what is defined, :reset forgets it all, and :quit or Ctrl-D ends.";

    private ReplSession session = new();

    public override string Name => "repl";

    public override string Summary => "Try statements one at a time. Definitions are kept, and may be made again.";

    public override int Execute(Call call)
    {
        var options = call.RunOptions();
        var help = new HelpIndex(options);
        var progress = new ProgressBar(call.Error);
        session = new ReplSession(progress.Attached(options));
        if (call.Host.IsInteractive)
            call.Out.Paragraph($"reldsl {Product.Version}. {Directives}", Tone.Quiet);

        foreach (var entry in Entries.From(LineSource.For(call.Host, () => session.Names.Concat(help.BuiltinNames))))
        {
            using var interruption = new Interruption(call.Host);
            switch (entry.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                case [":quit" or ":q" or "#quit" or "#quit;;"]:
                case ["quit" or "exit"] when !session.Names.Contains(entry.Trim()):
                    return 0;
                case [":reset"]:
                    session = new ReplSession(progress.Attached(options));
                    break;
                case [":names"]:
                    call.Out.Paragraph(string.Join("  ", session.Names));
                    break;
                case [":help" or "help", var name] when !session.Names.Contains("help"):
                    Explain(call, help, name);
                    break;
                case ["help"] or [[':', ..], ..]:
                    call.Out.Paragraph(Directives);
                    break;
                default:
                    Show(call, progress.During(() => session.Submit(entry, interruption.Token), interruption.Token));
                    break;
            }

            call.Out.Flush();
            if (interruption.IsFinal)
                return 130;
        }

        return 0;
    }

    private static void Explain(Call call, HelpIndex help, string name)
    {
        if (help.Find(name) is { Count: > 0 } found)
            OutlinePrinter.Print(call.Out, found);
        else
            DiagnosticPrinter.Print(call.Error, [help.Unknown(name).Diagnostic]);
    }

    // What an entry defined is echoed without the headings that a whole run has.
    private static void Show(Call call, RunRecord result)
    {
        var constants = result.Constants.Select(entry => new Verbatim($"{entry.Key} = {FieldOutline.Inline(entry.Value)}"));
        var model = ModelOutline.Of(result with { Constants = [] }, Detail.Console).SelectMany(section => section.Blocks);
        OutlinePrinter.Print(call.Out, result.HasErrors ? [] : [.. constants, .. model, .. RunOutline.Outcomes(result, Detail.Console)]);
        call.Out.Flush();
        DiagnosticPrinter.Print(call.Error, result.Diagnostics);
    }
}
