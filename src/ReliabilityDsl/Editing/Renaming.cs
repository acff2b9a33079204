using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>The edits that rename something; or none, and the reason why.</summary>
internal sealed record Renaming(IReadOnlyList<TextEdit> Edits, string? Refusal)
{
    // The scanner takes these for names, but where a statement or a clause starts they are not.
    private static readonly string[] Reserved =
        ["_", "print", "check", "corr", "copula", "in", "do", "yield", "with", "and", "or", "rec", "mutable"];

    /// <summary>The name at a place, if the script itself defines it.</summary>
    public static Occurrence? Subject(EditedScript script, SourceSpan place) =>
        script.Names.At(place) is { Name: not "_" } name && References.Of(script.Names, name).Exists(References.IsDefinition) ? name : null;

    /// <summary>The change is tried out, and refused unless every name keeps its meaning and no error is added.</summary>
    public static Renaming Of(EditedScript script, SourceSpan place, string newName)
    {
        if (Subject(script, place) is not { } name)
            return Refused("Only what the script defines can be renamed.");
        var tokens = Scanner.Scan(new SourceText(newName, ""));
        if (tokens is not [{ Word: { } word } token] || token.Span.Text != newName || !Characters.StartsName(newName, 0))
            return Refused($"`{newName}` is not a name: a letter, then letters, digits, _ and ', and no keyword.");
        if (Reserved.Contains(word))
            return Refused($"`{newName}` is a word of the language.");

        var places = References.Of(script.Names, name);
        var renamed = places.Select(each => each.Declaration).OfType<Declaration>().ToHashSet();
        if (Siblings(script.Names, renamed).FirstOrDefault(other => LookAlikes.Comparer.Equals(other.Name, word)) is { } taken)
            return Refused($"`{taken.Name}` is already defined, {Binding.NameErrors.Place(taken.Span, place)}.");

        var edits = places.ConvertAll(each => new TextEdit(script.RangeOf(each.Span), newName));
        var after = Edited(script, edits);
        if (FirstWithAnotherMeaning(script.Names, after.Names) is { } changed)
            return Refused($"With that name, `{changed.Name}` {Binding.NameErrors.Place(changed.Span, place)} would mean something else.");
        var known = Errors(script).Select(KindAndLine).ToHashSet();
        return Errors(after).FirstOrDefault(error => !known.Contains(KindAndLine(error))) is { } added
            ? Refused($"That would break line {Words.Count(added.Range.Start.Line + 1)}: {added.Message}")
            : new(edits, null);
    }

    private static Renaming Refused(string reason) => new([], reason);

    // Those that must differ from the renamed ones even if they are never used.
    private static IEnumerable<Declaration> Siblings(NameIndex names, HashSet<Declaration> renamed) =>
        names.Occurrences.Where(References.IsDefinition).Select(each => each.Declaration!.Siblings)
            .Append([.. names.TopLevel.Select(entry => entry.Declaration)])
            .Distinct()
            .Where(group => group.Any(renamed.Contains))
            .SelectMany(group => group)
            .Where(other => !renamed.Contains(other));

    private static EditedScript Edited(EditedScript script, List<TextEdit> edits)
    {
        var own = script.Text;
        var loaded = new Dictionary<string, string>(OpenBuffers.Paths);
        foreach (var file in edits.GroupBy(edit => edit.Range.File))
        {
            var text = TextEdit.Apply(script.SourceOf(file.Key).Given, file);
            if (file.Key == script.Path)
                own = text;
            else
                loaded[file.Key!] = text;
        }

        return EditedScript.Read(own, script.Path, new OpenBuffers(loaded, script.Files), script.Cancellation);
    }

    private static Occurrence? FirstWithAnotherMeaning(NameIndex before, NameIndex after) =>
        before.Occurrences.Zip(Meanings(before), Meanings(after)).FirstOrDefault(each => each.Second != each.Third).First;

    // A definition is told by its number among the occurrences, which renaming leaves as it is.
    private static IEnumerable<(NameRole, string?, int?)> Meanings(NameIndex names)
    {
        var numbers = names.Occurrences.Index().Where(each => References.IsDefinition(each.Item))
            .ToDictionary(each => each.Item.Declaration!, each => each.Index);
        return names.Occurrences.Select(each =>
            (each.Role, each.Builtin?.Name, each.Declaration is { } known ? numbers[known] : (int?)null));
    }

    private static IEnumerable<ScriptProblem> Errors(EditedScript script) =>
        script.Check().Problems.Where(problem => problem.Severity == Severity.Error);

    private static (string, string?, int) KindAndLine(ScriptProblem error) => (error.Code, error.Range.File, error.Range.Start.Line);
}
