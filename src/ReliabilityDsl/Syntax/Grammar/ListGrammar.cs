using ReliabilityDsl.Syntax.Tokens;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>What stands in square brackets: items, a range or a comprehension.</summary>
internal static class ListGrammar
{
    private const string ComprehensionHint = "Write [for i in 1..n -> …].";

    private static readonly Parser<ExpressionSyntax> Bound = Sign(TokenKind.DotDot).Then(_ => Expressions.Value);

    private static readonly Parser<ExpressionSyntax> Comprehension =
        from opening in Sign(TokenKind.For)
        from names in Choose(_ => Definitions.Names).Expected("a name", ComprehensionHint)
        from keyword in Sign(TokenKind.In).Expected("`in`", ComprehensionHint)
        from source in Expressions.Value.Then(first => RangeFrom(first).Or(Parse.Return(first)))
        from arrow in TokenWhere(at => at.Token.Kind is TokenKind.Arrow or TokenKind.Do).Expected("`->`", ComprehensionHint)
        from yield in Sign(TokenKind.Yield).OrNull()
        from body in Expressions.Value
        select new ComprehensionSyntax(opening.Span, names, source, body);

    private static readonly Parser<Token> Separator =
        TokenWhere(at => at.Token.Kind is TokenKind.Semicolon or TokenKind.Comma or TokenKind.Break);

    private static readonly Parser<IEnumerable<Item>> FurtherItems = (
        from place in Here
        from separator in Separator.When(at => at.Peek(1).Kind != TokenKind.CloseSquare)
        from value in Expressions.Value
        select new Item(place, value)).Many();

    private static readonly Parser<ExpressionSyntax> Content = Comprehension
        .Or(Expressions.Expression.Then(first => RangeFrom(first).Or(ItemsFrom(first))))
        .Or(Parse.Return<ExpressionSyntax>(new ListSyntax(default, [])));

    public static readonly Parser<ExpressionSyntax> List =
        from open in Sign(TokenKind.OpenSquare)
        from content in Content
        from close in Sign(TokenKind.CloseSquare)
            .Expected(content is ListSyntax list ? list.Items.Count == 0 ? "a value" : "`;` or `]`" : "`]`")
        select content with { Span = open.Span.To(close.Span) };

    private static Parser<ExpressionSyntax> RangeFrom(ExpressionSyntax first) =>
        from second in Bound
        from third in Bound.OrNull()
        select new RangeSyntax(first.Span.To((third ?? second).Span), first, third is null ? null : second, third ?? second);

    private static Parser<ExpressionSyntax> ItemsFrom(ExpressionSyntax first) =>
        from rest in FurtherItems
        from trailing in Separator.OrNull()
        select Gather(first, [.. rest]);

    private static ListSyntax Gather(ExpressionSyntax first, List<Item> rest)
    {
        var commas = rest.FindAll(item => item.Separator.Token.Kind == TokenKind.Comma);
        if (commas.Count > 0 && commas.Count < rest.Count)
            throw HabitErrors.MixedSeparators(commas[0].Separator);
        return new ListSyntax(default, [first, .. rest.Select(item => item.Value)]);
    }

    private sealed record Item(TokenInput Separator, ExpressionSyntax Value);
}
