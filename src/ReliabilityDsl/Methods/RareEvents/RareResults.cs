using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Turns an estimate into a result, or into the reason why there is none.</summary>
internal static class RareResults
{
    /// <summary>0 or 1 where the bounds of the variables leave no doubt, NaN for an undefined constant, else null.</summary>
    public static double? KnownProbability(SamplingRun study) =>
        study.Logic.Root is { IsConstant: true, Value: var margin } ? margin < 0 ? 1 : margin >= 0 ? 0 : double.NaN : null;

    public static T Exact<T>(T blank, Problem problem, double pf)
        where T : SamplingResult => double.IsNaN(pf)
        ? blank with { Warnings = [UndefinedSamples.Warning(problem, 1, 1, new double[problem.Dimension], couldMove: true)] }
        : blank with { Converged = true, Pf = pf, Beta = -StandardNormal.Quantile(pf), Cov = 0, Ci95 = new Interval(pf, pf) };

    /// <summary>An estimator's result. Its evaluations are those of its own sampling.</summary>
    /// <param name="estimator">The method.</param>
    /// <param name="study">What it ran on.</param>
    /// <param name="problem">For the names of things.</param>
    /// <param name="objection">A reason found elsewhere for giving no answer.</param>
    public static SamplingResult Of(IEstimator estimator, SamplingRun study, Problem problem, ResultWarning? objection = null)
    {
        var (estimate, sums) = (estimator.Estimate, estimator.Estimate.Sums);
        var result =
            estimator.Describe(problem) with { Seed = study.Settings.Seed, Evaluations = estimate.Evaluations, History = estimate.History };
        if (sums.UndefinedAt is { } example)
        {
            var couldMove = estimate.IsSpoilt;
            result = result with
            {
                Warnings =
                [UndefinedSamples.Warning(problem, sums.UndefinedCount, estimate.Evaluations, example, couldMove)]
            };
            if (couldMove)
                return result;
        }

        objection ??= estimate.IsSound ? null
            : estimate.HasGap ? RareWarnings.Gap(estimate)
            : estimate.IsDominated ? RareWarnings.HeavyTail(estimator.Title, estimate)
            : RareWarnings.TooFewSamples(estimator.Title, estimate, study.Budget.Evaluations);
        return objection is not null
            ? result with { Warnings = [.. result.Warnings, objection] }
            : result with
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
    public static T Completed<T>(T result, SamplingRun study)
        where T : SamplingResult
    {
        var (settings, evaluations) = (study.Settings, study.Budget.Evaluations);
        var isShort = result.Cov > settings.TargetCov && (settings.Cov is not null || settings.Samples is null || study.IsCancelled);
        return result with
        {
            Seed = settings.Seed,
            Evaluations = evaluations,
            Warnings = isShort
                ? [.. result.Warnings,
                    RareWarnings.PrecisionNotReached(result.Cov!.Value, settings.TargetCov, evaluations, study.IsCancelled)]
                : result.Warnings,
        };
    }
}
