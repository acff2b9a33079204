using System.Text.RegularExpressions;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Editing;

/// <param name="Range">The word at the caret, which an item replaces.</param>
/// <param name="Items">The likeliest first. The editor narrows them to what has been typed.</param>
internal sealed record CompletionList(TextRange Range, IReadOnlyList<CompletionItem> Items);

/// <param name="Label">The name.</param>
/// <param name="Kind">What it names.</param>
/// <param name="Detail">A few words for beside it, such as its value.</param>
/// <param name="Summary">A sentence or two.</param>
internal sealed record CompletionItem(string Label, NameKind Kind, string? Detail = null, string? Summary = null)
{
    /// <summary>What is written when it is chosen.</summary>
    public string NewText { get; init; } = Label;
}

/// <summary>What may be written at the caret: a unit, a field, the name of an argument, or any name that is seen there.</summary>
internal static partial class Completions
{
    private static readonly string[] StatementWords = ["let", "corr", "copula", "check", "print", "#load"];
    private static readonly string[] ExpressionWords = ["if", "then", "elif", "else", "fun", "for", "in", "not", "true", "false", "let"];

    public static CompletionList At(Caret caret)
    {
        var isInText = caret.Token is null or { Span.Text: ['"' or '@' or '“', ..] };
        if (!isInText && OpenUnit().Match(caret.LineSoFar) is { Success: true } unit)
        {
            var typed = unit.Groups["typed"].Length;
            var rest = caret.Place.Source!.Text.Skip(caret.Place.Start).TakeWhile(char.IsLetter).Count();
            return new(caret.Script.RangeOf(new(caret.Place.Source, caret.Place.Start - typed, typed + rest)), [.. Units()]);
        }

        var items = isInText || caret.TokenBefore?.Kind == TokenKind.Number ? [] : caret.Name switch
        {
            { Role: NameRole.Field } field => Fields(caret, field),
            { Role: NameRole.ArgumentName } name => ArgumentNames(name),
            { Role: NameRole.Entry } entry => EntriesOf(entry.Target),
            { StartsItem: true, Target: { } original } => EntriesOf(original),
            { Role: NameRole.Use } use => ArgumentNames(use).Concat(Names(caret, use)),
            _ => [],
        };
        return new(caret.Script.RangeOf(caret.Word), [.. items]);
    }

    private static IEnumerable<CompletionItem> Units() =>
        UnitCatalog.Names.Select(name => new CompletionItem(name, NameKind.Unit, UnitCatalog.Find(name)!.Dimension.InWords()));

    // Only from the forms that fit the names which the call has already.
    private static IEnumerable<CompletionItem> ArgumentNames(Occurrence place)
    {
        if (place is not { StartsItem: true, Call: { } call })
            return [];
        var others = call.Named.Where(name => name != place.Name).ToList();
        var forms = Signatures.FormsOf(call.Callee);
        var fitting = forms.FindAll(form => Signatures.Fits(form, others));
        return (fitting.Count > 0 ? fitting : forms)
            .SelectMany(form => form.Parameters.Where((parameter, i) =>
                parameter.IsNamedOnly || (i >= call.Position && parameter != form.Piped)))
            .Where(parameter => !others.Contains(parameter.Name) && (parameter.IsNamedOnly || call.Callee.Role != NameRole.Keyword))
            .DistinctBy(parameter => parameter.Name)
            .Select(parameter => new CompletionItem(parameter.Name, NameKind.Parameter, $"of {call.Callee.Name}", parameter.Meaning)
            {
                NewText = place.Role == NameRole.ArgumentName ? parameter.Name : $"{parameter.Name} = ",
            });
    }

    private static IEnumerable<CompletionItem> Names(Caret caret, Occurrence place)
    {
        var own = caret.Names.SeenFrom(place).Select(each => new CompletionItem(each.Name, each.Kind, ValueHelp.Brief(caret.Script, each)));
        var builtins = caret.Script.Builtins.Builtins
            .Select(builtin => new CompletionItem(builtin.Name, KindOf(builtin), builtin.Signature, builtin.Summary));
        var keywords = (caret.Token!.StartsLine ? StatementWords.Concat(ExpressionWords) : ExpressionWords).Select(word =>
            new CompletionItem(word, NameKind.Keyword, null, LanguageTopic.Named(word)?.Summary));
        var followsTilde = caret.LineSoFar[..^(caret.Place.Start - caret.Word.Start)].TrimEnd().EndsWith('~');
        return own.Concat(builtins).Concat(keywords).DistinctBy(item => item.Label)
            .OrderByDescending(item => followsTilde && item.Kind == NameKind.Distribution);
    }

    private static NameKind KindOf(Builtin builtin) => builtin switch
    {
        { Family: not null } => NameKind.Distribution,
        { Analysis: not null } => NameKind.Analysis,
        { IsConstant: true } => NameKind.Value,
        _ => NameKind.Function,
    };

    // From the value where the binder has one, else from the text. Of a parameter nothing is known, so it may be any record or result.
    private static IEnumerable<CompletionItem> Fields(Caret caret, Occurrence field)
    {
        var value = ValueHelp.Evaluate(caret.Script, caret.Names, field.TargetSpan);
        if (value is RecordValue record)
        {
            return record.Entries.Select(entry =>
                new CompletionItem(entry.Name, NameKind.Field, ValueHelp.Brief(caret.Script, entry.Value)));
        }

        if (((value as ResultValue)?.Analysis ?? MemberResolver.AnalysisOf(field.Target)) is { } analysis)
            return MemberResolver.FieldsOf(analysis).Select(name => new CompletionItem(name, NameKind.Field, $"of {analysis.Name}"));
        if (value is PendingRecordValue || (value is null && MemberResolver.IsPartOfResult(field.Target)))
        {
            return caret.Names.SeenFrom(field).Where(each => each.Kind == NameKind.Variable).Reverse()
                .Select(variable => new CompletionItem(variable.Name, NameKind.Variable));
        }

        if (value is not null)
            return [];
        if (EntriesOf(field.Target) is { Count: > 0 } entries)
            return entries;
        return caret.Names.Occurrences.Where(each => each.Role == NameRole.Entry).Select(entry => entry.Name)
            .Union(AnalysisResult.CommonFields)
            .Select(name => new CompletionItem(name, NameKind.Field));
    }

    private static List<CompletionItem> EntriesOf(Occurrence? record) =>
        [.. MemberResolver.EntriesOf(record).Select(entry => new CompletionItem(entry.Name, NameKind.Field))];

    // A number, its "<", and a unit so far. A space ends it, so that the names come back in "0<x && ".
    [GeneratedRegex(
        @"(?<![\p{L}\d_'])\d[\d_.]*(?:[eE][+-]?\d+)?<(?:[\p{L}°\d^*/·(). -]{0,80}[*/·(])?(?<typed>[\p{L}°]*)$",
        RegexOptions.RightToLeft)]
    private static partial Regex OpenUnit();
}
