using System.Text;
using System.Text.Json;
using ReliabilityDsl.Cli;
using ReliabilityDsl.Cli.Output;

namespace ReliabilityDsl.Tests.Cli;

/// <summary>What one call of the tool, made in this process, gave.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be one strict JSON document.</summary>
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public static Tool Run(params string[] args) => Pipe("", args);

    /// <summary>With <paramref name="input"/> on standard input.</summary>
    public static Tool Pipe(string input, params string[] args) => Pipe(input, args, CancellationToken.None);

    public static Tool Pipe(string input, string[] args, CancellationToken stop)
    {
        using StringWriter output = new(), error = new();
        var host = new Host(new MemoryStream(Encoding.UTF8.GetBytes(input)), new Terminal(output), new Terminal(error)) { Stop = stop };
        return new Tool(App.Run(args, host), output.ToString(), error.ToString());
    }
}
