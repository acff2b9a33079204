using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running.Sharding;

/// <summary>Runs the script that a whole set of shards came from, with their counts in place of its simulations.</summary>
internal sealed class ShardMerge : ShardedRun
{
    private readonly string firstPath;
    private readonly ShardFile first;
    private readonly Tally[] totals;
    private int next;

    /// <summary>Throws a script error unless the files are each shard of one run, once.</summary>
    public ShardMerge(IReadOnlyList<string> paths)
    {
        Paths = paths;
        firstPath = paths[0];
        first = ShardFile.Read(paths[0]);
        totals = Array.ConvertAll(first.Simulations, _ => Tally.Empty);
        var seen = new Dictionary<int, string>();
        foreach (var path in paths)
        {
            var shard = seen.Count == 0 ? first : ShardFile.Read(path);
            if (Difference(first, shard) is { } difference)
                throw ShardErrors.Mismatched(path, firstPath, difference);
            if (!seen.TryAdd(shard.Shard, path))
                throw ShardErrors.Duplicated(path, seen[shard.Shard], shard.Shard);
            for (var i = 0; i < totals.Length; i++)
                totals[i] = totals[i].Plus(shard.Simulations[i].ToTally());
        }

        if (seen.Count < first.Of)
            throw ShardErrors.Missing([.. Enumerable.Range(1, first.Of).Except(seen.Keys)], first.Of);
        if (!totals.Select(total => total.Samples).SequenceEqual(first.Simulations.Select(simulation => simulation.Planned)))
            throw ShardErrors.Damaged();
    }

    public IReadOnlyList<string> Paths { get; }

    /// <summary>Files that the script reads are looked for where they were, or beside the shards if that folder is gone.</summary>
    public RunRecord Run(RunOptions options, CancellationToken cancellation)
    {
        var beside = Path.GetDirectoryName(Path.GetFullPath(firstPath));
        var folder = Directory.Exists(first.ScriptFolder) ? first.ScriptFolder : beside;
        var values = first.SetFile is null || File.Exists(first.SetFile)
            ? first.SetFile
            : Path.Join(beside, Path.GetFileName(first.SetFile));
        var merging = options with { Overrides = first.Set, SetFile = values, Seed = first.Seed, Shards = this };
        return ScriptRunner.Run(loader => loader.AddText(first.Script, first.ScriptName, folder), merging, solve: true, cancellation);
    }

    public override RunRecord Finish(RunRecord run) => run.HasErrors || DigestsOfOtherFiles(run).SequenceEqual(first.Files)
        ? run
        : run with { Output = [], Diagnostics = [ShardErrors.Changed(default).Diagnostic] };

    protected override McsResult Simulate(Problem problem, McsSettings settings, SourceSpan span, RunContext context)
    {
        if (next == totals.Length || first.Simulations[next].Line != span.Line)
            throw ShardErrors.RestsOnAnother(span);
        var stored = first.Simulations[next];
        return stored.Seed == settings.Seed && stored.Planned == settings.Limit(problem) && AreAlike(stored.Probe, Probe(problem))
            ? MonteCarlo.Result(problem, settings, totals[next++])
            : throw ShardErrors.Changed(span);
    }

    private static string? Difference(ShardFile a, ShardFile b) =>
        a.Script != b.Script ? "it is from another script"
        : a.Set.Count != b.Set.Count || a.Set.Except(b.Set).Any() ? "it was run with another --set"
        : !a.Files.SequenceEqual(b.Files) ? (a.SetFile ?? b.SetFile) is null
            ? "a file that the script reads was different"
            : "the file of --set-file, or one that the script reads, was different"
        : a.OutsideFiles is { } mine && b.OutsideFiles?.SequenceEqual(mine) == false ? "a file that the command names was different"
        : a.Reldsl != b.Reldsl ? "it is from another version of reldsl"
        : a.Of != b.Of ? $"it is one of {Words.Count(b.Of)}, not of {Words.Count(a.Of)}"
        : a.Simulations.Length != b.Simulations.Length ? "it has other simulations"
        : a.Seed != b.Seed || a.Simulations.Zip(b.Simulations).Any(pair => pair.First.Seed != pair.Second.Seed) ? "it has another seed"
        : a.Simulations.Zip(b.Simulations).Any(pair => !AreAlike(pair.First.Probe, pair.Second.Probe)) ? "it has another limit state"
        : null;

    // Machines may differ in the last bits of a logarithm.
    private static bool AreAlike(double?[] a, double?[] b) =>
        a.Length == b.Length && a.Zip(b).All(pair => pair.First == pair.Second || Math.Abs((pair.First / pair.Second) - 1 ?? 1) < 1e-6);
}
