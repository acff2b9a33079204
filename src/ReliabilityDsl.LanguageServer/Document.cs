using ReliabilityDsl.Editing;
using ReliabilityDsl.LanguageServer.Protocol;

namespace ReliabilityDsl.LanguageServer;

/// <summary>One state of a text that the editor has open.</summary>
internal sealed record Document(string Uri, int? Version, GivenText Content)
{
    /// <summary>Null for what is no file.</summary>
    public string? Path { get; } = FileUris.PathOf(Uri);

    /// <summary>What it is known by. One file may have several spellings as a URI.</summary>
    public string Key => Path ?? Uri;

    public int OffsetOf(Position position) => Content.OffsetOf(position.Line, position.Character);

    public Document After(ContentChange change)
    {
        if (change.Range is not { } range)
            return this with { Content = new(change.Text) };
        var start = OffsetOf(range.Start);
        var end = Math.Max(start, OffsetOf(range.End));
        return this with { Content = new(Content.Text[..start] + change.Text + Content.Text[end..]) };
    }
}
