using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>The failure probability from a Gaussian-process surrogate that is refined where it matters.</summary>
internal static class KrigingMethod
{
    private const long MostCheckEvaluations = 5_000_000;
    private const double CheckCov = 0.01;

    public static KrigingResult Run(Problem problem, KrigingSettings settings, RunContext context)
    {
        var limitState = problem.LimitState;
        var blank = new KrigingResult { Seed = settings.Seed };
        if (problem.Dimension == 0 || FailureLogic.Of(limitState).Root.IsConstant)
            return WithoutChance(limitState, blank);
        if (problem.Dimension > KrigingSettings.MostVariables)
            return blank with { Warnings = [KrigingWarnings.TooManyVariables(problem.Dimension)] };

        var cost = ExternalRuns.ForOneEvaluation(limitState);
        var allowed = settings.Samples / cost ?? settings.SamplesFor(problem.Dimension);
        var least = Spreading.FirstCount(problem.Dimension) + Spreading.SurveyCount(problem.Dimension);
        if (allowed < least)
            return blank with { Warnings = [KrigingWarnings.TooFewSamples(least * cost)] };

        var learning = new ActiveLearning(problem, settings, (int)Math.Min(allowed, KrigingSettings.MostPoints), context);
        var end = learning.Run();
        var history = learning.History.Select(step => Estimate(step.Points * cost, step.Side, step.Bracket)).ToList();
        var result = blank with
        {
            Evaluations = learning.Surrogate.Points.Count * cost,
            Batches = history.Count,
            History = history,
            Learning = learning,
        };
        if (end != LearningEnd.Converged)
            return result with { Warnings = [KrigingWarnings.WhyStopped(end, problem, learning, history.Count > 0 ? history[^1] : null)] };
        var check = CrossCheck(problem, settings, context);
        result = result with { CheckEvaluations = check?.Evaluations ?? 0 };
        if (check is not null && Contradicts(check, history[^1].Ci95))
            return result with { Warnings = [KrigingWarnings.Contradicted(history[^1], check)] };
        var (side, bracket) = (learning.Population!.Side, learning.Population.Bracket);
        return result with
        {
            Converged = true,
            Pf = history[^1].Pf,
            Beta = -side * StandardNormal.Quantile(bracket.Value),
            Cov = history[^1].Cov,
            Ci95 = history[^1].Ci95,
            SurrogateBounds = Between(side, bracket.Low, bracket.High),
            Warnings = learning.Surrogate.Values.Any(double.IsNaN) ? [KrigingWarnings.SomeUndefined(problem, learning.Surrogate)] : [],
        };
    }

    // A region that lies between all the points cannot show in the surrogate. Where g is a plain formula, looking for one is nearly free.
    private static SolveResult? CrossCheck(Problem problem, KrigingSettings settings, RunContext context) =>
        problem.LimitState.IsExpensive || GraphWalk.InOrder([problem.Subject.Node]).Exists(node => node.Op == Op.Call)
            ? null
            : AutoSolver.Run(problem, new RareSettings(MostCheckEvaluations, CheckCov, settings.Seed), context with { Progress = null });

    // Beyond four of its standard errors. An unconfirmed answer may be too low, but hardly too high.
    private static bool Contradicts(SolveResult check, Interval interval) =>
        check is { Pf: { } pf, Cov: { } cov } && pf < 1
            && (pf * (1 - (4 * cov)) > interval.High || (check.IsTrustworthy && pf * (1 + (4 * cov)) < interval.Low));

    private static ConvergencePoint Estimate(long evaluations, int side, Bracket bracket)
    {
        var sampling = ActiveLearning.StandardErrors * bracket.Error;
        var interval = Between(side, bracket.Low - sampling, bracket.High + sampling);
        var pf = Math.Clamp(side > 0 ? bracket.Value : 1 - bracket.Value, 0, 1);
        return new ConvergencePoint(evaluations, pf, pf > 0 ? (interval.High - interval.Low) / (2 * 1.96 * pf) : null, interval);
    }

    private static Interval Between(int side, double low, double high)
    {
        (low, high) = (Math.Clamp(low, 0, 1), Math.Clamp(high, 0, 1));
        return side > 0 ? new Interval(low, high) : new Interval(1 - high, 1 - low);
    }

    // There is no variable, or their bounds settle the matter.
    private static KrigingResult WithoutChance(LimitState limitState, KrigingResult blank)
    {
        var g = limitState.Value(new double[limitState.Dimension]);
        if (double.IsNaN(g))
            return blank with { Evaluations = 1, Warnings = [KrigingWarnings.NoValue()] };
        var pf = g < 0 ? 1 : 0;
        return blank with { Converged = true, Evaluations = 1, Pf = pf, Beta = -StandardNormal.Quantile(pf), Cov = 0, Ci95 = new(pf, pf) };
    }
}
