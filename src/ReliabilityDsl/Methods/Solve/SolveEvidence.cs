using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>How a surrogate stood up to the checks on the model itself.</summary>
internal enum SurrogateCheck
{
    /// <summary>The answer is not a surrogate's.</summary>
    None,
    Passed,
    TooFewFreshPoints,
    FreshPointsOnWrongSide,
    NoDesignPointSearch,
    MissedDesignPoint,
}

/// <summary>All that the verdict of <c>solve</c> depends on, as plain data. The default is no evidence at all.</summary>
internal sealed record SolveEvidence
{
    /// <summary>Whether there is a pf whose error can be believed.</summary>
    public bool HasAnswer { get; init; }

    /// <summary>Whether all of space was proved safe or failed, or else sampled plainly to the c.o.v., which has no blind spot.</summary>
    public bool IsExhaustive { get; init; }

    /// <summary>Whether the estimate lies outside the proved bounds.</summary>
    public bool IsOutsideBounds { get; init; }

    /// <summary>The other methods that found the same, each as it is quoted in a sentence.</summary>
    public IReadOnlyList<string> Agreeing { get; init; } = [];

    /// <summary>Those that differ in a way that a region missed by them cannot explain.</summary>
    public IReadOnlyList<string> Disagreeing { get; init; } = [];

    public SurrogateCheck Surrogate { get; init; }

    /// <summary>Whether the density that stands in for a posterior was seen to under-weight part of the event.</summary>
    public bool MissesPosterior { get; init; }

    /// <summary>For a conditional pf, what bears out each of the two probabilities that it is the ratio of.</summary>
    public IReadOnlyList<SolveEvidence> Terms { get; init; } = [];

    /// <summary>What the distributions say of the parts of them that the answer rests on.</summary>
    public IReadOnlyList<ResultWarning> Cautions { get; init; } = [];
}

/// <summary>An answer that has no verdict yet, and the evidence for it.</summary>
internal sealed record UnjudgedAnswer(SolveResult Result, SolveEvidence Evidence)
{
    /// <summary>Weighted samples of failure, where any were taken.</summary>
    public IReadOnlyList<WeightedPoint> Failures { get; init; } = [];
}
