namespace ReliabilityDsl;

/// <summary>Where the programs of external models run.</summary>
public enum ExecutorKind
{
    /// <summary>On this machine.</summary>
    Local,

    /// <summary>On a Slurm cluster, as job arrays.</summary>
    Slurm,
}
