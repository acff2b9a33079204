using ReliabilityDsl.Compilation;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Values of the wrong kind, or outside their range.</summary>
internal static class ValueErrors
{
    private static readonly Code Kind = new(
        "wrong-kind",
        "A value of one kind stands where another is needed: a distribution for a number, a number for a condition, " +
        "a function that still lacks an argument. `let X ~ d` makes a random variable, while `let X = d` only names the distribution.");

    private static readonly Code Random = new(
        "not-constant",
        "This number shapes the script (a range, a filter, an option, a correlation, a check), so it must be known before sampling. " +
        "It may come from constants and from the results of earlier analyses, but not from random variables.");

    private static readonly Code Range =
        new("out-of-range", "A number or a list is of the right kind, but not one that this place can take.");

    private static readonly Code NotDefined = new(
        "undefined-number",
        "An operation on constants has no value, such as the square root or logarithm of a negative number, or 0/0. " +
        "All that is computed from it is undefined too: null in JSON, and false in a check.");

    private static readonly Code Skipped = new(
        "skipped", "The statement needs a number from an analysis that gave no answer, so it was left out, with all that depends on it.");

    private static readonly Code RangeOrder =
        new("range-order", "A range is `[from..step..to]`, as in F# and MATLAB; Python has the step last.");

    private static readonly Code Row = new(
        "doubtful-list",
        "Spaces do not part the items of a list, as they do in MATLAB, and a sign after a value always adds or subtracts. " +
        "So `[1 -2 -3]` is the one item -4. Write `[1; -2; -3]` for three items, or `[1 - 2 - 3]` for the sum.");

    private static readonly Code NoEffect = new(
        "no-effect",
        "A line that only computes a value does nothing. Often it was meant to continue the line above, " +
        "which it does only when indented deeper, inside brackets, or after a trailing operator.");

    public static ScriptException WrongKind(Argument found, string needed) =>
        Kind.Error(found.Span, $"{Capital(needed)} is needed here, but {Subject(found)} is {found.Value.Kind}.", KindHint(found, needed));

    public static ScriptException NoFields(Argument target, NameSyntax field) => Kind.Error(
        field.Span,
        $"Only records and results have fields, and `{target.Span.Excerpt}` is {target.Value.Kind}.",
        field.Name is "mean" or "sd" && target.Value is NumberValue or LawValue ? $"Write `{field.Name} {target.Span.Excerpt}`."
        : field.Name is "Length" or "length" && target.Value is ListValue ? $"Write `length {target.Span.Excerpt}`."
        : target.Value is ListValue { Items: [RecordValue, ..] }
            ? $"For each item's, write `[for x in {target.Span.Excerpt} -> x.{field.Name}]`."
        : target.Value is FunctionValue ? "Put the call in brackets: `(form g).beta`." : null);

    public static ScriptException UnlikeAlternatives(Argument whenTrue, Argument whenFalse, bool isByIndex) => Kind.Error(
        whenFalse.Span,
        (isByIndex ? "The index is random, so all the items" : "The condition is random, so both branches") +
        " must be numbers, conditions, distributions, or records or lists of these, all of one shape.",
        null,
        new(whenTrue.Span, whenTrue.Value.Kind),
        new(whenFalse.Span, whenFalse.Value.Kind));

    public static ScriptException NotConstant(Argument found, Node node) => Random.Error(
        found.Span,
        $"This must be known before sampling, but it depends on {Sources(node)}.",
        found.Value is ConditionValue ? $"For its probability, write `solve({found.Span.Excerpt})`." : null);

    public static ScriptException ContinuousIndex(Argument index) => Random.Error(
        index.Span,
        $"An index must be a constant or discrete, but this one depends on {Sources(index.AsNumber().Node)} continuously.",
        "Make it whole with `floor` or `round`, or read between the items with `interpolate`.");

    public static ScriptException RandomFilter(Argument test, Node margin) => Random.Error(
        test.Span,
        $"The length of a list must be known before sampling, but what `filter` keeps depends on {Sources(margin)}.",
        "Keep every item, and let `if` choose: `sum [for x in xs -> if x > 0 then x else 0]`. To count, add up `if … then 1 else 0`.");

    public static ScriptException UnlikeRecords(SourceSpan span, IEnumerable<string> needed, IEnumerable<string> found) => Kind.Error(
        span, $"A record with the fields {Words.List(needed, most: 20)} is needed here, but this has {Words.List(found, most: 20)}.");

    public static ScriptException NotANumber(Argument found) => NotDefined.Error(found.Span, $"{Capital(Subject(found))} is undefined.");

