using System.CommandLine;
using ReliabilityDsl.Cli.Help;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class HelpCommand : CliCommand
{
    private readonly Argument<string> topic = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A built-in, a statement, a command, or the code of an error or warning.",
    };

    private readonly Option<bool> markdown = new("--markdown") { Description = "With `codes`: print the manual's index of them." };

    public override string Name => "help";

    public override string Summary => "Explain a built-in, a statement or a diagnostic code.";

    public override void Declare(Command command)
    {
        command.Add(topic);
        command.Add(markdown);
    }

    public override int Execute(Call call)
    {
        if (call.Value(markdown))
            return PrintIndexOfCodes(call);

        var index = new HelpIndex(call.RunOptions());
        var commands = App.Commands();
        if (call.Value(topic) is not { } name)
        {
            var listed = new Section("Commands", [new Glossary(commands.ConvertAll(command => (command.Name, command.Summary)))]);
            OutlinePrinter.Print(call.Out, [listed, .. index.Overview()]);
            return 0;
        }

        // `check` and `fit` are both a command and a part of the language.
        var found = index.Find(name);
        OutlinePrinter.Print(call.Out, found);
        if (!commands.Exists(command => command.Name == name))
            return found.Count > 0 ? 0 : throw index.Unknown(name);
        if (found.Count > 0)
            call.Out.Line($"\nThe command `reldsl {name}`", Tone.Title);
        return App.Run([name, "--help"], call.Host);
    }

    private int PrintIndexOfCodes(Call call)
    {
        if (call.Value(topic) != HelpIndex.CodesTopic)
            throw UsageErrors.Wrong("--markdown is for the index of codes alone.", $"Run `reldsl help {HelpIndex.CodesTopic} --markdown`.");
        call.Out.Document(DiagnosticsPage.Markdown());
        return 0;
    }
}
