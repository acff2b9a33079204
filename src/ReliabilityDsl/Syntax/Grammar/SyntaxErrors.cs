using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>Tokens that do not fit the grammar.</summary>
internal static class SyntaxErrors
{
    private static readonly Code Syntax = new(
        "syntax",
        "The statement cannot be read from this point on. The statements are: let name = value; let X ~ distribution; corr(A, B) = " +
        "value; copula(A, B) = family; an analysis such as form g; print a, b; check condition; and #load \"file.rel\".");

    private static readonly Code Depth = new(
        "nesting-too-deep",
        $"Brackets, calls, powers and choices may nest {Limits.Nesting} deep. Name the inner parts with let. " +
        "A sum, a list or a chain of elif may be of any length.");

    private static readonly Code Local = new(
        "local-random-variable",
        "Random variables are declared at the top level, so that each has one name in the results. A function may " +
        "return a distribution: let steel m = LogNormal(mean = m, cov = 7%), and then let Fy ~ steel 355.");

    /// <summary>The likeliest cause of finding this token where <paramref name="expected"/> should be.</summary>
    public static ScriptException Unexpected(TokenInput at, string expected, string? hint = null)
    {
        var before = at.Peek(-1);
        var token = at.Token;
        if (at.AtCommaInNumber)
            return HabitErrors.DecimalComma(at);
        if (token.IsKeyword && (expected == "a name" || at.Peek(1).Kind is TokenKind.Equal or TokenKind.Tilde))
            return Syntax.Error(token.Span, $"`{token.Span.Text}` is a keyword, and cannot be used as a name.", "Choose another name.");
        if (at.Position > 0 && at.AtStatementOpening)
            return token.StartsLine ? LayoutErrors.Indented(token) : LayoutErrors.TwoStatements(token);
        if (token.Kind == TokenKind.Semicolon && expected.StartsWith("the end", StringComparison.Ordinal) && at.Peek(1).StartsValue)
            return at.Peek(1).StartsLine ? LayoutErrors.Indented(at.Peek(1)) : LayoutErrors.TwoStatements(at.Peek(1));
        if (token.Kind is TokenKind.End or TokenKind.Break)
            return Syntax.Error(before.Span, $"Expected {expected} after `{before.Span.Excerpt}`, but the line ends there.", hint);
        var after = at.Position > 0 && !before.EndsValue && before.Span.Length > 0 ? $" after `{before.Span.Text}`" : "";
        return Syntax.Error(token.Span, $"Expected {expected}{after}, but found `{token.Span.Excerpt}`.", hint ?? HintFor(at, expected));
    }

    public static ScriptException NoValue(SourceSpan span) => Syntax.Error(span, "Expected a value, but there is none.");

    public static ScriptException TooDeep(SourceSpan span) =>
        Depth.Error(span, $"This is nested too deeply: the limit is {Limits.Nesting} levels.", "Name the inner parts with let.");

    public static ScriptException LooseArguments(SourceSpan span) =>
        Syntax.Error(span, "These brackets hold a call's arguments, but stand apart from its name.", "Remove the space before them.");

    public static ScriptException NotIndices(NameSyntax name, SourceSpan span) =>
        Syntax.Error(span, "A list of random variables is declared with a range of indices.", $"Write let {name.Name}[1..n] ~ ….");

    public static ScriptException LocalVariable(SourceSpan span) =>
        Local.Error(span, "A random variable cannot be declared inside another definition.", "Move it to the top level, unindented.");

    private static string? HintFor(TokenInput at, string expected) => at.Token.Kind switch
    {
        TokenKind.Semicolon when expected.EndsWith("`)`", StringComparison.Ordinal) => "Arguments are separated by commas.",
        TokenKind.Comma when at.Peek(-1).EndsValue => "A list is written [a; b], and a pair (a, b).",
        TokenKind.DotDot => "A range stands in square brackets of its own: [1..10].",
        TokenKind.Tilde => "A random variable is declared as let X ~ Normal(…). Negation is written not.",
        TokenKind.For => "There are no loops. Build a list with [for i in 1..n -> …], and add it up with sum.",
        TokenKind.Arrow => "A function is written fun x -> ….",
        TokenKind.Then or TokenKind.Elif or TokenKind.Else when at.Peek(-1).EndsValue => "A choice is written if condition then a else b.",
        TokenKind.Equal when at.Position == 0 => "A formula is given a name: let g = R - S.",
        TokenKind.If or TokenKind.Not when at.Peek(-1).EndsValue => $"As an argument, {at.Token.Span.Text} … needs brackets round it.",
        _ when at.Token.IsOperator && at.Peek(-1).IsOperator => "Remove one of the two operators, or put a value between them.",
        _ => null,
    };
}
