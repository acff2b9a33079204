using ReliabilityDsl.Execution;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Answers the analyses in an objective or a requirement, each with no more work than the search needs of it.</summary>
internal sealed class InnerSolver(RunContext context)
{
    // A pf of zero would have no logarithm.
    private static readonly double LeastPf = StandardNormal.Sf(StandardNormal.Reach);

    private long evaluations;

    public long Evaluations => evaluations;

    /// <summary>Counts evaluations of a limit state.</summary>
    public void Count(long more) => Interlocked.Add(ref evaluations, more);

    /// <summary>Solves an analysis. Unless that is to be thorough, FORM starts from a neighbour's design point and is trusted.</summary>
    public InnerAnalysis Solve(InnerCall call, InnerAnalysis? neighbour, Manner manner)
    {
        // FORM knows nothing of time, so it cannot stand in for a whole life.
        var standsIn = manner.UsesStandIns && call.Kind == MethodKind.Sampling && call.Problem.Subject.Time is null;
        var isBrief = standsIn || (call.Kind == MethodKind.DesignPoint && !manner.IsThorough);
        var start = (neighbour?.Point ?? SmoothPointOf(neighbour?.Result))?.U ?? new double[call.Problem.Dimension];
        var result = Run(standsIn ? FirstOrder : call.Solve, call, isBrief ? context with { IsTrial = true, WarmStart = start } : context);
        var point = result is not SormResult && KeepsItsCoordinates(call.Problem) ? SmoothPointOf(result) : null;
        var bounded = Bounded(result);
        return new(call, bounded)
        {
            Point = point,
            InFull = isBrief ? Whole(call) : point is not null || result is SamplingResult ? new(() => result) : null,
            IsSampled = result is SamplingResult || (result is not FormResult && result.Fields()["seed"] is IntegerField),
            IsStandIn = standsIn,
            IsBeyondReach = result is FormResult { Converged: false } && bounded.Beta is not null,
        };
    }

    /// <summary>
    /// An analysis a small step from a point at which it is known. The design point u* is a minimum of distance, so its own movement
    /// does not change β to first order: dβ = dG(u*)/|∇G|, exactly, wherever the constant enters G.
    /// </summary>
    public InnerAnalysis Beside(InnerCall call, InnerAnalysis? known, Manner manner)
    {
        if (known is not null && call.Kind is not null && ReferenceEquals(call.Problem, known.Call.Problem))
            return known with { };
        if (known is not { Point: { } point, IsReadInFull: false } || !call.Problem.Names.SequenceEqual(known.Call.Problem.Names))
            return Solve(call, known, manner with { IsThorough = false });
        Count(1);
        known.Residual ??= ValueAt(known.Call.Problem, point);
        var beta = point.BetaAfter(ValueAt(call.Problem, point) - known.Residual.Value);
        return new(call, WithBeta(new FormResult { Converged = true }, beta)) { InFull = Whole(call) };
    }

    public static double PfOf(double beta) => Math.Max(StandardNormal.Sf(beta), LeastPf);

    public static AnalysisResult WithBeta(AnalysisResult result, double beta) => result with { Beta = beta, Pf = PfOf(beta) };

    private static double ValueAt(Problem problem, DesignPoint point) =>
        DesignPointSearch.Searched(problem.LimitState, point).Value(point.U);

    private static FormResult FirstOrder(Problem problem, RunContext context) =>
        problem.Given is null ? Form.Run(problem, new SearchSettings(), context) : GivenForm.Run(problem, new SearchSettings(), context);

    // A posterior's coordinates move with the evidence, and the modes of a random field may change sign or order.
    private static bool KeepsItsCoordinates(Problem problem) => problem.Given is null && !problem.Expansions.Any();

    private static DesignPoint? SmoothPointOf(AnalysisResult? result) =>
        result is FormResult { Converged: true, RestsOnOnePoint: true, Point: { Shape: SurfaceShape.Smooth } point } ? point : null;

    // Where failure is impossible or certain there is no β, yet a search must know which side of its limit it is on.
    // A sample without a failure shows only that pf is below the end of its interval, and is credited with no more.
    private static AnalysisResult Bounded(AnalysisResult result) => result switch
    {
        FormResult form when Form.ExtendedBeta(form) is var beta && double.IsInfinity(beta) =>
            WithBeta(form, Math.CopySign(StandardNormal.Reach, beta)),
        SamplingResult { Pf: null or 0, Ci95: { Low: 0, High: < 1 and var most } } =>
            WithBeta(result, Math.Min(-StandardNormal.Quantile(most), StandardNormal.Reach)),
        { Pf: 0, Beta: { } beta } => WithBeta(result, double.IsFinite(beta) ? beta : StandardNormal.Reach),
        { Pf: 1, Beta: null or double.NegativeInfinity } => WithBeta(result, -StandardNormal.Reach),
        _ => result,
    };

    private Lazy<AnalysisResult> Whole(InnerCall call) => new(() => Run(call.Solve, call, context));

    private AnalysisResult Run(Func<Problem, RunContext, AnalysisResult> solve, InnerCall call, RunContext how)
    {
        var result = solve(call.Problem, how);

        // A sampling method that was cancelled returns its estimate so far, which must not pass for an answer.
        context.Cancellation.ThrowIfCancellationRequested();
        Count(result.Evaluations);
        return result;
    }
}
