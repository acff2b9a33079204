using System.Text;
using System.Text.RegularExpressions;

namespace ReliabilityDsl.External.Decks;

/// <summary>A <c>{{name}}</c> or <c>{{name:format}}</c>.</summary>
/// <param name="Name">The input that it stands for.</param>
/// <param name="Format">As it was written; empty for the default.</param>
internal sealed record Placeholder(string Name, string Format)
{
    public string Label => Format.Length == 0 ? Name : $"{Name}:{Format}";
}

/// <summary>Text with placeholders. It is held one byte to a character, so that a deck in any code page is passed on as it is.</summary>
internal sealed partial class Template
{
    private readonly string text;
    private readonly List<(int Start, int End, Placeholder Placeholder)> holes = [];

    public Template(byte[] content)
    {
        Content = WithoutByteOrderMark(content);
        text = Encoding.Latin1.GetString(Content);
        foreach (Match match in Hole().Matches(text))
        {
            var placeholder = new Placeholder(NameFrom(match.Groups["name"].Value), match.Groups["format"].Value.Trim());
            holes.Add((match.Index, match.Index + match.Length, placeholder));
        }
    }

    public byte[] Content { get; }

    public IEnumerable<Placeholder> Placeholders => holes.Select(hole => hole.Placeholder);

    /// <summary>The line, from 1, on which a placeholder first stands.</summary>
    public int LineOf(Placeholder placeholder) => 1 + text.AsSpan(0, holes.Find(hole => hole.Placeholder == placeholder).Start).Count('\n');

    public byte[] Fill(Func<Placeholder, string> textOf)
    {
        var filled = new StringBuilder();
        var at = 0;
        foreach (var (start, end, placeholder) in holes)
        {
            filled.Append(text, at, start - at).Append(textOf(placeholder));
            at = end;
        }

        return Encoding.Latin1.GetBytes(filled.Append(text, at, text.Length - at).ToString());
    }

    /// <summary>UTF-8 with no mark, for text that has one: solvers stumble on the mark and cannot read UTF-16.</summary>
    public static byte[] WithoutByteOrderMark(byte[] content)
    {
        Encoding[] marked = [Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];
        if (Array.Find(marked, encoding => content.AsSpan().StartsWith(encoding.Preamble)) is { } wide)
            return Encoding.UTF8.GetBytes(wide.GetString(content.AsSpan(wide.Preamble.Length)));
        return content.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? content[Encoding.UTF8.Preamble.Length..] : content;
    }

    private static string NameFrom(string raw)
    {
        var bytes = Encoding.Latin1.GetBytes(raw);
        return System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : raw;
    }

    [GeneratedRegex(@"\{\{ {0,9}(?<name>[A-Za-z_\x80-\xFF][A-Za-z0-9_'.\[\]\x80-\xFF-]{0,200}) {0,9}(?::(?<format>[^{}\r\n]{0,30}))?\}\}")]
    private static partial Regex Hole();
}
