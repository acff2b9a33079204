using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>How to look for one design point.</summary>
internal sealed record SearchSettings
{
    public const int DefaultIterations = 500;

    /// <summary>Where to begin; the origin when null.</summary>
    public double[]? Start { get; init; }

    public int MaxIterations { get; init; } = DefaultIterations;

    /// <summary>
    /// How far the point may be from the surface, and from the surface's normal through the origin, as a fraction of max(1, β).
    /// When null it suits the limit state, and a search that rounding or noise stops just short of it is accepted.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether to test that the point is a minimum of distance, not a saddle. When null, unless the limit state is expensive.
    /// </summary>
    public bool? CheckMinimum { get; init; }

    /// <summary>Whether a search that finds no failure from its start goes on to scan rays in all directions.</summary>
    public bool ScanWidely { get; init; } = true;

    /// <summary>Whether to look inside the sphere of radius β, and to go on from any point there that has failed.</summary>
    public bool ScanInside { get; init; }

    /// <summary>The most work to spend on proving that nothing inside that sphere fails.</summary>
    public double ProofWork { get; init; } = BudgetPlan.MomentOfProof;

    /// <summary>Whether only β and pf will be read. It spares the check sample, and a system's design point and doubts.</summary>
    public bool WantsOnlyBeta { get; init; }

    /// <summary>Where a system keeps the design points of its modes, if it is to be solved many times over.</summary>
    public KnownSearches? Known { get; init; }

    public CancellationToken Cancellation { get; init; }
}
