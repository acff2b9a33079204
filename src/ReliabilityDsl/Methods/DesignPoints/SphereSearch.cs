using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Proof;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Looks for a point across the surface that is nearer the origin than a design point. It first tries to prove that there is none;
/// where that takes too long, or G is no formula, it scans rays.
/// </summary>
internal sealed class SphereSearch(SearchState search)
{
    /// <summary>
    /// The proof is of a sphere smaller by this fraction of max(1, β), unless the search's tolerance is larger. The surface touches
    /// the sphere itself, and the cells needed beside that point grow as the gap shrinks.
    /// </summary>
    public const double ProofTolerance = 1e-4;

    // With work for fewer cells than this, only a plane could be proved, and that needs no proof.
    private const int FewestCells = 4;

    // With more variables than this, a proof that has not ended in this share of a moment seldom ends in the whole of it. The rest
    // goes only to ruling out a point that is more than slightly nearer, which takes far fewer cells.
    private const int FewVariables = 3;
    private const double QuickShare = 0.05;
    private const double SlightlyNearer = 0.3;

    private NearestPointProof? proof;
    private double clear;

    /// <summary>Whether the sphere last asked about was proved to hold no point across the surface.</summary>
    public bool IsProved { get; private set; }

    /// <summary>A point across the surface within this distance, if one is found.</summary>
    public double[]? FindInside(double radius) => TryProof(radius) ?? (IsProved ? null : RayScan.FindInside(search, radius, clear));

    /// <summary>The same by the proof alone.</summary>
    public double[]? TryProof(double radius)
    {
        var work = search.Settings.ProofWork;
        if (!search.Profile.LooksForOtherPoints || work < FewestCells * CellJudge.WorkOfOne(search.LimitState))
            return null;
        var inner = Math.Max(0, radius - (Math.Max(ProofTolerance, search.Tolerance) * Math.Max(1, radius)));
        proof ??= new NearestPointProof(search.LimitState, originFails: search.Side < 0, radius, search.Value);
        var cancellation = search.Settings.Cancellation;
        var isQuickLook = work <= BudgetPlan.MomentOfProof && search.Dimension > FewVariables;
        (IsProved, var nearer) = proof.Run(inner, isQuickLook ? QuickShare * work : work, cancellation);
        if (!isQuickLook || IsProved || nearer is not null)
            return nearer;
        var smaller = Math.Max(0, inner - SlightlyNearer);
        (var isClear, nearer) = proof.Run(smaller, work, cancellation);
        clear = isClear ? Math.Max(clear, smaller) : clear;
        return nearer;
    }
}
