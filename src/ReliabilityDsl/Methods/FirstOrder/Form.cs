using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The first-order reliability method.</summary>
internal static class Form
{
    public static FormResult Run(Problem problem, SearchSettings settings, RunContext context)
    {
        var start = context.WarmStart?.Length == problem.Dimension ? context.WarmStart : null;
        return Describe(problem, DesignPointSearch.Find(problem.LimitState, settings with { Start = start, Cancellation = context.Cancellation }));
    }

    /// <summary>The result that one search gives, with the reason if it failed.</summary>
    public static FormResult Describe(Problem problem, DesignPoint point)
    {
        var result = new FormResult { Point = point, PointProblem = problem, Iterations = point.Iterations, Evaluations = point.Evaluations };
        if (!point.Converged)
            return result with { Warnings = [SearchWarnings.WhyFailed(problem, point)] };
        return result with
        {
            Converged = true,
            Beta = point.Beta,
            Pf = StandardNormal.Sf(point.Beta),
            DesignPoint = problem.InOwnUnits(problem.ToPhysical(point.U)),
            U = problem.Keyed(point.U),
            Alpha = problem.Keyed(point.Alpha),
            Importance = problem.Keyed(Influence.Shares(Influence.Of(problem, point))),
            Warnings = [.. SearchWarnings.Doubts(problem, point)],
        };
    }
}
