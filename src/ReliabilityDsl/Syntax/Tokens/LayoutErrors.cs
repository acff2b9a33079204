using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Syntax.Tokens;

/// <summary>Brackets that do not match, and lines that are not where they belong.</summary>
internal static class LayoutErrors
{
    private static readonly Code Bracket = new(
        "unmatched-bracket", "Each ( needs its ), each [ its ] and each { its }, within the same statement.");

    private static readonly Code Lines = new(
        "layout",
        "There is one statement a line, aligned with the first. A statement goes on over lines that are indented deeper, inside " +
        "brackets, " +
        "after a trailing operator, and on a line that starts with |>. An indented body may hold local lets before its result.");

    public static ScriptException Unclosed(Token opening) =>
        Bracket.Error(opening.Span, $"This `{opening.Span.Text}` is never closed.", $"Add the missing `{opening.Partner}`.");

    public static ScriptException Unopened(Token closing) =>
        Bracket.Error(closing.Span, $"This `{closing.Span.Text}` closes nothing.", "Remove it, or add the bracket that it should close.");

    public static ScriptException Mismatched(Token opening, Token closing) => Bracket.Error(
        closing.Span, $"Expected `{opening.Partner}` here, but found `{closing.Span.Text}`.",
        null, new Label(opening.Span, "opened here"));

    public static ScriptException SignOrItem(Token sign) => Lines.Error(
        sign.Span,
        $"This `{sign.Span.Text}` could start a new item of the list, or continue the one above.",
        "For a new item, end the line above with `;`. To continue, move the sign to the end of the line above.");

    public static ScriptException LeadingOperator(Token sign) => Lines.Error(
        sign.Span,
        $"This line starts with `{sign.Span.Text}`, but is not part of the statement above.",
        "Indent it, or move the operator to the end of the line above.");

    public static ScriptException Indented(Token first) => Lines.Error(
        first.Span, "This line is indented, so it is read as part of the statement above.", "Align it with the other statements.");

    public static ScriptException TwoStatements(Token second) =>
        Lines.Error(second.Span, "A second statement starts on this line.", "Give each statement a line of its own.");

    public static ScriptException NoResult(LetSyntax last) => Lines.Error(
        last.Span,
        $"The body ends with the definition of {last.Names[0].Name}, and has no result.",
        "Add a last line, aligned with this `let`, that gives the value.");
}
