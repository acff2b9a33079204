using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>
/// A text as an editor holds it, with its own line ends and any byte order mark. A <see cref="SourceText"/> has neither, so offsets
/// pass between the two by line and column.
/// </summary>
internal sealed class GivenText
{
    private readonly List<int> lineStarts = [0];
    private readonly int marks;

    public GivenText(string text)
    {
        Text = text;
        marks = text.Length - text.AsSpan().TrimStart('\uFEFF').Length;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == '\n' || (text[at] == '\r' && !text.AsSpan(at).StartsWith("\r\n")))
                lineStarts.Add(at + 1);
        }
    }

    public string Text { get; }

    /// <summary>A character past the end of its line means that end, and a line past the last means the end of the text.</summary>
    public int OffsetOf(int line, int character)
    {
        if (line < 0 || line >= lineStarts.Count)
            return line < 0 ? 0 : Text.Length;
        var rest = Text.AsSpan(lineStarts[line]);
        var length = rest.IndexOfAny('\r', '\n') is >= 0 and var end ? end : rest.Length;
        return lineStarts[line] + Math.Clamp(character, 0, length);
    }

    public TextPoint FromSource(SourceText source, int offset)
    {
        var (line, column) = source.Locate(offset);
        var character = column - 1 + (line == 1 ? marks : 0);
        return new(lineStarts[line - 1] + character, line - 1, character);
    }

    public int ToSource(int offset)
    {
        var before = Text.AsSpan(0, Math.Clamp(offset, marks, Text.Length));
        return before.Length - marks - before.Count("\r\n");
    }
}
