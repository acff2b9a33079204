namespace ReliabilityDsl;

/// <summary>How to run a script.</summary>
public sealed partial record RunOptions
{
    /// <summary>
    /// New values for top-level constants, each written as in a script: <c>"55"</c>, <c>"12%"</c>, <c>"55&lt;in^2&gt;"</c>.
    /// A bare number takes the constant's own unit.
    /// </summary>
    public IReadOnlyDictionary<string, string> Overrides { get; init; } = new Dictionary<string, string>();

    /// <summary>The seed of every analysis, in place of those in the script.</summary>
    public long? Seed { get; init; }

    /// <summary>How many threads to use; all cores when null. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Told now and then, from any thread, how far a long analysis has come.</summary>
    public IProgress<RunProgress>? Progress { get; init; }
}
