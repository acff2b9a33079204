using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Calls of what is no function, or with the wrong arguments.</summary>
internal static class CallErrors
{
    private const string UsePoint = "If the comma is a decimal comma, write a point";

    private static readonly Code NotCallable = new(
        "not-a-function",
        "Two values side by side are a call, as in `sqrt x`, and the first is no function. Multiplication always needs its `*`.");

    private static readonly Code Arguments = new(
        "wrong-arguments",
        "A call has too many arguments, lacks one, or names one that the function does not have. " +
        "`reldsl help` with the name of a built-in shows how to call it.");

    public static ScriptException NotAFunction(Argument target, SourceSpan argument, ScriptContext script)
    {
        var name = target.Span.Excerpt;
        var operand = argument.Excerpt;
        var hint = target.Syntax is NameSyntax && script.Builtins.Find(name) is { IsConstant: false }
                ? $"The script's own `{name}` hides the built-in function of that name."
            : argument.Length == 0 ? null
            : argument.Line > target.Span.Line
                ? "The next line is indented, so it continues this one. Align it, or put an operator between."
            : target.Value is ListValue ? $"For an item, write `{name}[{operand}]`."
            : target.Syntax is NumberSyntax && UnitCatalog.Find(operand) is not null
                ? $"Is a `*` missing? For a unit, write `{name}<{operand}>`."
            : target.Value is NumberValue
                ? $"Is a `*` missing: `{name} * {(operand.All(char.IsLetterOrDigit) ? operand : $"({operand})")}`?"
            : null;
        return NotCallable.Error(target.Span, $"`{name}` is {target.Value.Kind}, and cannot be called like a function.", hint);
    }

    public static ScriptException TooManyArguments(FunctionValue function, Argument surplus, Argument? before)
    {
        var builtin = (function as BuiltinValue)?.Builtin;
        var hint = before is { } previous && IsDecimalComma(previous, surplus) ? UsePoint + "."
            : surplus.Span.Line > before?.Span.Line && surplus.Syntax is NameSyntax
                ? "If this line is a statement of its own, align it with the others."
            : builtin is { Options.Count: > 0 } ? $"Its other arguments are named: `{builtin.Signature}`."
            : before is { Value: FunctionValue } inner
                ? $"A call inside a call needs brackets: `({inner.Span.Excerpt} {surplus.Span.Excerpt})`."
            : null;
        return Arguments.Error(
            surplus.Span, $"{Title(function)} takes {Words.Count(function.Parameters.Count, "argument")}, and this is one more.", hint);
    }

    public static ScriptException UnknownArgument(FunctionValue function, NameSyntax name)
    {
        var builtin = (function as BuiltinValue)?.Builtin;
        IReadOnlyList<string> known = builtin is { Options.Count: > 0 } ? builtin.Options : function.Parameters;
        var nearest = Spelling.Nearest(name.Name, known) is { } match ? $"Did you mean `{match}`? " : "";
        var all = builtin is { Options.Count: > 0 } ? $"It takes {Words.List(known)}."
            : $"It takes {(known.Count == 0 ? "none" : Words.List(known))}. For a comparison, write `==`.";
        var comparison = builtin?.Analysis is not null && nearest.Length == 0 ? " For a comparison, write `==`." : "";
        return Arguments.Error(name.Span, $"{Title(function)} has no argument named `{name.Name}`.", nearest + all + comparison)
            .WithFix(name.Span, Spelling.Nearest(name.Name, known));
    }

    public static ScriptException GivenTwice(NameSyntax name) => Arguments.Error(name.Span, $"`{name.Name}` is given twice.");

    public static ScriptException Missing(Invocation call, string option) =>
        Arguments.Error(call.Span, $"`{call.Builtin.Name}` needs `{option} = …`.", $"It is called as `{call.Builtin.Signature}`.");

    public static ScriptException Wrong(SourceSpan span, string message, string? hint = null) => Arguments.Error(span, message, hint);

    /// <summary>Whether two arguments are whole numbers with only a comma between them, as in <c>38,5</c>.</summary>
    public static bool IsDecimalComma(Argument first, Argument second) =>
        second.Syntax is NumberSyntax && first.Span.Source is { } source && source == second.Span.Source && first.Span.Length > 0
        && second.Span.Start == first.Span.End + 1 && source.Text[first.Span.End] == ','
        && char.IsAsciiDigit(source.Text[first.Span.End - 1]);

    public static ScriptException DecimalComma(Argument first, Argument second) => Arguments.Error(
        first.Span.To(second.Span),
        $"`{first.Span.To(second.Span).Excerpt}` is read as two arguments.",
        $"{UsePoint}: `{first.Span.Excerpt}.{second.Span.Excerpt}`.")
        .WithFix(first.Span.After with { Length = 1 }, ".");

    private static string Title(FunctionValue function) =>
        ((function as BuiltinValue)?.Builtin.Name ?? function.Name) is { } name ? $"`{name}`" : "This function";
}
