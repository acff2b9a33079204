using System.CommandLine;
using ReliabilityDsl.LanguageServer;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class LspCommand : CliCommand
{
    public override string Name => "lsp";

    public override string Summary => "Serve an editor, by the Language Server Protocol on standard input and output.";

    public override void Declare(Command command) =>
        command.Add(new Option<bool>("--stdio") { Description = "Changes nothing. Many editors pass it." });

    public override int Execute(Call call) => Server.RunAsync(call.Host.In, call.Host.OutBytes, call.Error.Writer).GetAwaiter().GetResult();
}
