using System.Text;
using ReliabilityDsl.Cli.Output;

namespace ReliabilityDsl.Cli;

/// <summary>The streams and signals that the tool works with: the process's own, or a test's.</summary>
internal sealed record Host(Stream In, Terminal Out, Terminal Error)
{
    /// <summary>Whether a person types at standard input.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Ends whatever is running, as a termination signal does.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Standard output as bytes, for a protocol.</summary>
    public Stream OutBytes { get; init; } = Stream.Null;

    public bool ReceivesSignals { get; init; }

    public static Host OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
            Console.OutputEncoding = utf8;
        var bytes = new ConsoleStream(Console.OpenStandardOutput());
        var output = new StreamWriter(bytes, utf8, 1 << 14);
        var error = new StreamWriter(new ConsoleStream(Console.OpenStandardError()), utf8);
        return new Host(
            Console.OpenStandardInput(),
            new Terminal(output, isScreen: !Console.IsOutputRedirected),
            new Terminal(error, isScreen: !Console.IsErrorRedirected))
        {
            IsInteractive = !Console.IsInputRedirected,
            OutBytes = bytes,
            ReceivesSignals = true,
        };
    }
}
