using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running.Sharding;

/// <summary>The ways in which shards cannot be made, or cannot be merged.</summary>
internal static class ShardErrors
{
    private static readonly Code Unshardable = new(
        "shard-script",
        "--shard shares out the script's own calls of `mcs`. Each must have a fixed number of samples and the random sampler, and none " +
        "may depend on the result of another.");

    private static readonly Code Unreadable = new(
        "shard-file",
        "`reldsl merge` takes the files that `reldsl run --shard` wrote, whole and in a version of the format that it knows.");

    private static readonly Code Mismatch = new(
        "shard-mismatch",
        "Shards can be merged only if each is there once, and all come from the same script, files, --set, seed and version of reldsl. " +
        "Anything else would give a wrong pf with a narrow interval.");

    private static readonly Code Incomplete = new(
        "shard-missing",
        "Some shards of the run were not given to `reldsl merge`. Run just those again: each gives the same counts every time.");

    public static ScriptException CannotShard(SourceSpan span, string message, string? hint = null) =>
        Unshardable.Error(span, message, hint);

    public static ScriptException NoSimulation() => Unshardable.Error(default, "The script has no call of `mcs` of its own to share out.");

    public static ScriptException RestsOnAnother(SourceSpan span) => Unshardable.Error(
        span, "This simulation rests on a result that a shard does not have.",
        "Run it apart, with that number written in or given by --set.");

    public static ScriptException NotAShard(string path) => Unreadable.Error(default, $"{path} is not a shard, or is damaged.");

    public static ScriptException OtherVersion(string path, int version) => Unreadable.Error(
        default,
        $"{path} has version {Words.Count(version)} of the format, and this reldsl reads version {Words.Count(ShardFile.CurrentVersion)}.");

    public static ScriptException Damaged() =>
        Unreadable.Error(default, "The shards' samples do not add up to those of the script, so one is damaged.");

    public static ScriptException Mismatched(string path, string other, string difference) =>
        Mismatch.Error(default, $"{path} cannot be merged with {other}: {difference}.");

    public static ScriptException Duplicated(string path, string other, int shard) =>
        Mismatch.Error(default, $"Shard {Words.Count(shard)} is duplicated: it is in {other} and in {path}.");

    public static ScriptException Changed(SourceSpan span) => Mismatch.Error(
        span, "The model is no longer the one that the shards sampled.", "A file that the script reads, or a plug-in, has changed since.");

    /// <summary>Names them as <c>sbatch --array</c> takes them.</summary>
    public static ScriptException Missing(IReadOnlyList<int> shards, int of)
    {
        var ranges = shards.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
            .Select(run => string.Join('-', new[] { run.First(), run.Last() }.Distinct()));
        return Incomplete.Error(
            default,
            $"{Words.Count(shards.Count)} of {Words.Count(of, "shard")} {(shards.Count == 1 ? "is" : "are")} missing: " +
            $"{string.Join(',', ranges)}.");
    }
}
