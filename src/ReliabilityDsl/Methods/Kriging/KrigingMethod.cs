using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>The failure probability from a Gaussian-process surrogate that is refined where it matters.</summary>
internal static class KrigingMethod
{
    public static KrigingRun Run(Problem problem, KrigingSettings settings, RunContext context)
    {
        var limitState = problem.LimitState;
        var blank = new KrigingResult { Seed = settings.Seed };
        if (problem.Dimension == 0 || FailureLogic.Of(limitState).Root.IsConstant)
            return new KrigingRun(WithoutChance(limitState, blank));
        if (problem.Dimension > KrigingSettings.MostVariables)
            return Refused(KrigingWarnings.TooManyVariables(problem.Dimension));

        var cost = ExternalRuns.ForOneEvaluation(limitState);
        var allowed = settings.Samples / cost ?? settings.SamplesFor(problem.Dimension);
        var least = SpaceFillingDesign.FirstCount(problem.Dimension) + SpaceFillingDesign.SurveyCount(problem.Dimension);
        if (allowed < least)
            return Refused(KrigingWarnings.TooFewSamples(least * cost));

        var budget = (int)Math.Min(allowed, KrigingSettings.MostPoints);
        var learning = new ActiveLearning(problem, settings, budget, context);
        var end = learning.Run();
        var surrogate = learning.Surrogate;
        var history = learning.History.Select(step => Estimate(step.Points * cost, step.Side, step.Estimate)).ToList();
        var result = blank with
        {
            Evaluations = surrogate.Points.Count * cost,
            Batches = history.Count,
            History = history,
            EvaluatedPoints = [.. surrogate.Points.Zip(surrogate.Values)],
        };
        if (end == LearningEnd.Converged)
            return new KrigingRun(WithAnswer(result, problem, learning), learning);

        ConvergencePoint? last = history.Count > 0 ? history[^1] : null;
        var warning = KrigingWarnings.WhyStopped(end, problem, learning, last);
        return new KrigingRun(result with { Warnings = [warning] }, learning);

        KrigingRun Refused(ResultWarning why) => new(blank with { Warnings = [why] });
    }

    private static KrigingResult WithAnswer(KrigingResult result, Problem problem, ActiveLearning learning)
    {
        var last = result.History[^1];
        var side = learning.Sample!.Side;
        var estimate = learning.Sample.Estimate;
        var someUndefined = learning.Surrogate.Values.Any(double.IsNaN);
        return result with
        {
            Converged = true,
            Pf = last.Pf,
            Beta = -side * StandardNormal.Quantile(estimate.Value),
            Cov = last.Cov,
            Ci95 = last.Ci95,
            SurrogateBounds = Between(side, estimate.Low, estimate.High),
            Warnings = someUndefined ? [KrigingWarnings.SomeUndefined(problem, learning.Surrogate)] : [],
        };
    }

    private static ConvergencePoint Estimate(long evaluations, int side, SurrogateEstimate estimate)
    {
        var sampling = ActiveLearning.StandardErrors * estimate.Error;
        var interval = Between(side, estimate.Low - sampling, estimate.High + sampling);
        var pf = Math.Clamp(side > 0 ? estimate.Value : 1 - estimate.Value, 0, 1);
        double? cov = pf > 0 ? (interval.High - interval.Low) / (2 * KrigingSettings.Z95 * pf) : null;
        return new ConvergencePoint(evaluations, pf, cov, interval);
    }

    // Bounds on pf, from those on the probability of the rarer side.
    private static Interval Between(int side, double low, double high)
    {
        low = Math.Clamp(low, 0, 1);
        high = Math.Clamp(high, 0, 1);
        return side > 0 ? new Interval(low, high) : new Interval(1 - high, 1 - low);
    }

    // There is no variable, or their bounds settle the matter.
    private static KrigingResult WithoutChance(LimitState limitState, KrigingResult blank)
    {
        var g = limitState.Value(new double[limitState.Dimension]);
        if (double.IsNaN(g))
            return blank with { Evaluations = 1, Warnings = [KrigingWarnings.NoValue()] };
        var pf = g < 0 ? 1 : 0;
        return blank with
        {
            Converged = true,
            Evaluations = 1,
            Pf = pf,
            Beta = -StandardNormal.Quantile(pf),
            Cov = 0,
            Ci95 = new Interval(pf, pf),
        };
    }
}
