using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Refusals of scripts that expand past a documented limit.</summary>
internal static class LimitErrors
{
    private static readonly Code TooLarge = new(
        "too-large",
        "Functions and lists are written out in full before anything is solved, and the script is past one of the limits on that: " +
        "the length of a list, the depth of calls, the number of variables or analyses, or the size of the whole. " +
        "The page on the language lists them.");

    public static ScriptException Past(SourceSpan span, string what, long limit, string unit, string? hint = null) =>
        TooLarge.Error(span, $"{what} would pass the limit of {Words.Count(limit)} {unit}.", hint);

    public static ScriptException StackIsFull(SourceSpan span) =>
        TooLarge.Error(span, "This is nested too deeply for a browser. It needs the command line.");

    public static ScriptException ListTooLong(SourceSpan span, double length) =>
        Past(span, double.IsFinite(length) ? $"This list, of {Words.Number(length)} items," : "This endless list",
            Limits.ListLength, "items");
}