    public static Diagnostic Undefined(SourceSpan span, Op op, double[] operands) =>
        NotDefined.Caution(span, $"This is undefined: {UndefinedOperation.Describe(op, operands)}.");

    public static Diagnostic SkippedForLackOfAnswer(Argument found) =>
        Skipped.Caution(found.Span, $"This statement was left out: `{found.Span.Excerpt}` comes from an analysis that gave no answer.");

    public static Diagnostic StepLast(SourceSpan span) =>
        RangeOrder.Caution(span, "This range has only its first item.", "The step stands in the middle: `[from..step..to]`.");

    public static Diagnostic SpacedRow(SourceSpan span) => Row.Caution(
        span, $"`{span.Excerpt}` is one item, a sum.", "Part items with `;`. If the sum is meant, put a space after each sign too.");

    public static ScriptException OutOfRange(SourceSpan span, string message, string? hint = null) => Range.Error(span, message, hint);

    public static ScriptException IndexOutside(SourceSpan span, long index, ListValue list) => Range.Error(
        span,
        list.Items.Count == 0 ? $"There is no item {Words.Count(index)}: the list is empty."
        : $"There is no item {Words.Count(index)}: the list runs from {Words.Count(list.FirstIndex)} to " +
            $"{Words.Count(list.FirstIndex + list.Items.Count - 1)}.",
        index == 0 && list.FirstIndex == 1 ? "Lists count from 1." : null);

    public static ScriptException UnequalLengths(Argument left, Argument right) => Range.Error(
        right.Span,
        "These lists are combined item by item, so they must be of one length.",
        null,
        new(left.Span, Words.Count(left.AsItems().Count, "item")),
        new(right.Span, Words.Count(right.AsItems().Count, "item")));

    public static ScriptException Unused(Argument found) => NoEffect.Error(
        found.Span,
        $"This line gives {found.Value.Kind}, and nothing is done with it.",
        found.Value is FunctionValue ? KindHint(found, "")
        : found.Value is ConditionValue ? "Test it with `check`, find its probability with `solve`, or start a definition with `let`."
        : "Name it with `let`, show it with `print`, or analyse it with `solve`.");

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static string Subject(Argument found) => found.Span.Length > 0 ? $"`{found.Span.Excerpt}`" : "this";

    private static string Sources(Node node) =>
        StandardSpace.NamedIn([node]).OrderBy(variable => variable.Order).Select(variable => variable.Name).ToList() is { Count: > 0 } names
            ? $"the random variable{(names.Count == 1 ? "" : "s")} {Words.List(names, most: 5)}"
            : "a value that is computed only during an analysis";

    private static string? KindHint(Argument found, string needed) => (found.Value, needed) switch
    {
        (LawValue { Name: { } name }, _) => $"To make a random variable, write `let {name} ~ …`, with `~` for `=`.",
        (LawValue, _) => "Make a random variable of it first: `let X ~ …`.",
        (BuiltinValue { Builtin.Family: { } family }, _) => $"Give its parameters: {family.Usage}.",
        (BuiltinValue { Given.Count: 0, Builtin: var builtin }, _) =>
            $"If it is a quantity of yours, define it above with `let`. The built-in is called as `{builtin.Signature}`" +
            (builtin.Parameters is ["x"] ? $", and a negative argument needs the brackets: `{builtin.Name}(-x)`." : "."),
        (BuiltinValue { Builtin: var builtin }, _) => $"It still lacks an argument: `{builtin.Signature}`.",
        (FunctionValue function, _) =>
            $"It takes {Words.List(function.Parameters)}, and has been given {Words.Count(function.Given.Count, "argument")}. " +
            "A negative argument needs brackets: `f (-x)`.",
        (RecordValue record, _) => $"Read one of its fields, such as `.{record.Names[0]}`.",
        (ResultValue, _) => "Read one of its fields, such as `.beta` or `.pf`.",
        (ListValue { IsTuple: true, Items: [NumberValue { Node.IsConstant: true }, NumberValue { Node.IsConstant: true }] }, "a number") =>
            "If the comma is a decimal comma, write a point.",
        (ListValue, "a limit state or a condition") => "Combine the list with `series` or `parallel`, or analyse each with `map`.",
        (ListValue, "a number") => "Pick an item, as in `xs[1]`, or combine them with `sum`, `min` or `max`.",
        (NumberValue { Node.IsConstant: false }, "a distribution or a random variable") =>
            $"For the mean, sd and quantiles of a random quantity, write `simulate({found.Span.Excerpt})`.",
        (ConditionValue, "a number") => "Write `if … then 1 else 0`.",
        (NumberValue, "a condition") => "Compare it with something, as in `g < 0`.",
        _ => null,
    };
}
