namespace ReliabilityDsl;

/// <summary>Where the programs of external models run.</summary>
public enum ExecutorKind
{
    /// <summary>On this machine.</summary>
    Local,

    /// <summary>On a Slurm cluster, as job arrays.</summary>
    Slurm,
}

public sealed partial record RunOptions
{
    /// <summary>Whether the script may start programs, through <c>external</c>. Allow it only for a script that you trust.</summary>
    public bool AllowExec { get; init; }

    /// <summary>
    /// How many runs of external models may go on at once. When null: one for each core, or on a cluster as many as it will take.
    /// Results do not depend on it.
    /// </summary>
    public int? Jobs { get; init; }

    /// <summary>Where external models run.</summary>
    public ExecutorKind Executor { get; init; }

    /// <summary>Options for <c>sbatch</c>, such as <c>--partition=short</c>.</summary>
    public IReadOnlyList<string> SlurmOptions { get; init; } = [];

    /// <summary>
    /// The folder of the journal and of the runs' own folders. When null, <c>beam.runs</c> beside the script <c>beam.rel</c>.
    /// </summary>
    public string? WorkDirectory { get; init; }
}
