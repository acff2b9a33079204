using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External;

/// <summary>Doubts about a result that rests on runs of a program.</summary>
internal static class ExternalWarnings
{
    private static readonly Code Failed = new(
        "external-failed",
        "A run of an external model gave no number: the program ended with an error or ran out of time, or its output matched `failure` " +
        "or could not be read. Such a point is undefined, neither safe nor failed. Its folder is kept, with the program's output and the " +
        "reason in reldsl.failure, and it is tried again when the script is run again.");

    private static readonly Code Coarse = new(
        "external-format",
        "The format of a placeholder rounds its input by more than 1% of the range of its values, so the program did not see the values " +
        "that the analysis meant. Give the format more digits, or an exponent: {{I:12.5e}}.");

    private static readonly Code Fatal = new(
        "external-fatal",
        "A run ended with exit code 0 and gave a number, but printed what CalculiX, OpenSees, Abaqus, Nastran, Ansys or LS-DYNA print on " +
        "a fatal error. The number was used, and may be that of an earlier step. Look into the kept folder, and give `external` a " +
        "`failure` pattern: then that alone decides which runs have failed.");

    private static readonly Code Stale = new(
        "external-journal",
        "Values in the journal may not be those of the model as it is now: an earlier version wrote them, and did not record all that " +
        "matters; or a file that the command names changed during the runs. Delete the work folder to make the runs again.");

    public static ResultWarning FatalMessages(int runs, FatalMessage first, string workFolder) => Fatal.Warning(
        $"{Words.Count(runs, "run")} of the external model printed an error and still gave a value, which was used but may be from an " +
        $"earlier step. In {Path.Combine(workFolder, first.Folder)} it printed '{first.Line}'. To count such runs as failed, add " +
        $"failure = \"{first.Pattern}\".");

    public static ResultWarning Unverified(int runs, IEnumerable<string> unknowns, string workFolder) => Stale.Warning(
        $"This rests on {Words.Count(runs, "run")} that an earlier version of reldsl journalled. The journal does not show " +
        $"{Words.List(unknowns, "or")}. If in doubt, delete {workFolder} to make the runs again.");

    public static ResultWarning ChangedMeanwhile(string path, string workFolder) => Stale.Warning(
        $"{path}, which the command names, changed during the runs. If the program reads it, the values are of two models: delete " +
        $"{workFolder}. If the program writes it, name a file within the run's folder instead, or the journal cannot be used again.");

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
