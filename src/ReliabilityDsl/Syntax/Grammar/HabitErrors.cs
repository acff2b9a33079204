using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>Habits from paper, spreadsheets and other languages: how each is recognised, and what to write instead.</summary>
internal static class HabitErrors
{
    private static readonly Code Operator = new(
        "missing-operator",
        "Two values stand side by side. A product needs its sign: 2 * x, (a + b) * (c + d). Conditions are joined by && and ||.");

    private static readonly Code Comma = new(
        "decimal-comma",
        "Numbers take a decimal point in every locale: 38.5. A comma separates " +
        "arguments and items. Thousands may be set apart by _: 1_200.");

    private static readonly Code Separators = new(
        "mixed-separators",
        "A list separates its items by ; (or line ends) or by commas, never both, since [1,5; 2,5] " +
        "would be a silent misreading. A matrix is a list of rows: [[1; 0.2]; [0.2; 1]].");

    private static readonly Code Let = new(
        "missing-let", "A definition starts with let: let a = 3, let f x = 2 * x, let X ~ Normal(0, 1). A name keeps its value for good.");

    private static readonly Code Recursion = new(
        "let-modifier", "There is no recursion and no assignment, so that every script ends. Use a comprehension, sum, product or fold.");

    /// <summary>Whether the name here is the <c>and</c> or <c>or</c> of another language, between two values.</summary>
    public static bool IsOperatorWord(TokenInput at) => at.Token.Word is "and" or "or" && at.Peek(1).StartsValue;

    /// <summary>Whether the number here is the tail of 1,05 or 1,000: no one writes an item with a leading zero.</summary>
    public static bool IsGroupOfDigits(TokenInput at) =>
        at.Peek(-1).Kind == TokenKind.Comma && at.Moved(-1).AtCommaInNumber && at.Token.Span.Text is ['0', >= '0' and <= '9', ..];

    public static bool IsModifier(TokenInput at) => at.Token.Word is "rec" or "mutable" && at.Peek(1).Kind == TokenKind.Name;

    public static ScriptException Modifier(Token word) => Recursion.Error(
        word.Span,
        word.Word == "rec" ? "There is no recursion: a function cannot call itself." : "Nothing is mutable: a name keeps its value.",
        "Repeat with [for i in 1..n -> …], sum, product or fold.");

    public static ScriptException MissingLet(Token name, bool random) => Let.Error(
        name.Span, "A definition starts with `let`.", $"Write let {name.Span.Excerpt} {(random ? '~' : '=')} ….")
        .WithFix(name.Span.Before, "let ");

    public static ScriptException DecimalComma(TokenInput comma)
    {
        var whole = comma.Peek(-1).Span;
        var part = comma.Peek(1).Span;
        var thousands = whole.Text != "0" && part.Text.TakeWhile(char.IsAsciiDigit).Count() == 3;
        var point = $"{whole.Excerpt}.{part.Excerpt}";
        var joined = whole.Excerpt + part.Excerpt;
        return Comma.Error(
            whole.To(part),
            $"{whole.To(part).Excerpt} looks like a number with a decimal comma{(thousands ? " or a thousands separator" : "")}.",
            !thousands ? $"Write {point}, with a decimal point."
            : part.Text.Contains('.') ? $"Write {joined}."
            : $"Write {point} with a decimal point, or {joined} for thousands.")
            .WithFix(whole.To(part), part.Text.Contains('.') ? null : $"{whole.Text}.{part.Text}")
            .WithFix(whole.To(part), thousands ? whole.Text + part.Text : null);
    }

    public static ScriptException MixedSeparators(TokenInput comma) => comma.AtCommaInNumber
        ? DecimalComma(comma)
        : Separators.Error(
            comma.Token.Span,
            "This list separates some items by commas, and others by `;` or a line end.",
            "Use one kind throughout. A pair needs its brackets, [(a, 1); (b, 2)], and a matrix its rows, [[1; 0]; [0; 1]].");

    public static ScriptException MissingTimes(SourceSpan left, SourceSpan right) =>
        Operator.Error(right, $"An operator is missing after {left.Excerpt}.", $"To multiply, write {left.Excerpt} * {right.Excerpt}.")
            .WithFix(right.Before, " * ");

    /// <summary>A value follows one that cannot be applied to it.</summary>
    public static ScriptException Adjacent(SourceSpan left, TokenInput next)
    {
        var before = next.Peek(-1);
        var token = next.Token;
        if (IsOperatorWord(next))
        {
            var sign = token.Word == "and" ? "&&" : "||";
            return Operator.Error(token.Span, $"`{token.Word}` is not an operator.", $"Write {sign}.").WithFix(token.Span, sign);
        }

        if (token.Word is not null && next.Peek(1).Kind == TokenKind.Equal && !token.Touches && next.Depth > 1)
        {
            return Operator.Error(token.Span, $"A comma is missing before {token.Word}.", "Arguments are separated by commas.")
                .WithFix(before.Span.After, ",");
        }

        if (token.StartsLine && (next.Depth == 1 || next.AtStatementOpening))
            return LayoutErrors.Indented(token);
        var message = $"An operator is missing between {left.Excerpt} and {token.Span.Excerpt}.";
        var error = Operator.Error(token.Span, message, (before.Atom, token.Atom) switch
        {
            (StringSyntax, _) or (_, StringSyntax) => "Separate the values with a comma.",
            (NumberSyntax, _) when before.Span.Text[^1] == '%' =>
                "To multiply, write *. A comment starts with //, and a remainder is mod(a, b).",
            (NumberSyntax, NumberSyntax) =>
                "A number has one decimal point and no spaces (1_200.5), and a list's items are separated by `;`.",
            (_, NumberSyntax) when token.Span.Text[0] == '.' => "An item of a list is written xs[1], counting from 1.",
            (NumberSyntax { Unit: null }, NameSyntax name) =>
                $"To multiply, write {left.Excerpt} * {name.Name}. A unit is written {left.Excerpt}<{name.Name}>.",
            _ => "To multiply, write * between them.",
        });
        if (before.Atom is not NumberSyntax { Unit: null, IsPercentage: false } || token.Word is not { } word)
            return error;
        var pair = before.Span.To(token.Span);
        return error.WithFix(pair, Units.UnitCatalog.Find(word) is null ? null : $"{before.Span.Text}<{word}>")
            .WithFix(pair, $"{before.Span.Text} * {word}");
    }
}
