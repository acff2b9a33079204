using ReliabilityDsl.Syntax.Tokens;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>The operators, tightest first. <see cref="ScriptParser"/> has the whole grammar.</summary>
internal static class Expressions
{
    private static readonly Parser<ExpressionSyntax> Exponent = Nested(() => Signed!).Expected("a value");

    private static readonly Parser<LinkSyntax?> Raising = (
        from sign in Sign(TokenKind.Power)
        from exponent in Exponent
        select new LinkSyntax(sign.Span, BinaryOperator.Power, exponent)).OrNull();

    private static readonly Parser<ExpressionSyntax> RaisedApplication =
        from operand in Choose(_ => CallGrammar.Application)
        from link in Raising
        select link is null ? operand : Join(operand, [link]);

    // Most operands of a long script are lone names and numbers, which need not pass through the rules for calls.
    private static readonly Parser<ExpressionSyntax> Power =
        Choose(at => at.Token.Atom is not null && EndsOperand(at.Peek(1)) ? Primaries.RuleAt(at) : RaisedApplication);

    private static readonly Parser<ExpressionSyntax> Signed = Prefixed(token => token.IsSign, Exponent, Power);

    private static readonly Parser<ExpressionSyntax> Product = Chain(Signed, token => token.Kind is TokenKind.Times or TokenKind.Divide);

    private static readonly Parser<ExpressionSyntax> Sum = Chain(Product, token => token.IsSign);

    private static readonly Parser<ExpressionSyntax> Joined = Chain(Sum, token => token.Kind == TokenKind.Append);

    private static readonly Parser<ExpressionSyntax> Comparison =
        Chain(Joined, token => token.Kind is >= TokenKind.Less and <= TokenKind.NotEqual);

    private static readonly Parser<ExpressionSyntax> Negation =
        Prefixed(token => token.Kind == TokenKind.Not, Nested(() => Negation!).Expected("a condition"), Comparison);

    private static readonly Parser<ExpressionSyntax> Conjunction = Chain(Negation, token => token.Kind == TokenKind.And);

    private static readonly Parser<ExpressionSyntax> Disjunction = Chain(Conjunction, token => token.Kind == TokenKind.Or);

    private static readonly Parser<ExpressionSyntax> Pipeline = Chain(Disjunction, token => token.Kind == TokenKind.Pipe);

    public static readonly Parser<ExpressionSyntax> Expression = Nested(() => Pipeline);

    public static readonly Parser<ExpressionSyntax> Value = Expression.Expected("a value");

    /// <summary>
    /// The value after <c>else</c>. As in F#, a line that starts with <c>|&gt;</c> under the <c>if</c> takes the whole choice.
    /// </summary>
    public static Parser<ExpressionSyntax> LastBranch(Token opening) => Nested(() =>
        Chain(Disjunction, token => token.Kind == TokenKind.Pipe && !(token.StartsLine && token.Indent <= opening.Indent)));

    public static BinaryOperator OperatorOf(Token token) => token.Kind switch
    {
        TokenKind.Pipe => BinaryOperator.Pipe,
        TokenKind.Or => BinaryOperator.Or,
        TokenKind.And => BinaryOperator.And,
        TokenKind.Less => BinaryOperator.Less,
        TokenKind.LessOrEqual => BinaryOperator.LessOrEqual,
        TokenKind.Greater => BinaryOperator.Greater,
        TokenKind.GreaterOrEqual => BinaryOperator.GreaterOrEqual,
        TokenKind.Equal or TokenKind.DoubleEqual => BinaryOperator.Equal,
        TokenKind.NotEqual => BinaryOperator.NotEqual,
        TokenKind.Append => BinaryOperator.Append,
        TokenKind.Plus => BinaryOperator.Add,
        TokenKind.Minus => BinaryOperator.Subtract,
        TokenKind.Times => BinaryOperator.Multiply,
        TokenKind.Divide => BinaryOperator.Divide,
        _ => BinaryOperator.Power,
    };

    private static bool EndsOperand(Token next) =>
        !next.StartsOperand && next.Kind is not (TokenKind.Dot or TokenKind.Power or TokenKind.Fun);

    // Sprache's ChainOperator recurses for each term; Many loops, so a sum may be as long as the file.
    private static Parser<ExpressionSyntax> Chain(Parser<ExpressionSyntax> operand, Func<Token, bool> isOperator)
    {
        var required = operand.Expected("a value");
        var links = (
            from sign in TokenWhere(at => isOperator(at.Token))
            from next in required
            select new LinkSyntax(sign.Span, OperatorOf(sign), next)).Many();
        return input =>
        {
            var first = operand(input);
            return first.WasSuccessful && isOperator(((TokenInput)first.Remainder).Token)
                ? links.Select(rest => Join(first.Value, [.. rest]))(first.Remainder)
                : first;
        };
    }

    private static ChainSyntax Join(ExpressionSyntax first, List<LinkSyntax> links) =>
        new(first.Span.To(links[^1].Operand.Span), first, links);

    private static Parser<ExpressionSyntax> Prefixed(
        Func<Token, bool> isPrefix, Parser<ExpressionSyntax> operand, Parser<ExpressionSyntax> plain)
    {
        Parser<ExpressionSyntax> prefixed =
            from sign in TokenWhere(_ => true)
            from value in operand
            select new UnarySyntax(
                sign.Span.To(value.Span),
                sign.Kind switch { TokenKind.Minus => UnaryOperator.Negate, TokenKind.Plus => UnaryOperator.Plus, _ => UnaryOperator.Not },
                value);
        return Choose(at => isPrefix(at.Token) ? prefixed : plain);
    }
}
