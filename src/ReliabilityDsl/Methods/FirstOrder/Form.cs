using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The first-order reliability method.</summary>
internal static class Form
{
    // Another design point is reported if its first-order probability is this fraction of the nearest one's.
    private const double WorthSaying = 0.01;

    public static FormResult Run(Problem problem, SearchSettings settings, RunContext context) =>
        DiscreteSum.IsNeeded(problem)
            ? DiscreteSum.Run(problem, context, (given, inner) => Continuous(given, settings, inner)).Total
            : Continuous(problem, settings, context);

    public static FormResult Continuous(Problem problem, SearchSettings settings, RunContext context)
    {
        if (SystemForm.AppliesTo(problem))
            return SystemForm.Run(problem, settings, context);
        var (nearest, others) =
            NearestPoint.Find(problem.LimitState, settings with { Cancellation = context.Cancellation }, context.WarmStart);
        var result = Describe(problem, nearest);
        List<DesignPoint> rivals = [.. others.Where(other => LogProbability(other) - LogProbability(nearest) > Math.Log(WorthSaying))];
        return rivals.Count == 0 ? result
            : result with { Warnings = [SearchWarnings.OtherPoints(problem, nearest, rivals), .. result.Warnings] };

        static double LogProbability(DesignPoint point) => StandardNormal.LogCdf(-Math.Abs(point.Beta));
    }

    /// <summary>The result that one search gives, with the reason if it failed.</summary>
    public static FormResult Describe(Problem problem, DesignPoint point)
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
        var (doubts, evaluations) = Surroundings.Inspect(problem, point);
        return result with
        {
            Converged = true,
            RestsOnOnePoint = true,
            Beta = point.Beta,
            Pf = StandardNormal.Sf(point.Beta),
            Evaluations = point.Evaluations + evaluations,
            DesignPoint = problem.InOwnUnits(problem.ToPhysical(point.U)),
            U = problem.Keyed(point.U),
            Alpha = problem.Keyed(point.Alpha),
            Importance = problem.Keyed(Influence.Shares(Influence.Of(problem, point))),
            Warnings = doubts,
        };
    }

    /// <summary>β; without a design point, +∞ or −∞ if g was seen to keep one sign, and otherwise NaN.</summary>
    public static double ExtendedBeta(FormResult result)
    {
        if (result.Converged)
            return result.Beta ?? double.NaN;
        if (result.Point is not { Failure: SearchFailure.NoVariables or SearchFailure.NoCrossing or SearchFailure.Touches } point)
            return double.NaN;
        var isUndefined = double.IsNaN(point.OriginValue) || (point.UndefinedAt is { } u && Vectors.Norm(u) < SearchWarnings.TellingRadius);
        return isUndefined ? double.NaN : point.OriginValue < 0 ? double.NegativeInfinity : double.PositiveInfinity;
    }
}
