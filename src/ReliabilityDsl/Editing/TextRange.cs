using System.Text;

namespace ReliabilityDsl.Editing;

/// <summary>A place in a text as the editor gave it. All three count from 0, in UTF-16 code units.</summary>
internal readonly record struct TextPoint(int Offset, int Line, int Character);

/// <param name="File">The full path; null for a script that is no file.</param>
/// <param name="Start">Its first character.</param>
/// <param name="End">Just past its last.</param>
internal sealed record TextRange(string? File, TextPoint Start, TextPoint End);

internal sealed record TextEdit(TextRange Range, string NewText)
{
    /// <summary>A text after edits that do not overlap.</summary>
    public static string Apply(string text, IEnumerable<TextEdit> edits)
    {
        var edited = new StringBuilder();
        var copied = 0;
        foreach (var edit in edits.OrderBy(edit => edit.Range.Start.Offset))
        {
            edited.Append(text.AsSpan(copied..edit.Range.Start.Offset)).Append(edit.NewText);
            copied = edit.Range.End.Offset;
        }

        return edited.Append(text.AsSpan(copied)).ToString();
    }
}
