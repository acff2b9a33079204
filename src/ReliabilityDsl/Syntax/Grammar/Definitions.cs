using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>Everything that starts with <c>let</c>: constants, functions and random variables.</summary>
internal static class Definitions
{
    private static readonly Parser<List<NameSyntax>> BareNames = Name.CommaSeparated("a name");

    private static readonly Parser<List<NameSyntax>> BracketedNames =
        from open in Sign(TokenKind.OpenRound)
        from names in BareNames.OrNull()
        from close in Sign(TokenKind.CloseRound).Expected(names is null ? "a name" : "`,` or `)`")
        select names ?? [];

    /// <summary><c>a</c>, <c>a, b</c> or <c>(a, b)</c>.</summary>
    public static readonly Parser<List<NameSyntax>> Names =
        BareNames.Or(BracketedNames.When(at => at.Peek(1).Kind != TokenKind.CloseRound));

    /// <summary><c>x y</c> and <c>(x, y)</c> alike.</summary>
    public static readonly Parser<IEnumerable<IEnumerable<NameSyntax>>> Parameters =
        BracketedNames.Or<IEnumerable<NameSyntax>>(Name.Once()).AtLeastOnce();

    private static readonly Parser<Token> Equal = Sign(TokenKind.Equal);

    public static readonly Parser<StatementSyntax> Let =
        from opening in Sign(TokenKind.Let)
        from names in Choose(at => HabitErrors.IsModifier(at) ? throw HabitErrors.Modifier(at.Token) : Names).Expected("a name")
        from definition in Choose(at => RestAt(at, opening, names))
        select definition;

    public static readonly Parser<LetSyntax> Local =
        Let.Select(definition => definition as LetSyntax ?? throw SyntaxErrors.LocalVariable(definition.Span));

    public static LambdaSyntax Lambda(SourceSpan span, IEnumerable<IEnumerable<NameSyntax>> parameters, ExpressionSyntax body) =>
        new(span, [.. parameters.SelectMany(group => group)], body) { Groups = [.. parameters.Select(group => group.Count())] };

    private static Parser<StatementSyntax> RestAt(TokenInput at, Token opening, List<NameSyntax> names) => at.Token.Kind switch
    {
        TokenKind.Tilde or TokenKind.OpenSquare => Random(opening, names),
        TokenKind.Name or TokenKind.OpenRound when names.Count == 1 => Function(opening, names),
        _ => Constant(opening, names),
    };

    // "let a, b = 1, 2" needs no brackets round its values.
    private static Parser<StatementSyntax> Constant(Token opening, List<NameSyntax> names) =>
        from sign in Equal.Expected("`=` or `~`", "Write let a = 3 for a constant, or let X ~ Normal(…) for a random variable.")
        from values in names.Count == 1 ? Expressions.Value.Once() : Expressions.Value.CommaSeparated("a value")
        let value = Primaries.Grouped(values.First().Span.To(values.Last().Span), [.. values])
        select new LetSyntax(opening.Span.To(value.Span), names, value);

    private static Parser<StatementSyntax> Function(Token opening, List<NameSyntax> names) =>
        from parameters in Parameters
        from sign in Equal.Expected("`=`", "A name has no spaces in it, and a function is written let f x y = ….")
        from body in Expressions.Value
        select new LetSyntax(opening.Span.To(body.Span), names, Lambda(names[0].Span.To(body.Span), parameters, body));

    private static Parser<StatementSyntax> Random(Token opening, List<NameSyntax> names) =>
        from indices in ListGrammar.List.Select(list => list as RangeSyntax ?? throw SyntaxErrors.NotIndices(names[0], list.Span)).OrNull()
        from sign in Sign(TokenKind.Tilde)
            .Expected("`~`", "Indices declare a list of random variables. For constants, write let xs = [1; 2; 3].")
        from distribution in Expressions.Expression.Expected("a distribution")
        select new RandomSyntax(opening.Span.To(distribution.Span), names, indices, distribution);
}
