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
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// <c>solve</c> where evaluations must be few. Kriging gives the answer, and two checks on the model itself, neither of which fed the
/// surrogate, give the verdict: fresh evaluations on either side of its boundary, and a search for the design point.
/// </summary>
internal static class ExpensiveSolver
{
    /// <summary>The widest interval that is accepted once the evaluations have run out, as a c.o.v.</summary>
    private const double LoosestCov = 0.05;
    private const int FormIterations = 8;
    private const long Stream = -801;

    public static SolveResult Run(Problem problem, RareSettings settings, RunContext context)
    {
        var cost = ExternalRuns.ForOneEvaluation(problem.LimitState);
        var budget = settings.Samples / cost ?? (new KrigingSettings().SamplesFor(problem.Dimension) * 4 / 3);
        var reserve = Math.Min(budget / 3, BoundaryTest.Evaluations + (FormIterations * ((2 * problem.Dimension) + 1)));
        var learning = new KrigingSettings
        {
            Samples = (budget - reserve) * cost,
            Cov = settings.TargetCov,
            LoosestCov = Math.Max(settings.TargetCov, LoosestCov),
            Seed = settings.Seed,
        };
        var run = KrigingMethod.Run(problem, learning, context);
        var kriging = run.Result;
        var result = new SolveResult { Seed = settings.Seed, Evaluations = kriging.Evaluations, Evidence = [kriging] };
        if (kriging.Converged && run.Learning is null)
            return Answer(result, kriging) with { Verdict = Verdict.Confirmed, Summary = "Chance plays no part in this limit state." };

        var random = new RandomStream(settings.Seed, Stream);
        var left = budget - (kriging.Evaluations / cost);
        var test = kriging.Converged ? Unless(context, () => BoundaryTest.Of(run, left, random)) : null;
        left -= test?.Points ?? 0;
        var (form, formRuns) = FormWithin(problem, left * cost, context);
        result = result with
        {
            Evaluations = kriging.Evaluations + ((test?.Points ?? 0) * cost) + formRuns,
            Evidence = form is null ? [kriging] : kriging.Converged || !form.Converged ? [kriging, form] : [form, kriging],
            FormPf = form?.Pf,
        };
        return kriging.Converged ? Judged(Answer(result, kriging), problem, run, test, form, random) : Unsettled(result, kriging, form);
    }

    private static SolveResult Judged(
        SolveResult result, Problem problem, KrigingRun run, BoundaryTest? test, FormResult? form, RandomStream random)
    {
        var kriging = run.Result;
        var doubt = test is not { IsEnough: true } ? "too few fresh evaluations could be made to test the surrogate"
            : test.Wrong > 0
                ? $"{Words.Count(test.Wrong)} of {Words.Count(test.Points)} fresh evaluations fell on the wrong side of the surrogate's " +
                    "boundary"
            : form is null ? "too few evaluations were left for a search for the design point, which is the check on the surrogate"
            : IsMissed(form, run) ? "FORM found failure in a place that the surrogate holds safe"
            : null;
        var found = $"The model is expensive, so kriging gave {Sentences.WithError(kriging.Pf!.Value, kriging.Cov!.Value)} from " +
            $"{Words.Count(kriging.Evaluations, "evaluation")}";
        var verdict = doubt is not null ? $"{found}, but {doubt}."
            : $"{found}; {Words.Count(test!.Points)} fresh ones just inside and outside its failure boundary all fell as predicted, and " +
                "a search for the design point on the model itself found nothing that it lacks. So few points cannot rule out a small " +
                "region " +
              "between them.";
        var population = run.Learning!.Sample!;
        var importance = population.Side < 0
            ? null
            : VariableImportance.Of(problem, WeightedPoint.Evenly(population.Pick(z => z < 0 ? 1 : 0, 2_000, 1, random)));
        result = result with { Importance = importance is null ? null : problem.Keyed(importance) };
        string[] sentences = [verdict, Sentences.Findings(result), form is null ? "" : Sentences.FormError(form, result)];
        return result with
        {
            Verdict = doubt is null ? Verdict.Confirmed : Verdict.Unconfirmed,
            Summary = string.Join(' ', sentences.Where(sentence => sentence.Length > 0)),
            Warnings = doubt is null
                ? kriging.Warnings
                : [Judgement.Unconfirmed($"The answer is not confirmed: {doubt}."), .. kriging.Warnings],
        };
    }

    private static SolveResult Unsettled(SolveResult result, KrigingResult kriging, FormResult? form)
    {
        var summary = "The model is expensive, and kriging did not reach an answer within the evaluations allowed. " +
            (form is { Converged: true } ? "This pf is FORM's, which nothing bears out." : "Nor did FORM.");
        return result with
        {
            Converged = form?.Converged ?? false,
            Pf = form?.Pf,
            Beta = form?.Beta,
            Importance = form?.Importance,
            Summary = summary,
            Warnings = [Judgement.Unconfirmed(summary), .. kriging.Warnings],
        };
    }

    private static SolveResult Answer(SolveResult result, KrigingResult from) =>
        result with { Converged = true, Pf = from.Pf, Beta = from.Beta, Cov = from.Cov, Ci95 = from.Ci95, History = from.History };

    // Just past a design point that carries weight, the surrogate must not be sure of safety.
    private static bool IsMissed(FormResult form, KrigingRun run) =>
        form is { Converged: true, Point: { Converged: true } point } && point.U.Length == run.Learning!.Surrogate.Dimension
        && form.Pf > 0.02 * run.Result.Pf
        && run.Learning.Surrogate.Scores([Vectors.Plus(point.U, 0.1, point.Alpha)])[0] > ActiveLearning.Sure;

    // The search keeps to no cap of its own, so the tally stops it before the batch that would be one too many.
    private static (FormResult? Result, long Runs) FormWithin(Problem problem, long runs, RunContext context)
    {
        if (runs < 2 * ((2 * problem.Dimension) + 1))
            return (null, 0);
        var tally = new RunTally("solve", runs);
        var form = Unless(
            context, () => Form.Run(tally.Watch(problem), new SearchSettings { MaxIterations = 2 * FormIterations }, context with { WarmStart = null }));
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
