namespace ReliabilityDsl.Text;

/// <summary>The decoded text of one script, with every line end turned into <c>\n</c>.</summary>
internal sealed class SourceText
{
    private readonly int[] lineStarts;

    public SourceText(string text, string name, string? directory = null)
    {
        Text = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        Given = text;
        Name = name;
        Directory = directory;
        var starts = new List<int> { 0 };
        for (var at = Text.IndexOf('\n'); at >= 0; at = Text.IndexOf('\n', at + 1))
            starts.Add(at + 1);
        lineStarts = [.. starts];
    }

    public string Text { get; }

    /// <summary>The text with its own line ends and any byte order mark, as an editor counts it.</summary>
    public string Given { get; }

    /// <summary>The file's name as the user gave it.</summary>
    public string Name { get; }

    /// <summary>The folder that paths in the script are relative to; null for the working directory.</summary>
    public string? Directory { get; }

    /// <summary>Whether it is a part of the tool, so that a message should point at the script that called it.</summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>The line and column of an offset, both from 1.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        var found = Array.BinarySearch(lineStarts, offset);
        var index = found >= 0 ? found : ~found - 1;
        return (index + 1, offset - lineStarts[index] + 1);
    }

    /// <summary>The text of a line (from 1) without its line end.</summary>
    public string Line(int line) => Text[lineStarts[line - 1]..(line < lineStarts.Length ? lineStarts[line] - 1 : Text.Length)];
}
