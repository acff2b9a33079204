using System.Globalization;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax.Tokens;

/// <summary>Text that is no token. Most of it is a habit from another language, so the hint gives this one's spelling.</summary>
internal static class TokenErrors
{
    private static readonly Code Character = new(
        "unexpected-character",
        "The sign has no meaning in a script. The operators are + - * / ^, the comparisons < <= > >= = <>, && || not, @ and |>. " +
        "Brackets are ( ) for grouping and calls, [ ] for lists, and { } for records.");

    private static readonly Code Comment = new(
        "comment-style", "A comment runs from // to the end of the line, or from (* to *). Neither # nor % starts one.");

    private static readonly Code OpenComment = new(
        "unclosed-comment", "A comment that starts with (* must end with *). Comments nest, so each (* inside it needs its own *).");

    private static readonly Code OpenString = new(
        "unclosed-string", "A string starts and ends with \" on one line. Inside it, \\\" is a quote and \\\\ is a backslash.");

    private static readonly Code Range =
        new("number-out-of-range", "Numbers are doubles: their size lies between 5e-324 and 1.8e308, or is 0.");

    private static readonly Code Unit = new(
        "unit-syntax",
        "A unit stands in angle brackets directly after a number: 38<ksi>, 2.5<kN/m^2>, 10<kN*m>, 1<1/yr>, 2<MPa*m^0.5>. " +
        "To give a unit to anything else, multiply by one of it: x * 1<m>.");

    public static ScriptException UnclosedComment(SourceSpan span) =>
        OpenComment.Error(span, "This comment is never closed.", "End it with *).");

    public static ScriptException UnclosedString(SourceSpan span) => OpenString.Error(
        span,
        "This string is not closed on its line.",
        span.Text.Contains("\\\"", StringComparison.Ordinal)
            ? "\\\" is a quote inside a string; in a path, write / for \\."
            : "End it with \".");

    public static ScriptException OutOfRange(SourceSpan span) =>
        Range.Error(span, $"{span.Excerpt} is outside the range of numbers, whose limits are 5e-324 and 1.8e308.");

    public static ScriptException MisplacedUnit(UnitSyntax unit, bool afterNumber) => Unit.Error(
        new(unit.Span.Source, unit.Span.Start - 1, unit.Span.Length + 2),
        "A unit stands directly after a number.",
        afterNumber ? "Remove the space before it." : $"Multiply by one of it: … * 1<{unit.Span.Text}>.");

    public static ScriptException GarbledUnit(SourceSpan span) =>
        Unit.Error(span, $"{span.Text} cannot be read as a unit.", "Join units with *, / and ^, as in <kN*m> or <kN/m^2>.");

    public static ScriptException Stray(SourceSpan span) => Explained(span).WithFix(span, OwnSpelling(span.Text));

    private static string? OwnSpelling(string sign) => sign switch
    {
        "#" or "%" => "//",
        ".*" or "./" or ".^" => sign[1..],
        "~=" => "<>",
        "=<" => "<=",
        ":=" => "=",
        "&" => "&&",
        "|" => "||",
        "—" => "-",
        _ => null,
    };

    private static ScriptException Explained(SourceSpan span) => span.Text switch
    {
        "#" => Comment.Error(span, "# does not start a comment.", "Write // instead. The only directive is #load."),
        "%" => Comment.Error(
            span, "% does not start a comment, and is no operator.", "Write // for a comment. A percentage is written 15%."),
        "/*" => Comment.Error(span, "/* does not start a comment.", "Write (* … *), or // for one line."),
        var sign => Character.Error(span, $"{Describe(sign)} has no meaning here.", HintFor(sign)),
    };

    private static string Describe(string sign) =>
        sign.Length == 1
            && char.GetUnicodeCategory(sign[0]) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.Surrogate
            ? string.Create(CultureInfo.InvariantCulture, $"The invisible character U+{(int)sign[0]:X4}")
            : $"`{sign}`";

    private static string? HintFor(string sign) => sign switch
    {
        ".*" or "./" or ".^" => $"Write {sign[1]} without the dot. For each item of a list, write [for x in xs -> …].",
        "~=" => "Write <> for 'not equal', and ~ alone to declare a random variable.",
        "=>" => "Write >= to compare, or fun x -> … for a function.",
        "=<" => "Write <=.",
        ":=" => "Write let name = value.",
        "&" => "Write && for 'and'.",
        "|" => "Write || for 'or', |> to pipe, and abs x for a magnitude.",
        "!" => "Write not for negation, and gamma(n + 1) for a factorial.",
        "'" or "‘" or "’" => "Strings take double quotes: \"text\".",
        ":" => "A range is [1..10], a function is let f x = …, a record is { b = 2 }, and a choice is if … then … else …. " +
            "Types are not written.",
        "?" => "Write if … then … else ….",
        "\\" => "For A \\ b, write linsolve(A, b). A statement goes on by itself after a trailing operator, or on a deeper-indented line.",
        "..." or "…" =>
            "A statement goes on by itself after a trailing operator, or on a line that is indented deeper. A range is [1..10].",
        "@" => "A function is written fun x -> …, and xs @ ys joins two lists.",
        "√" => "Write sqrt(…).",
        "°" or "º" or "˚" or "℃" or "℉" => "Write an angle as 30<deg>, and a temperature as 20<degC>.",
        "±" => "Declare a random variable: let X ~ Normal(mean = …, sd = …).",
        "—" => "Write - for a minus.",
        "\uFFFD" => "The file was damaged when it was converted from another encoding. Type the character again.",
        _ => null,
    };
}
