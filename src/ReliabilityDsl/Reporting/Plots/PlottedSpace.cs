using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>The standard normal space of a result, and the design points found in it, nearest first.</summary>
internal sealed record PlottedSpace(Problem Problem, IReadOnlyList<double[]> Points)
{
    /// <summary>What was proved of it, if anything.</summary>
    public ProvedParts? Proved { get; init; }

    /// <summary>Null for a result that has no one space, such as a sweep.</summary>
    public static PlottedSpace? Of(AnalysisResult? result) => result switch
    {
        DesignResult design => Of(design.At),
        FormResult { Converged: true, PointProblem: { } problem, Point: { Converged: true } point } => new(problem, [point.U]),
        FormResult { Converged: true, U: { } u, Problem: { } problem } when u.Keys.SequenceEqual(problem.Names) =>
            new(problem, [[.. u.Values]]),
        SolveResult { Life: not null } => null,
        SolveResult { Problem: { } problem } solve => Of(problem, solve.Regions) with { Proved = solve.Parts },
        ImportanceResult { Problem: { } problem } importance => Of(problem, importance.Regions),
        FormResult or SamplingResult when result.Problem is { } problem => new(problem, []),
        _ => null,
    };

    private static PlottedSpace Of(Problem problem, IReadOnlyList<FailureRegion> regions)
    {
        var nearestFirst = regions.Where(region => region.IsDesignPoint).OrderBy(region => region.Distance);
        return new(problem, [.. nearestFirst.Select(region => region.U.Values.ToArray())]);
    }
}
