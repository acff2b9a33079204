namespace ReliabilityDsl.External;

/// <summary>How the programs of one run of a script are started.</summary>
internal sealed record ExternalSettings
{
    public bool AllowExec { get; init; }

    /// <summary>Whether the run may start no program at all, as in merging shards, so that permission can wait until one is.</summary>
    public bool MayNeedNoRun { get; init; }

    /// <summary>How many programs may run at once; null leaves it to the executor.</summary>
    public int? Jobs { get; init; }

    public ExecutorKind Executor { get; init; }

    public IReadOnlyList<string> SlurmOptions { get; init; } = [];

    /// <summary>The folder of the journal and the runs; beside the script when null.</summary>
    public string? WorkDirectory { get; init; }

    /// <summary>Which shard of a simulation this run is, if it is one.</summary>
    public int? Shard { get; init; }

    public IProgress<RunProgress>? Progress { get; init; }
}
