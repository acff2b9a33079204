using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Editing;

internal sealed record Hover(TextRange Range, HelpText Help);

/// <summary>What is known of the word under the pointer.</summary>
internal static class Hovers
{
    private const int MostLines = 8;

    public static Hover? At(EditedScript script, SourceSpan place)
    {
        var token = script.Names.TokenAt(place);
        if (token?.Atom is NumberSyntax { Unit: { } unit })
        {
            var factor = unit.Factors.FirstOrDefault(each => each.Span.Start <= place.Start && place.Start <= each.Span.End);
            return factor is not null && UnitCatalog.Find(factor.Name) is { } known
                ? new(script.RangeOf(factor.Span), Describe(known))
                : null;
        }

        if (token is { Kind: not TokenKind.Name } && Topic(token.Span.Text) is { } topic)
            return new(script.RangeOf(token.Span), topic);
        return script.Names.At(place) is { } name && Describe(script, name) is { } help ? new(script.RangeOf(name.Span), help) : null;
    }

    private static HelpText? Topic(string word) => LanguageTopic.Named(word) is { } topic ? HelpText.Of(topic) : null;

    private static HelpText Describe(Unit unit) => new(
        $"1 {unit.Symbol} = {Words.Number(unit.Factor, 10)} {unit.Dimension.InSI().Symbol}".TrimEnd(),
        [$"It is {unit.Dimension.InWords()}."]);

    private static HelpText? Describe(EditedScript script, Occurrence name) => name switch
    {
        { Builtin: { } builtin } => HelpText.Of(builtin),
        { Role: NameRole.Keyword } => Topic(name.Name),
        { Role: NameRole.ArgumentName, Call.Callee: var callee } => Argument(callee, name.Name),
        { Role: NameRole.Field } => Field(script, name),
        { Declaration: { } declaration } => Describe(script, declaration),
        _ => null,
    };

    private static HelpText? Argument(Occurrence callee, string name) => (
        from form in Signatures.FormsOf(callee)
        from parameter in form.Parameters
        where LookAlikes.Comparer.Equals(parameter.Name, name)
        select new HelpText(form.Label, [parameter.Meaning ?? form.Summary ?? $"A parameter of `{callee.Name}`."])).FirstOrDefault();

    private static HelpText? Field(EditedScript script, Occurrence field)
    {
        var whole = field.TargetSpan.To(field.Span);
        if (MemberResolver.AnalysisOf(field.Target) is { } analysis && MemberResolver.FieldsOf(analysis).Contains(field.Name))
            return new(whole.Excerpt, [$"A field of the result of `{analysis.Name}`."]);
        if (ValueHelp.Evaluate(script, script.Names, whole) is { } value)
            return ValueHelp.Describe(script.Checked!.Pass, whole.Excerpt, value);
        return field.Declaration is { } declaration ? Describe(script, declaration) : null;
    }

    // The value where there is one, and else the definition as it is written.
    private static HelpText Describe(EditedScript script, Declaration declaration)
    {
        if (declaration.Kind != NameKind.Function && script.Checked?.ValueOf(declaration) is { } value)
            return ValueHelp.Describe(script.Checked.Pass, declaration.Name, value);
        if (declaration.IsTopLevel)
        {
            var lines = declaration.Extent.Text.Split('\n');
            return new(string.Join('\n', lines.Length <= MostLines ? lines : [.. lines[..MostLines], "    …"]), []);
        }

        var kind = declaration.Kind switch { NameKind.Parameter => "A parameter", NameKind.Field => "A field", _ => "A local name" };
        var line = declaration.Span.Line;
        return new(declaration.Span.Source!.Line(line).Trim(), [$"{kind}, defined on line {Words.Count(line)}."]);
    }
}
