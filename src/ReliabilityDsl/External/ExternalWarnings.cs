using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External;

/// <summary>Doubts about a result that rests on runs of a program.</summary>
internal static class ExternalWarnings
{
    private static readonly Code Failed = new(
        "external-failed",
        "A run of an external model gave no number: the program ended with an error or ran out of time, or its output could not be read. " +
        "Such a point is undefined, neither safe nor failed. Its folder is kept, with the program's output and the reason in " +
        "reldsl.failure, and it is tried again when the script is run again.");

    private static readonly Code Coarse = new(
        "external-format",
        "The format of a placeholder rounds its input by more than 1% of the range of its values, so the program did not see the values " +
        "that the analysis meant. Give the format more digits, or an exponent: {{I:12.5e}}.");

    public static ResultWarning FailedRuns(IReadOnlyList<RunFailure> failures, long runs)
    {
        var folders = failures.Select(failure => failure.Folder).OfType<string>().ToList();
        var first = failures.FirstOrDefault(failure => failure.Folder is not null) ?? failures[0];
        var where = first.Folder is null ? "At one point" : $"In {first.Folder}, which is kept,";
        var others = folders.Count > 1
            ? $" Kept beside it: {Words.List(folders.Skip(1).Select(folder => Path.GetFileName(folder)), most: 4)}."
            : "";
        var unstarted = folders.Count > 0 && folders.Count < failures.Count
            ? $" {Words.Count(failures.Count - folders.Count)} of them were not started."
            : "";
        return Failed.Warning(
            $"{Words.Count(failures.Count)} of {Words.Count(runs, "run")} of the external model gave no value, which counts as neither " +
            $"safe nor failed. {where} {first.Reason}.{others}{unstarted}");
    }

    public static ResultWarning CoarseFormat(string placeholder, double error) =>
        Coarse.Warning(
            $"{{{{{placeholder}}}}} rounds its input by up to {Words.Number(error, 2)}, which is too much for its values. Give it more " +
            "digits.");
}
