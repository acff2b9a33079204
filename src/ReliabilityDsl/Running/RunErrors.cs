using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running;

/// <summary>Turns whatever stopped a statement into a diagnostic, so that no caller meets a stack trace.</summary>
internal static class RunErrors
{
    public static readonly Code Internal = new(
        "internal-error",
        "reldsl itself, or code in a plug-in, failed in a way that it should not have. The script may well be right. " +
        "Please report it with the script.");

    private static readonly Code Memory =
        new("out-of-memory", "The analysis needs more memory than there is. Use fewer variables or samples.");

    private static readonly Code FileFailure = new("file-error", "A file could not be read or written while an analysis was running.");

    public static Diagnostic From(Exception failure, SourceSpan statement) => failure switch
    {
        AggregateException { InnerException: { } inner } => From(inner, statement),
        TypeInitializationException { InnerException: { } inner } => From(inner, statement),
        ScriptException error => error.Diagnostic,
        DistributionException reason => DistributionErrors.Wrong(statement, reason.Message, reason.Hint).Diagnostic,
        OutOfMemoryException => Memory.Error(statement, "There is not enough memory for this.").Diagnostic,
        IOException or UnauthorizedAccessException => FileFailure.Error(statement, failure.Message).Diagnostic,
        _ => Internal.Error(
            statement,
            $"This statement failed unexpectedly in {failure.TargetSite?.DeclaringType?.Name}.{failure.TargetSite?.Name}: " +
            $"{failure.Message}",
            "That is a fault in reldsl or a plug-in, not in the script.").Diagnostic,
    };
}
