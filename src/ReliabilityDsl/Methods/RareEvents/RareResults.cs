using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Turns an estimate into a result, or into the reason why there is none.</summary>
internal static class RareResults
{
    /// <summary>0 or 1 where the bounds of the variables leave no doubt, NaN for an undefined constant, else null.</summary>
    public static double? KnownProbability(SamplingRun run) => run.Logic.Root switch
    {
        { IsConstant: false } => null,
        { Value: < 0 } => 1,
        { Value: >= 0 } => 0,
        _ => double.NaN,
    };

    /// <summary>The result for a <see cref="KnownProbability"/>.</summary>
    public static T Exact<T>(T blank, Problem problem, double pf)
        where T : SamplingResult
    {
        if (double.IsNaN(pf))
            return blank with { Warnings = [UndefinedSamples.Warning(problem, 1, 1, new double[problem.Dimension], couldMove: true)] };
        return blank with { Converged = true, Pf = pf, Beta = -StandardNormal.Quantile(pf), Cov = 0, Ci95 = new Interval(pf, pf) };
    }

    /// <summary>An estimator's result. Its evaluations are those of its own sampling.</summary>
    /// <param name="estimator">The method.</param>
    /// <param name="run">What it ran on.</param>
    /// <param name="problem">For the names of things.</param>
    /// <param name="objection">A reason found elsewhere for giving no answer.</param>
    public static SamplingResult Of(IEstimator estimator, SamplingRun run, Problem problem, ResultWarning? objection = null)
    {
        var estimate = estimator.Estimate;
        var result = estimator.Describe(problem) with
        {
            Seed = run.Settings.Seed,
            Evaluations = estimate.Evaluations,
            History = estimate.History,
        };
        if (estimate.Sums.UndefinedAt is { } example)
        {
            var couldMove = estimate.UndefinedCouldMovePf;
            var warning = UndefinedSamples.Weighted(problem, estimate.Sums.Undefined, example, couldMove);
            result = result with { Warnings = [warning] };
            if (couldMove)
                return result;
        }

        if ((objection ?? WhyUnsound(estimator, run)) is { } reason)
            return result with { Warnings = [.. result.Warnings, reason] };
        return result with
        {
            Converged = true,
            Pf = estimate.Pf,
            Beta = -StandardNormal.Quantile(estimate.Pf),
            Cov = estimate.Cov,
            Ci95 = estimate.Ci95,
        };
    }

    /// <summary>
    /// The result as the whole of an analysis: with all its evaluations, and a warning if it is less precise than was asked.
    /// </summary>
    public static T Completed<T>(T result, SamplingRun run)
        where T : SamplingResult
    {
        var settings = run.Settings;
        result = result with { Seed = settings.Seed, Evaluations = run.Budget.Evaluations };

        // A script that gives `samples` alone has asked for no precision.
        var wantsCov = settings.Cov is not null || settings.Samples is null || run.IsCancelled;
        if (!wantsCov || !(result.Cov > settings.TargetCov))
            return result;
        var warning = RareWarnings.PrecisionNotReached(result.Cov.Value, settings.TargetCov, result.Evaluations, run.IsCancelled);
        return result with { Warnings = [.. result.Warnings, warning] };
    }

    private static ResultWarning? WhyUnsound(IEstimator estimator, SamplingRun run) => estimator.Estimate switch
    {
        { IsSound: true } => null,
        { HasGap: true } estimate => RareWarnings.Gap(estimate),
        { IsDominated: true } estimate => RareWarnings.HeavyTail(estimator.Title, estimate),
        var estimate => RareWarnings.TooFewSamples(estimator.Title, estimate, run.Budget.Evaluations),
    };
}
