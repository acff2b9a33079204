using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>The values that operators and calls are built from.</summary>
internal static class Primaries
{
    private static readonly Parser<ExpressionSyntax> Atom = TokenWhere(at => at.Token.Atom is not null).Select(token => token.Atom!);

    private static readonly Parser<ExpressionSyntax> Group =
        from open in Sign(TokenKind.OpenRound)
        from items in Expressions.Expression.CommaSeparated("a value").Expected("a value")
        from close in Sign(TokenKind.CloseRound).Expected("`)`")
        select Grouped(open.Span.To(close.Span), items);

    private static readonly Parser<ExpressionSyntax> Section =
        from open in Sign(TokenKind.OpenRound)
        from sign in TokenWhere(at => at.Token.IsOperator)
        from close in Sign(TokenKind.CloseRound)
        select AsFunction(open.Span.To(close.Span), sign);

    private static readonly Parser<ExpressionSyntax> Lambda =
        from fun in Sign(TokenKind.Fun)
        from parameters in Choose(_ => Definitions.Parameters).Expected("the function's parameters", "Write fun x -> ….")
        from arrow in Sign(TokenKind.Arrow).Expected("`->`", "Write fun x y -> ….")
        from body in Expressions.Value
        select Definitions.Lambda(fun.Span.To(body.Span), parameters, body);

    private static readonly Parser<BranchSyntax> Branch =
        from condition in Expressions.Expression.Expected("a condition")
        from then in Sign(TokenKind.Then).Expected("`then`", "Write if condition then a else b.")
        from value in Expressions.Value
        select new BranchSyntax(condition, value);

    // "else if" is read as "elif", so that a long table of cases does not count as nesting.
    private static readonly Parser<Token> Elif =
        Sign(TokenKind.Elif).Or(Sign(TokenKind.Else).When(at => at.Peek(1).Kind == TokenKind.If).Then(_ => Sign(TokenKind.If)));

    private static readonly Parser<ExpressionSyntax> Choice =
        from opening in Sign(TokenKind.If)
        from first in Branch
        from others in Elif.Then(_ => Branch).Many()
        from otherwise in Sign(TokenKind.Else).Expected("`else`", "An `if` gives a value either way, so it needs an `else`.")
        from last in Expressions.LastBranch(opening).Expected("a value")
        select new IfSyntax(opening.Span.To(last.Span), [first, .. others], last);

    private static readonly Parser<LetSyntax> Local =
        from local in Choose(_ => Definitions.Local)
        from end in TokenWhere(at => at.Token.Kind is TokenKind.Break or TokenKind.In).OrThrow(at =>
            at.AtEnd || at.Token.Closes || at.Token.Kind is TokenKind.Else or TokenKind.Elif
                ? LayoutErrors.NoResult(local)
                : SyntaxErrors.Unexpected(at, "the end of the definition"))
        select local;

    private static readonly Parser<ExpressionSyntax> Block =
        from opening in Here
        from locals in Local.AtLeastOnce()
        from yield in Sign(TokenKind.Yield).OrNull()
        from result in Expressions.Value
        select new BlockSyntax(opening.Token.Span.To(result.Span), [.. locals], result);

    public static Parser<ExpressionSyntax>? RuleAt(TokenInput at) => at.Token.Kind switch
    {
        TokenKind.Number => HabitErrors.IsGroupOfDigits(at) ? throw HabitErrors.DecimalComma(at.Moved(-1)) : Atom,
        TokenKind.Name or TokenKind.String or TokenKind.Boolean => Atom,
        TokenKind.OpenRound => AtSection(at) ? Section : Group,
        TokenKind.OpenSquare => ListGrammar.List,
        TokenKind.OpenCurly => RecordGrammar.Record,
        TokenKind.Fun => Lambda,
        TokenKind.If => Choice,
        TokenKind.Let => Block,
        _ => null,
    };

    /// <summary>Whether an operator in brackets follows, as in <c>fold (+) 0 xs</c>.</summary>
    public static bool AtSection(TokenInput at) => at.Peek(1).IsOperator && at.Peek(2).Kind == TokenKind.CloseRound;

    /// <summary>One value in brackets is itself, with a span that takes them in; several are a tuple.</summary>
    public static ExpressionSyntax Grouped(SourceSpan span, List<ExpressionSyntax> items) =>
        items is [var only] ? only with { Span = span } : new TupleSyntax(span, items);

    private static LambdaSyntax AsFunction(SourceSpan span, Token sign)
    {
        NameSyntax left = new(span, "left"), right = new(span, "right");
        return new(span, [left, right], new ChainSyntax(span, left, [new LinkSyntax(sign.Span, Expressions.OperatorOf(sign), right)]));
    }
}
