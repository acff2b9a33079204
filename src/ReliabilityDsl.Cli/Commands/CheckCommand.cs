using System.CommandLine;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class CheckCommand : CliCommand
{
    private readonly ScriptArgument script = new();

    public override string Name => "check";

    public override string Summary => "Find the errors in a script without solving anything.";

    public override void Declare(Command command) => command.Add(script.Argument);

    public override int Execute(Call call)
    {
        var options = call.RunOptions();
        var check = script.Open(call, solve: false);
        using var interruption = new Interruption(call.Host);
        var result = check(options, interruption.Token);
        if (Presenter.WantsJson(call))
        {
            call.Out.Document(JsonReport.Write(result));
            return result.ExitCode;
        }

        DiagnosticPrinter.Print(call.Error, result.Diagnostics);
        if (result.ExitCode == 0)
            call.Out.Line($"No errors in {script.Name(call)} ({Words.Count(result.Variables.Count, "random variable")}).", Tone.Good);
        return result.ExitCode;
    }
}
