using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External;

/// <summary>The ways in which a call of <c>external</c> can be wrong.</summary>
internal static class ExternalErrors
{
    private static readonly Code Forbidden = new(
        "exec-not-allowed",
        "A script that calls `external` starts programs, which can do anything that you can. So it runs only with --allow-exec " +
        "(RunOptions.AllowExec in the library). Read the command and its templates first. `reldsl check` needs no permission and starts " +
        "nothing.");

    private static readonly Code Invalid = new(
        "external-call",
        "A call of `external` does not describe a model that can be run: a file is missing, a placeholder has no input or an input no " +
        "placeholder, a format or the pattern cannot be read, or the output lies outside the run's folder.");

    private static readonly Code Unrunnable = new(
        "external-start",
        "No run of an external model could be made: the program is not there, the work folder cannot be written, its journal is from a " +
        "later version, or Slurm refused the job; or the one run that a constant needed has failed. " +
        "Runs that had finished are in the journal.");

    private static readonly Code Dimensioned = new(
        "external-units",
        "A program knows nothing of the script's units. An input with a unit is written in SI (m, kg, s, N, Pa). Dividing it by a unit, " +
        "as in E / 1<MPa>, says what the deck expects. The output is a plain number: multiply it by its unit.");

    private static readonly Code Misread = new(
        "external-misread",
        "The program may not get what the script means. CalculiX and Abaqus read 20 characters of a number, so a longer one loses its " +
        "exponent. Nastran takes a number without a point for an integer. In a path from Windows, \\t and \\n are a tab and a new line.");

    public static Diagnostic MayBeMisread(SourceSpan span, string message, string hint) => Misread.Caution(span, message, hint);

    public static ScriptException NotAllowed(SourceSpan span, string program) =>
        Forbidden.Error(span, $"This script would start the program '{program}'.", "If you trust the script, run it with --allow-exec.");

    public static ScriptException NeedsCommandLine(SourceSpan span) => Forbidden.Error(
        span,
        "`external` starts a program, which a browser cannot do. It needs the command line.",
        "Save the script, and run it with `reldsl run --allow-exec`.");

    public static ScriptException Wrong(SourceSpan span, string message, string? hint = null) => Invalid.Error(span, message, hint);

    public static ScriptException CannotRun(SourceSpan span, string program, string reason) =>
        Unrunnable.Error(span, $"'{program}' could not be run. {reason}");

    public static ScriptException NoValue(SourceSpan span, RunFailure failure) => Unrunnable.Error(
        span,
        $"The external model gave no value: {failure.Reason}.",
        failure.Folder is null ? null : $"Its folder is kept: {failure.Folder}");

    public static Diagnostic WrittenInSI(SourceSpan span, string input, string unit) =>
        Dimensioned.Caution(span, $"The input '{input}' has a unit, and is written into the deck in SI.",
            $"Say which unit the deck expects by dividing by it: / 1<{unit}>.");
}
