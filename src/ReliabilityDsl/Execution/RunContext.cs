namespace ReliabilityDsl.Execution;

/// <summary>What a method needs from the run that it is part of.</summary>
internal sealed record RunContext
{
    public const long DefaultSeed = 1;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A sampling method that is cancelled returns its estimate so far; any other may throw.</summary>
    public CancellationToken Cancellation { get; init; }

    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>A point in standard normal space near the answer, from the same problem at a neighbouring value of a constant.</summary>
    public double[]? WarmStart { get; init; }

    /// <summary>Whether only β and pf are wanted, with no safeguards: the caller solves again in full where it matters.</summary>
    public bool IsTrial { get; init; }
}
