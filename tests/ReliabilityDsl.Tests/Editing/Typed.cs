using ReliabilityDsl.Editing;

namespace ReliabilityDsl.Tests.Editing;

/// <summary>A checked script, in whose text ‸ marked the caret.</summary>
internal sealed record Typed(EditedScript Script, int Caret)
{
    public static Typed Of(string marked, string? path = null)
    {
        var script = EditedScript.Read(marked.Replace("‸", "", StringComparison.Ordinal), path, OrdinaryFiles.Instance);
        script.Check();
        return new(script, marked.IndexOf('‸', StringComparison.Ordinal));
    }

    public IReadOnlyList<ScriptProblem> Problems => Script.Check().Problems;

    public List<string> Offered => [.. Script.Complete(Caret).Items.Select(item => item.Label)];

    public string? Hovered => Script.Hover(Caret)?.Help is { } help ? string.Join('\n', help.Paragraphs.Prepend(help.Code)) : null;

    public string TextOf(TextRange range) => Script.Text[range.Start.Offset..range.End.Offset];

    public string After(params IEnumerable<TextEdit> edits) => TextEdit.Apply(Script.Text, edits);
}
