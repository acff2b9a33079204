using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>CallGrammar in both spellings, fields and indexing.</summary>
internal static class CallGrammar
{
    private static readonly Parser<ArgumentSyntax> Named =
        from name in Name
        from sign in Sign(TokenKind.Equal)
        from value in Expressions.Value
        from after in Here
        select after.AtCommaInNumber ? throw HabitErrors.DecimalComma(after) : new ArgumentSyntax(name, value);

    private static readonly Parser<ArgumentSyntax> Positional = Expressions.Expression.Select(value => new ArgumentSyntax(null, value));

    private static readonly Parser<ArgumentSyntax> Argument =
        Choose(at => at.Token.Kind == TokenKind.Name && at.Peek(1).Kind == TokenKind.Equal ? Named : Positional);

    private static readonly Parser<ArgumentSyntax> NextArgument =
        from comma in TokenWhere(at => at.Token.Kind == TokenKind.Comma && at.Peek(1).Kind != TokenKind.CloseRound)
        from argument in Argument.Expected("a value")
        select argument;

    public static readonly Parser<Brackets> Arguments =
        from open in Sign(TokenKind.OpenRound)
        from first in Argument.OrNull()
        from rest in NextArgument.When(_ => first is not null).Many()
        from trailing in Sign(TokenKind.Comma).When(_ => first is not null).OrNull()
        from close in Sign(TokenKind.CloseRound).Expected(first is null ? "a value" : "`,` or `)`")
        select new Brackets(open.Span.To(close.Span), first is null ? [] : [first, .. rest]);

    private static readonly Parser<Suffix> CallSuffix = Arguments.Select<Brackets, Suffix>(brackets => target =>
        new CallSyntax(target.Span.To(brackets.Span), Callable(target, brackets.Span), brackets.Arguments));

    private static readonly Parser<Suffix> IndexSuffix =
        from dot in Sign(TokenKind.Dot).OrNull()
        from list in Choose(_ => ListGrammar.List)
        select (Suffix)(target => new IndexSyntax(target.Span.To(list.Span), Callable(target, list.Span), list));

    private static readonly Parser<Suffix> FieldSuffix =
        from dot in Sign(TokenKind.Dot)
        from name in Name.Expected("the name of a field")
        select (Suffix)(target => new FieldSyntax(target.Span.To(name.Span), target, name));

    private static readonly Parser<IEnumerable<Suffix>> Suffixes = Choose(at => at.Token switch
    {
        { Kind: TokenKind.OpenRound, Touches: true } => CallSuffix,
        { Kind: TokenKind.OpenSquare, Touches: true } => IndexSuffix,
        { Kind: TokenKind.Dot } => at.Peek(1).Kind == TokenKind.OpenSquare ? IndexSuffix : FieldSuffix,
        _ => null,
    }).Many();

    private static readonly Parser<ExpressionSyntax> Operand = WithSuffixes(Choose(Primaries.RuleAt));

    private static readonly Parser<ExpressionSyntax> BracketedOperand = WithSuffixes(Arguments);

    private static readonly Parser<IEnumerable<ExpressionSyntax>> Operands = Choose(OperandAt).Many();

    public static readonly Parser<ExpressionSyntax> Application =
        from function in Operand
        from next in Here
        from operands in IsCallable(function) || !next.Token.StartsOperand ? Operands : throw HabitErrors.Adjacent(function.Span, next)
        select Apply(function, [.. operands]);

    private delegate ExpressionSyntax Suffix(ExpressionSyntax target);

    private static Parser<ExpressionSyntax>? OperandAt(TokenInput at)
    {
        if (!at.Token.StartsOperand)
            return at.Token.Kind == TokenKind.Fun ? Operand : null;
        var touches = at.Token is { Touches: true, Kind: not TokenKind.String };
        if (touches || HabitErrors.IsOperatorWord(at) || (at.Token.StartsLine && at.AtStatementOpening))
            throw HabitErrors.Adjacent(at.Peek(-1).Span, at);
        return at.Token.Kind == TokenKind.OpenRound && !Primaries.AtSection(at) ? BracketedOperand : Operand;
    }

    private static Parser<ExpressionSyntax> WithSuffixes(Parser<ExpressionSyntax> primary) =>
        from target in primary
        from suffixes in Suffixes
        select suffixes.Count() > Limits.Nesting
            ? throw SyntaxErrors.TooDeep(target.Span)
            : suffixes.Aggregate(target, (inner, suffix) => suffix(Plain(inner)));

    // The brackets in "f (a, b)" hold the call's arguments; among several operands, as in "fold f (0, 0) xs", they hold a pair.
    private static ExpressionSyntax Apply(ExpressionSyntax function, List<ExpressionSyntax> operands)
    {
        if (operands.Count == 0)
            return function;
        var arguments = operands.SelectMany(operand =>
            operand is Brackets brackets && (operands.Count == 1 || brackets.HasNames) ? brackets.Arguments : [new(null, Plain(operand))]);
        return new CallSyntax(function.Span.To(operands[^1].Span), function, [.. arguments]);
    }

    private static ExpressionSyntax Plain(ExpressionSyntax operand) => operand switch
    {
        Brackets brackets when brackets.HasNames || brackets.Arguments.Count == 0 => throw SyntaxErrors.LooseArguments(brackets.Span),
        Brackets brackets => Primaries.Grouped(brackets.Span, [.. brackets.Arguments.Select(argument => argument.Value)]),
        _ => operand,
    };

    private static bool IsCallable(ExpressionSyntax syntax) => syntax is ChainSyntax chain
        ? chain.Links[0].Operator == BinaryOperator.Pipe
        : syntax is not (NumberSyntax or StringSyntax or BooleanSyntax or UnarySyntax);

    private static ExpressionSyntax Callable(ExpressionSyntax target, SourceSpan brackets) =>
        IsCallable(target) ? target : throw HabitErrors.MissingTimes(target.Span, brackets);

    /// <summary>Round brackets after a function, before it is known whether they hold its arguments or one value.</summary>
    internal sealed record Brackets(SourceSpan Span, IReadOnlyList<ArgumentSyntax> Arguments) : ExpressionSyntax(Span)
    {
        public bool HasNames => Arguments.Any(argument => argument.Name is not null);
    }
}
