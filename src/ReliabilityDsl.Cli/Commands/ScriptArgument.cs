using System.CommandLine;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Commands;

/// <summary>The script that a command works on: a file, or <c>-</c> for standard input.</summary>
internal sealed class ScriptArgument
{
    public const string ArgumentName = "FILE";

    public Argument<string> Argument { get; } = new(ArgumentName) { Description = "A .rel script, or - for standard input." };

    public string Path(Call call) =>
        call.Value(Argument) is { Length: > 0 } path ? path : throw UsageErrors.Wrong("The script's name is empty.");

    public bool IsStandardInput(Call call) => Path(call) == "-";

    public string Name(Call call) => IsStandardInput(call) ? "<stdin>" : Path(call);

    /// <summary>Standard input is read here and now, so that Ctrl-C still ends a wait for it.</summary>
    public Func<RunOptions, CancellationToken, RunRecord> Open(Call call, bool solve)
    {
        var name = Name(call);
        call.Outputs.Protect(IsStandardInput(call) ? "/dev/stdin" : name, "it is the script.");
        if (!IsStandardInput(call))
            return (options, token) => ScriptRunner.Run(loader => loader.AddFile(name), options, solve, token);

        // One byte past the limit is enough to refuse an endless stream.
        var buffer = new byte[Limits.ScriptBytes + 1];
        var content = buffer[..call.Host.In.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        return (options, token) => ScriptRunner.Run(content, name, options, solve, token);
    }
}
