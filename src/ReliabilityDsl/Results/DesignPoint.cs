namespace ReliabilityDsl.Results;

/// <summary>Why a search gave no design point.</summary>
internal enum SearchFailure
{
    None,

    /// <summary>G depends on no variable.</summary>
    NoVariables,

    /// <summary>G is undefined wherever it was tried, or its domain ends before it reaches zero.</summary>
    Undefined,

    /// <summary>G had the sign of the origin wherever it was tried.</summary>
    NoCrossing,

    /// <summary>G reaches zero and does not pass it.</summary>
    Touches,

    /// <summary>G changes sign through a pole, or through a jump that its graph does not show.</summary>
    Discontinuous,

    IterationLimit,

    /// <summary>The surface was reached, but no step along it led to a nearest point.</summary>
    Stalled,
}

/// <summary>What the boundary of the failure region is like at a design point.</summary>
internal enum SurfaceShape
{
    Smooth,

    /// <summary>Several smooth parts of the boundary meet there.</summary>
    Corner,

    /// <summary>G jumps across zero there.</summary>
    Jump,
}

/// <summary>The end of one search: a local minimum of |u| on the boundary of the failure region, or the reason why there is none.</summary>
internal sealed record DesignPoint
{
    public SearchFailure Failure { get; init; }

    public bool Converged => Failure == SearchFailure.None;

    /// <summary>u* = β·α; after a failure, where the search ended.</summary>
    public required double[] U { get; init; }

    /// <summary>The unit vector into the failure region.</summary>
    public double[] Alpha { get; init; } = [];

    /// <summary>∇G there; that of one side unless <see cref="Shape"/> is smooth.</summary>
    public double[] Gradient { get; init; } = [];

    /// <summary>±|u*|, negative where the origin fails; NaN after a failure.</summary>
    public double Beta { get; init; } = double.NaN;

    public SurfaceShape Shape { get; init; }

    /// <summary>Whether saddles and maxima of distance were ruled out.</summary>
    public bool IsCheckedMinimum { get; init; }

    /// <summary>Whether it is proved that no point of the surface is nearer.</summary>
    public bool IsNearest { get; init; }

    /// <summary>Whether the surface follows the sphere of radius β in some direction, so that its neighbours are as near.</summary>
    public bool FollowsSphere { get; init; }

    /// <summary>
    /// Whether the G that was searched is not the limit state as written, but another of the same sign that has a slope towards
    /// each way of failing. <see cref="Gradient"/>, <see cref="OriginValue"/> and <see cref="History"/> are then that G's.
    /// </summary>
    public bool IsOfRewrittenG { get; init; }

    /// <summary>G at the origin.</summary>
    public double OriginValue { get; init; }

    /// <summary>The nearest point at which the search found G undefined, if it did.</summary>
    public double[]? UndefinedAt { get; init; }

    public int Iterations { get; init; }

    /// <summary>At how many points G was evaluated, with or without its gradient.</summary>
    public long Evaluations { get; init; }

    /// <summary>The start, then the point after each iteration.</summary>
    public IReadOnlyList<Iterate> History { get; init; } = [];

    /// <summary>β once G at this point has risen a little. The point's own movement has no first-order effect: dβ = dG/|∇G|.</summary>
    public double BetaAfter(double rise) => Beta + (rise / Numerics.Vectors.Norm(Gradient));
}
