using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.Kriging;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// <c>solve</c> where evaluations must be few. Kriging gives the answer, and two checks on the model itself, neither of which fed the
/// surrogate, are the evidence: fresh evaluations on either side of its boundary, and a search for the design point.
/// </summary>
internal static class ExpensiveSolver
{
    // The widest interval that is accepted once the evaluations have run out, as a c.o.v.
    private const double LoosestCov = 0.05;

    // The checks are given a third as many evaluations again as kriging takes by itself, and never over a third of the whole.
    private const int PartsPerCheck = 3;

    // The iterations of FORM that evaluations are set aside for. It may go on to twice as many on what kriging leaves.
    private const int FormIterations = 8;

    // A design point with less of pf than this is within kriging's own error.
    private const double LeastShareOfPf = 0.02;

    // How far past a design point, in standard normal space, the surrogate is asked.
    private const double PastDesignPoint = 0.1;

    // The surrogate's failures from which the importance of the variables is found, to a few percent.
    private const int FailuresForImportance = 2_000;

    // Random numbers that kriging has not used.
    private const long Stream = -801;

    public static UnjudgedAnswer FindAnswer(Problem problem, RareSettings settings, RunContext context)
    {
        // One evaluation of g may take several runs of the model. `samples` and the results count runs.
        var runsEach = ExternalRuns.ForOneEvaluation(problem.LimitState);
        var usual = new KrigingSettings().SamplesFor(problem.Dimension) * (PartsPerCheck + 1) / PartsPerCheck;
        var allowed = settings.Samples / runsEach ?? usual;
        var forChecks = Math.Min(allowed / PartsPerCheck, BoundaryTest.Evaluations + (FormIterations * EvaluationsPerIteration(problem)));
        var learning = new KrigingSettings
        {
            Samples = (allowed - forChecks) * runsEach,
            Cov = settings.TargetCov,
            LoosestCov = Math.Max(settings.TargetCov, LoosestCov),
            Seed = settings.Seed,
        };
        var run = KrigingMethod.Run(problem, learning, context);
        var kriging = run.Result;
        if (kriging.Converged && run.Learning is null)
            return WithoutChance(kriging);

        var random = new RandomStream(settings.Seed, Stream);
        var left = allowed - (kriging.Evaluations / runsEach);
        var test = kriging.Converged ? Unless(context, () => BoundaryTest.Of(run, left, random)) : null;
        var freshPoints = test?.Points ?? 0;
        var (form, formRuns) = FormWithin(problem, (left - freshPoints) * runsEach, context);

        var answer = kriging.Converged ? FromKriging(problem, run, test, form, random) : FromForm(kriging, form);
        var runs = kriging.Evaluations + (freshPoints * runsEach) + formRuns;
        return answer with { Result = answer.Result with { Seed = settings.Seed, Evaluations = runs, FormPf = form?.Pf } };
    }

    // A value, and a gradient by central differences.
    private static int EvaluationsPerIteration(Problem problem) => (2 * problem.Dimension) + 1;

