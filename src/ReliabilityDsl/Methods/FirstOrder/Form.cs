using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>
/// The first-order reliability method (FORM). The design point u* is the point of G(u) = 0 nearest the origin of standard normal
/// space; β is its distance, and pf ≈ Φ(−β).
/// </summary>
/// <remarks>
/// u* is found by repeating the Hasofer–Lind–Rackwitz–Fiessler step, <see cref="HlrfIteration.TextbookStep"/>:
/// <code>
/// α = −∇G/|∇G|,   β = α·u + G/|∇G|,   u′ = β·α
/// </code>
/// <see cref="DesignPointSearch"/> carries on where that stalls, and <see cref="NearestPoint"/> looks for other design points.
/// </remarks>
internal static class Form
{
    public static FormResult Run(Problem problem, SearchSettings settings, RunContext context) =>
        SampleComparison.Cleared(WithAllDoubts(problem, settings, context));

    /// <summary>FORM for those who use the design point itself, and so must hear of a corner or a rival even where pf is right.</summary>
    public static FormResult WithAllDoubts(Problem problem, SearchSettings settings, RunContext context)
    {
        var result = DiscreteSum.IsNeeded(problem)
            ? DiscreteSum.Run(problem, context, (given, inner) => Continuous(given, settings, inner)).Total
            : Continuous(problem, settings, context);
        return SampleComparison.Judged(result);
    }

    /// <summary>FORM on a problem with no discrete variables. Its sample is drawn, but not yet compared with its pf.</summary>
    public static FormResult Continuous(Problem problem, SearchSettings settings, RunContext context)
    {
        if (context.IsTrial)
            settings = settings with { WantsOnlyBeta = true, CheckMinimum = settings.CheckMinimum ?? false };
        if (SystemForm.AppliesTo(problem))
            return SystemForm.Run(problem, settings, context);
        settings = settings with { Cancellation = context.Cancellation };
        var (nearest, others) = NearestPoint.Find(problem.LimitState, settings, context.WarmStart);
        var result = Describe(problem, nearest, others, settings, context.IsTrial);
        return CheckSample.AddTo(result, problem, [nearest.U, .. others.Select(other => other.U)], settings);
    }

    /// <summary>The result of a search that converged, before any doubts.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="point">Its design point.</param>
    /// <param name="physical">The variables' values there, in SI.</param>
    public static FormResult AtPoint(Problem problem, DesignPoint point, double[] physical) => WithBeta(problem, point) with
    {
        IsNearest = point.IsNearest ? true : null,
        DesignPoint = problem.InOwnUnits(physical),
        U = problem.Keyed(point.U),
        Alpha = problem.Keyed(point.Alpha),
        Importance = problem.Shares(ImportanceVector.Shares(ImportanceVector.Of(problem, point))),
    };

    /// <summary>β; without a design point, +∞ or −∞ if g was seen to keep one sign, and otherwise NaN.</summary>
    public static double ExtendedBeta(FormResult result)
    {
        if (result.Converged)
            return result.Beta ?? double.NaN;
        if (result.SettledBeta is { } infinite)
            return infinite;
        if (result.Point is not { Failure: SearchFailure.NoVariables or SearchFailure.NoCrossing or SearchFailure.Touches } point)
            return double.NaN;
        var isUndefinedNearby = point.UndefinedAt is { } u && Vectors.Norm(u) < SearchWarnings.TellingRadius;
        if (isUndefinedNearby || double.IsNaN(point.OriginValue))
            return double.NaN;
        return point.OriginValue < 0 ? double.NegativeInfinity : double.PositiveInfinity;
    }

    // The result that one search gives, with the reason if it failed.
    private static FormResult Describe(
        Problem problem, DesignPoint point, IReadOnlyList<DesignPoint> others, SearchSettings settings, bool isTrial)
    {
        if (!point.Converged)
            return OfSearch(problem, point) with { Warnings = [SearchWarnings.WhyFailed(problem, point)] };
        if (isTrial)
            return WithBeta(problem, point);
        var (doubts, evaluations) = HalfSpaceCheck.Run(problem, point, others);
        var isPlain = point is { Shape: SurfaceShape.Smooth, IsCheckedMinimum: true, FollowsSphere: false, UndefinedAt: null };
        return AtPoint(problem, point, problem.ToPhysical(point.U)) with
        {
            Evaluations = point.Evaluations + evaluations,
            Warnings = doubts,
            MayVouch = isPlain && doubts.Count == 0 && others.Count == 0 && settings.ProofWork <= BudgetPlan.MomentOfProof,
        };
    }

    private static FormResult OfSearch(Problem problem, DesignPoint point) =>
        new() { Point = point, PointProblem = problem, Iterations = point.Iterations, Evaluations = point.Evaluations };

    private static FormResult WithBeta(Problem problem, DesignPoint point) =>
        OfSearch(problem, point) with { Converged = true, RestsOnOnePoint = true, Beta = point.Beta, Pf = StandardNormal.Sf(point.Beta) };
}
