using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

internal sealed record Reference(TextRange Range, bool IsDefinition);

/// <summary>Where a name is defined, and where it is used.</summary>
internal static class References
{
    /// <summary>Several only for a field of a record that the text does not settle. For a <c>#load</c>, the start of its file.</summary>
    public static List<TextRange> DefinitionsOf(EditedScript script, SourceSpan place) => script.Names.At(place) switch
    {
        null => [],
        { Declaration: { } declaration } => [script.RangeOf(declaration.Span)],
        var path when script.Names.Loads.TryGetValue(path, out var loaded) => [script.RangeOf(new(loaded, 0, 0))],
        var name => [.. Of(script.Names, name).Where(IsDefinition).Select(each => script.RangeOf(each.Span))],
    };

    public static List<Reference> To(EditedScript script, SourceSpan place) => script.Names.At(place) is { } name
        ? [.. Of(script.Names, name).Select(each => new Reference(script.RangeOf(each.Span), IsDefinition(each)))]
        : [];

    /// <summary>All that mean what this name means, itself among them.</summary>
    public static List<Occurrence> Of(NameIndex names, Occurrence name)
    {
        // A function may be given any record that has the field, so one such use ties together all fields of that spelling.
        if (IsRecordField(name))
        {
            var alike = names.Occurrences.FindAll(each => IsRecordField(each) && LookAlikes.Comparer.Equals(each.Name, name.Name));
            if (alike.Exists(each => each.Declaration is null))
                return alike;
        }

        return name.Declaration is not null ? names.Occurrences.FindAll(each => each.Declaration == name.Declaration)
            : name.Builtin is not null ? names.Occurrences.FindAll(each => each.Builtin?.Name == name.Builtin.Name)
            : [];
    }

    public static bool IsDefinition(Occurrence name) => name.Declaration?.Span == name.Span;

    private static bool IsRecordField(Occurrence name) =>
        name is { Role: NameRole.Entry or NameRole.Field, IsResultField: false, Declaration: null or { Kind: NameKind.Field } };
}
