namespace ReliabilityDsl;

public sealed partial record RunOptions
{
    /// <summary>Makes the run one shard of its simulations, or the merging of all.</summary>
    internal Running.Sharding.ShardedRun? Shards { get; init; }
}
