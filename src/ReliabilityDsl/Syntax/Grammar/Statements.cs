using ReliabilityDsl.Syntax.Tokens;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>The statements. Their first words, but for <c>let</c>, are ordinary names anywhere else.</summary>
internal static class Statements
{
    private static readonly Parser<Token> Opening = TokenWhere(_ => true);

    private static readonly Parser<StatementSyntax> Dependence =
        from opening in Opening
        let hint = opening.Word == "corr" ? "Write corr(A, B) = 0.2." : "Write copula(A, B) = Clayton(theta = 2)."
        from brackets in CallGrammar.Arguments.Expected("`(`", hint)
        from sign in Sign(TokenKind.Equal).Expected("`=`", hint)
        from value in Expressions.Value
        select opening.Word == "corr"
            ? new CorrelationSyntax(opening.Span.To(value.Span), brackets.Arguments, value)
            : (StatementSyntax)new CopulaSyntax(opening.Span.To(value.Span), brackets.Arguments, value);

    // "print(a, b)", as Python has it, prints two values and not a pair.
    private static readonly Parser<StatementSyntax> Print =
        from opening in Opening
        from values in Expressions.Expression.CommaSeparated("a value").Expected("a value")
        select new PrintSyntax(
            opening.Span.To(values[^1].Span), values is [TupleSyntax tuple] && tuple.Span.Start == opening.Span.End ? tuple.Items : values);

    private static readonly Parser<StatementSyntax> Check =
        from opening in Opening
        from condition in Expressions.Expression.Expected("a condition", "For example: check r.beta > 3.")
        select new CheckSyntax(opening.Span.To(condition.Span), condition);

    private static readonly Parser<StatementSyntax> Load =
        from opening in Opening
        from path in Sign(TokenKind.String).Expected("a file name in quotes", "Write #load \"other.rel\".")
        select new LoadSyntax(opening.Span.To(path.Span), (StringSyntax)path.Atom!);

    private static readonly Parser<StatementSyntax> Bare =
        from start in Here
        from value in Expressions.Expression.Expected("a statement")
        from after in Here
        select start.Token.Word is not null && (after.Token.Kind is TokenKind.Tilde || IsAssignment(value))
            ? throw HabitErrors.MissingLet(start.Token, random: after.Token.Kind == TokenKind.Tilde)
            : new BareSyntax(value.Span, value);

    public static readonly Parser<StatementSyntax> Statement = Whole(Choose(at => at.Token switch
    {
        { Kind: TokenKind.Let } => Definitions.Let,
        { Kind: TokenKind.Load } => Load,
        { Kind: TokenKind.Name } when at.Peek(1).Kind is TokenKind.Equal or TokenKind.Tilde => throw HabitErrors.MissingLet(
            at.Token, random: at.Peek(1).Kind == TokenKind.Tilde),
        { Word: "corr" or "copula" } when at.Peek(1).StartsOperand => Dependence,
        { Word: "print" } => Print,
        { Word: "check" } => Check,
        _ => Bare,
    }));

    public static Parser<T> Whole<T>(Parser<T> parser) =>
        from value in parser
        from end in Sign(TokenKind.End).Expected("the end of the statement")
        select value;

    private static bool IsAssignment(ExpressionSyntax value) =>
        value is ChainSyntax { First: CallSyntax or IndexSyntax, Links: [{ OperatorSpan.Text: "=" }] };
}