    private static UnjudgedAnswer WithoutChance(KrigingResult kriging)
    {
        var result = SolveResult.From(kriging) with
        {
            Seed = kriging.Seed,
            Evaluations = kriging.Evaluations,
            Evidence = [kriging],
            ProvedBounds = kriging.Ci95!.Value,
            Exhaustive = true,
            Summary = "Chance plays no part in this limit state.",
        };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = true, IsExhaustive = true });
    }

    private static UnjudgedAnswer FromKriging(Problem problem, KrigingRun run, BoundaryTest? test, FormResult? form, RandomStream random)
    {
        var kriging = run.Result;
        var check = Check(run, test, form);
        var doubt = SummaryText.SurrogateDoubt(check, test);
        var result = SolveResult.From(kriging) with
        {
            Evidence = form is null ? [kriging] : [kriging, form],
            Importance = ImportanceOnSurrogate(problem, run, random),
            Summary = doubt is null ? SummaryText.SurrogatePassed(kriging, test!) : SummaryText.SurrogateDoubted(kriging, doubt),
            Warnings = doubt is null
                ? kriging.Warnings
                : [VerdictRule.Unconfirmed($"The answer is not confirmed: {doubt}."), .. kriging.Warnings],
        };
        result = result with { Summary = SummaryText.WithDescription(result, form) };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = true, Surrogate = check });
    }

    // Where kriging has no answer, FORM's is better than none.
    private static UnjudgedAnswer FromForm(KrigingResult kriging, FormResult? form)
    {
        var hasAnswer = form is { Converged: true };
        var summary = "The model is expensive, and kriging did not reach an answer within the evaluations allowed. " +
            (hasAnswer ? "This pf is FORM's, which nothing bears out." : "Nor did FORM.");
        var result = new SolveResult
        {
            Converged = hasAnswer,
            Pf = form?.Pf,
            Beta = form?.Beta,
            Importance = form?.Importance,
            Evidence = form switch
            {
                null => [kriging],
                { Converged: true } => [form, kriging],
                _ => [kriging, form],
            },
            Summary = summary,
            Warnings = [VerdictRule.Unconfirmed(summary), .. kriging.Warnings],
        };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = hasAnswer });
    }

    private static SurrogateCheck Check(KrigingRun run, BoundaryTest? test, FormResult? form)
    {
        if (test is not { IsEnough: true })
            return SurrogateCheck.TooFewFreshPoints;
        if (test.Wrong > 0)
            return SurrogateCheck.FreshPointsOnWrongSide;
        if (form is null)
            return SurrogateCheck.NoDesignPointSearch;
        return IsMissed(form, run) ? SurrogateCheck.MissedDesignPoint : SurrogateCheck.Passed;
    }

    // Just past a design point that carries weight, the surrogate must not be sure of safety.
    private static bool IsMissed(FormResult form, KrigingRun run)
    {
        var surrogate = run.Learning!.Surrogate;
        if (form is not { Converged: true, Point: { Converged: true } point } || point.U.Length != surrogate.Dimension)
            return false;
        var carriesWeight = form.Pf > LeastShareOfPf * run.Result.Pf;
        var justPast = Vectors.Plus(point.U, PastDesignPoint, point.Alpha);
        return carriesWeight && surrogate.Scores([justPast])[0] > ActiveLearning.Sure;
    }

    // Where failure is the likelier side, kriging has sampled the safe one, which says nothing of this.
    private static NamedValues? ImportanceOnSurrogate(Problem problem, KrigingRun run, RandomStream random)
    {
        var sample = run.Learning!.Sample!;
        if (sample.Side < 0)
            return null;
        var failures = sample.Pick(z => z < 0 ? 1 : 0, FailuresForImportance, 1, random);
        return VariableImportance.Of(problem, WeightedPoint.Evenly(failures));
    }

    // The search keeps to no cap of its own, so the tally stops it before the batch that would be one too many.
    private static (FormResult? Result, long Runs) FormWithin(Problem problem, long runs, RunContext context)
    {
        if (runs < 2 * EvaluationsPerIteration(problem))
            return (null, 0);
        var tally = new RunTally("solve", runs);
        var search = new SearchSettings { MaxIterations = 2 * FormIterations };
        var form = Unless(context, () => Form.Run(tally.Watch(problem), search, context with { WarmStart = null }));
        return tally.Runs == 0
            ? (form, form?.Evaluations ?? 0)
            : (form is null ? null : form with { Evaluations = tally.Runs }, tally.Runs);
    }

    // Null if the run is interrupted, or the runs give out.
    private static T? Unless<T>(RunContext context, Func<T> work)
        where T : class
    {
        try
        {
            return context.Cancellation.IsCancellationRequested ? null : work();
        }
        catch (Exception error) when (error.GetBaseException() is OutOfRunsException or OperationCanceledException)
        {
            return null;
        }
    }
}
