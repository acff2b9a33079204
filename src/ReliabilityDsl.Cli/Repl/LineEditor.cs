namespace ReliabilityDsl.Cli.Repl;

/// <summary>The line being typed: arrows, history, Tab to complete a name, and the usual control keys.</summary>
internal sealed class LineEditor(Func<IEnumerable<string>> names)
{
    private readonly List<string> history = [];
    private int recalled;

    public string Text { get; private set; } = "";

    public int Cursor { get; private set; }

    public void Press(ConsoleKeyInfo key)
    {
        switch (key.Key, key.KeyChar)
        {
            case (ConsoleKey.LeftArrow or ConsoleKey.RightArrow, _):
                Cursor = Math.Clamp(Cursor + (key.Key == ConsoleKey.LeftArrow ? -1 : 1), 0, Text.Length);
                break;
            case (ConsoleKey.UpArrow or ConsoleKey.DownArrow, _):
                recalled = Math.Clamp(recalled + (key.Key == ConsoleKey.UpArrow ? -1 : 1), 0, history.Count);
                Replace(0, Text.Length, history.ElementAtOrDefault(recalled) ?? "");
                break;
            case (ConsoleKey.Home, _) or (_, '\u0001'):
                Cursor = 0;
                break;
            case (ConsoleKey.End, _) or (_, '\u0005'):
                Cursor = Text.Length;
                break;
            case (ConsoleKey.Backspace, _):
                Replace(Math.Max(0, Cursor - 1), Cursor, "");
                break;
            case (ConsoleKey.Delete, _) or (_, '\u0004'):
                Replace(Cursor, Math.Min(Text.Length, Cursor + 1), "");
                break;
            case (_, '\u0015'):
                Replace(0, Cursor, "");
                break;
            case (_, '\u000B'):
                Replace(Cursor, Text.Length, "");
                break;
            case (ConsoleKey.Tab, _):
                Replace(Cursor, Cursor, Completion());
                break;
            case (_, var typed) when !char.IsControl(typed):
                Replace(Cursor, Cursor, typed.ToString());
                break;
        }
    }

    /// <summary>Starts a new line, and returns the old one if it is kept.</summary>
    public string Finish(bool keep)
    {
        var line = keep ? Text : "";
        if (!string.IsNullOrWhiteSpace(line) && line != history.LastOrDefault())
            history.Add(line);
        Text = "";
        Cursor = 0;
        recalled = history.Count;
        return line;
    }

    private void Replace(int from, int to, string text)
    {
        Text = Text[..from] + text + Text[to..];
        Cursor = from + text.Length;
    }

    // As much as all the names that start with the word have in common. With no word, Tab indents.
    private string Completion()
    {
        var word = Text[(Cursor - Text[..Cursor].Reverse().TakeWhile(c => char.IsLetterOrDigit(c) || c == '_').Count())..Cursor];
        var matches = names().Where(name => name.StartsWith(word, StringComparison.Ordinal)).ToList();
        return word.Length == 0 ? "    "
            : matches.Count == 0 ? ""
            : matches[0][word.Length..matches.Min(name => name.AsSpan().CommonPrefixLength(matches[0]))];
    }
}
