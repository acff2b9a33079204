using System.CommandLine;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly ScriptArgument script = new();
    private readonly Option<bool> watch =
        new("--watch") { Description = "Run again whenever the script, or a file that it reads, is saved." };

    public override string Name => "run";

    public override string Summary => "Run a script and print its results.";

    public override void Declare(Command command)
    {
        command.Add(script.Argument);
        command.Add(watch);
    }

    public override int Execute(Call call)
    {
        if (call.Value(watch) && (script.IsStandardInput(call) || Presenter.WantsJson(call)))
            throw UsageErrors.Wrong("--watch needs a file, and cannot be combined with --json, which promises one document.");
        var progress = new ProgressBar(call.Error);
        var options = progress.Attached(call.RunOptions());
        var run = script.Open(call, solve: true);
        using var interruption = new Interruption(call.Host);
        return call.Value(watch) ? Watcher.Repeat(call, script.Path(call), Once, interruption.Token) : Once().ExitCode;

        RunRecord Once() => Presenter.Present(call, progress.During(() => run(options, interruption.Token), interruption.Token));
    }
}
