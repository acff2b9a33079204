using ReliabilityDsl.Execution;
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
        var result = Describe(problem, nearest, others, context.IsTrial);
        return CheckSample.AddTo(result, problem, [nearest.U, .. others.Select(other => other.U)], settings);
    }

    // The result that one search gives, with the reason if it failed.
    private static FormResult Describe(Problem problem, DesignPoint point, IReadOnlyList<DesignPoint> others, bool isTrial)
    {
        var result = new FormResult
        {
            Point = point,
            PointProblem = problem,
            Iterations = point.Iterations,
            Evaluations = point.Evaluations,
        };
        if (!point.Converged)
            return result with { Warnings = [SearchWarnings.WhyFailed(problem, point)] };
        result = result with { Converged = true, RestsOnOnePoint = true, Beta = point.Beta, Pf = StandardNormal.Sf(point.Beta) };
        if (isTrial)
            return result;
        var (doubts, evaluations) = HalfSpaceCheck.Run(problem, point, others);
        return result with
        {
            IsNearest = point.IsNearest ? true : null,
            Evaluations = point.Evaluations + evaluations,
            DesignPoint = problem.InOwnUnits(problem.ToPhysical(point.U)),
            U = problem.Keyed(point.U),
            Alpha = problem.Keyed(point.Alpha),
            Importance = problem.Shares(ImportanceVector.Shares(ImportanceVector.Of(problem, point))),
            Warnings = doubts,
        };
    }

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
}
