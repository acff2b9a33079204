using System.Text;
using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Cli.Repl;

/// <summary>Where the prompt gets its lines.</summary>
internal abstract class LineSource
{
    /// <summary>Whether the last line was given up with Ctrl-C, and with it the entry so far.</summary>
    public bool WasAbandoned { get; protected set; }

    public static LineSource For(Host host, Func<IEnumerable<string>> names) =>
        host.IsInteractive && host.Out.Screen is { CanRedraw: true }
            ? new KeyboardLines(host.Out, new LineEditor(names))
            : new StreamLines(host, new StreamReader(host.In, leaveOpen: true));

    /// <summary>Null at the end of the input.</summary>
    public abstract string? Read(string prompt);

    private sealed class StreamLines(Host host, TextReader reader) : LineSource
    {
        public override string? Read(string prompt)
        {
            host.Out.Write(host.IsInteractive ? prompt : "");
            host.Out.Flush();
            var line = new StringBuilder();
            for (var next = reader.Read(); next != '\n'; next = reader.Read())
            {
                if (next < 0)
                    return line.Length > 0 ? line.ToString() : null;
                if (line.Append((char)next).Length > Limits.ScriptBytes)
                    throw UsageErrors.Wrong($"A line is over the limit of {Text.Words.Count(Limits.ScriptBytes)} characters.");
            }

            return line.ToString().TrimEnd('\r');
        }
    }

    private sealed class KeyboardLines(Output.Terminal terminal, LineEditor editor) : LineSource
    {
        public override string? Read(string prompt)
        {
            Console.TreatControlCAsInput = true;
            try
            {
                return Edit(prompt);
            }
            finally
            {
                Console.TreatControlCAsInput = false;
                terminal.Line();
                terminal.Flush();
            }
        }

        private string? Edit(string prompt)
        {
            while (true)
            {
                Draw(prompt);
                var key = Console.ReadKey(intercept: true);
                WasAbandoned = key.KeyChar == '\u0003';
                if (key.KeyChar == '\u0004' && editor.Text.Length == 0)
                    return null;
                if (key.Key == ConsoleKey.Enter || WasAbandoned)
                    return editor.Finish(keep: !WasAbandoned);
                editor.Press(key);
            }
        }

        // A line wider than the window scrolls sideways, so that it always has one row to redraw.
        private void Draw(string prompt)
        {
            var room = Math.Max(10, terminal.Screen!.Width - prompt.Length - 1);
            var from = Math.Max(0, editor.Cursor - room);
            terminal.Writer.Write('\r');
            terminal.Write(prompt + editor.Text[from..Math.Min(editor.Text.Length, from + room)]);
            terminal.Writer.Write("\e[K\r");
            terminal.Write(prompt + editor.Text[from..editor.Cursor]);
            terminal.Flush();
        }
    }
}
