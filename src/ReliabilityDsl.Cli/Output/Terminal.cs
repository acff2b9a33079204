using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Cli.Output;

/// <summary>An output stream: coloured and fitted to the window on a screen, and plain anywhere else.</summary>
internal sealed class Terminal(TextWriter writer, bool isScreen = false)
{
    private const int ProseWidth = 110;

    /// <summary>For text that needs no cleaning.</summary>
    public TextWriter Writer => writer;

    public bool IsScreen => isScreen;

    /// <summary>Null where the output is piped. Spectre.Console is then never loaded, which shortens the start.</summary>
    public Screen? Screen => isScreen ? field ??= new Screen(writer) : null;

    /// <summary>Where sentences are wrapped.</summary>
    public int Width => Math.Clamp((Screen?.Width ?? int.MaxValue) - 1, 40, ProseWidth);

    /// <summary>Control characters, which a script could use to rewrite the screen, are shown as signs instead.</summary>
    public void Write(string text, Tone tone = Tone.Plain)
    {
        if (tone != Tone.Plain && Screen is { } screen)
            screen.Write(Visible.Text(text), tone);
        else
            writer.Write(Visible.Text(text));
    }

    public void Line(string text = "", Tone tone = Tone.Plain)
    {
        Write(text, tone);
        writer.Write('\n');
    }

    /// <summary>Sentences wrapped at spaces, with <paramref name="indent"/> before every line and more before all but the first.</summary>
    public void Paragraph(string text, Tone tone = Tone.Plain, int indent = 0, int hanging = 0)
    {
        var margin = indent;
        foreach (var line in text.Split('\n'))
        {
            var rest = line.AsSpan();
            do
            {
                var room = Math.Max(20, Width - margin);
                var cut = rest.Length <= room ? rest.Length : rest[..(room + 1)].LastIndexOf(' ');
                if (cut <= 0 && !rest.IsEmpty)
                    cut = rest[room..].IndexOf(' ') is >= 0 and var next ? room + next : rest.Length;
                Line(new string(' ', margin) + rest[..cut].TrimEnd(' ').ToString(), tone);
                rest = rest[cut..].TrimStart(' ');
                margin = indent + hanging;
            }
            while (!rest.IsEmpty);
        }
    }

    /// <summary>Text that must arrive unchanged, such as JSON.</summary>
    public void Document(string text)
    {
        writer.Write(text);
        if (!text.EndsWith('\n'))
            writer.Write('\n');
    }

    /// <summary>The start of a document, or more of it. <see cref="Document"/> ends it.</summary>
    public void PartOfDocument(string text) => writer.Write(text);

    public void Clear() => Screen?.Clear();

    public void Flush() => writer.Flush();
}
