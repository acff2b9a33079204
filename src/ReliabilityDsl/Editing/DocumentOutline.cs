using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <param name="Name">What is defined, or the text of an analysis that has no name.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Range">The whole statement.</param>
/// <param name="NameRange">The name in it.</param>
/// <param name="Children">The fields of a record.</param>
internal sealed record OutlineEntry(string Name, NameKind Kind, TextRange Range, TextRange NameRange, IReadOnlyList<OutlineEntry> Children);

/// <summary>The definitions and analyses of one file, in order.</summary>
internal static class DocumentOutline
{
    // Each level takes two of the 64 that a reader of JSON usually allows.
    private const int DeepestField = 8;

    public static List<OutlineEntry> Of(EditedScript script, SourceText source)
    {
        var entries = new List<OutlineEntry>();
        foreach (var statement in script.Names.Statements.Where(statement => statement.Span.Source == source))
        {
            entries.AddRange(statement.Defines.Where(name => name.Name != "_").Select(name => Entry(script, name, DeepestField)));
            if (statement.Defines.Count == 0 && script.Names.AnalysisIn(statement.Span) is { } call)
                entries.Add(new(statement.Span.Excerpt, NameKind.Analysis, script.RangeOf(statement.Span), script.RangeOf(call.Span), []));
        }

        return entries;
    }

    private static OutlineEntry Entry(EditedScript script, Declaration name, int levels) => new(
        name.Name, name.Kind, script.RangeOf(name.Extent), script.RangeOf(name.Span),
        levels == 0 ? [] : [.. name.Entries.Select(field => Entry(script, field, levels - 1))]);
}
