using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Analyses;

/// <summary>The ways in which the options of an analysis can be wrong.</summary>
internal static class OptionErrors
{
    private static readonly Code Invalid = new(
        "invalid-option",
        "An analysis lacks an option that it needs, has two that exclude each other, or has one outside its range. " +
        "`reldsl help` with the name of the analysis lists its options.");

    public static ScriptException Wrong(SourceSpan span, string message, string? hint = null) => Invalid.Error(span, message, hint);
}
