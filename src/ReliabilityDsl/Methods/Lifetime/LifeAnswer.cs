using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>Turns the sums over histories into the result of <c>lifetime</c>, and gathers the evidence for its verdict.</summary>
/// <param name="plan">How the histories were made.</param>
/// <param name="run">The budget and the settings.</param>
/// <param name="seeds">What <c>solve</c> made of the stand-in.</param>
/// <param name="main">The run that gives the answer.</param>
/// <param name="gridError">How far following the threshold in pieces moved pf, as a part of it.</param>
internal sealed class LifeAnswer(LifePlan plan, SamplingRun run, Seeds seeds, LifeEstimator main, double gridError)
{
    // What a field's grid or its outcrossing rate may move pf by, as measured against exact answers.
    private const double ErrorOfFields = 0.002;

    // An answer is not confirmed if approximations may move it by more than this, and by more than twice the c.o.v. asked for.
    private const double LargestApproximation = 0.02;

    // Histories from the model's own density miss no region if so many of them are expected to fail.
    private const double PlainFailures = 50;

    // The weights are divided by an estimate of the likelihood, so their mean is 1 only to within its error.
    private readonly Measured whole = new(1, plan.Model.Evidence?.Weighed.Weight.Cov ?? 0);

    private ServiceLife Life => plan.Model.Life;

    // What no further sampling would lessen, as a part of pf.
    private double Approximation =>
        gridError + main.Doubt + (plan.Model.Loads.Any(load => load.Process is RandomField) ? ErrorOfFields : 0);

    public static SolveResult NeverFails(LifeModel model, SamplingRun run) => RareResults.Exact(Blank(model.Life), model.Problem, 0) with
    {
        Seed = run.Settings.Seed,
        Verdict = VerdictRule.Decide(new SolveEvidence { HasAnswer = true, IsExhaustive = true }),
        ProvedBounds = new(0, 0),
        Exhaustive = true,
        Summary = "The bounds of the variables and of the loads prove that the limit state fails at no time.",
        Points = [.. model.Life.Points().Select(time => new LifetimePoint(model.Life.Unit.FromSI(time), 0, 0, 0, 0))],
    };

    public static SolveResult Blank(ServiceLife life) => new() { Method = "lifetime", Life = life };

    /// <summary>Whether a run may stop. Where approximations take up much of the c.o.v., sampling goes to a half of it.</summary>
    public bool Reaches(LifeEstimator estimator, double cov)
    {
        var allowed = Math.Sqrt(Math.Max((cov * cov) - (Approximation * Approximation), cov * cov / 4));
        return estimator.Estimate.Reaches(cov) && Pf(estimator).Cov <= allowed;
    }

    /// <param name="second">The run that checks the main one.</param>
    /// <param name="plainShare">The part of the main run that the model's own density drew.</param>
    /// <param name="secondError">How far the second run's coarser pieces may move its pf, as a part of it.</param>
    /// <param name="hasGap">Whether failure is known to lie where the main run hardly samples.</param>
    public SolveResult Judged(LifeEstimator second, double plainShare, double secondError, bool hasGap)
    {
        var estimate = main.Estimate;
        var result = Blank(Life) with { Evidence = [.. new[] { main, second }.Where(one => one.Ladder.Count > 1).Select(Described)] };
        if (estimate.Sums.UndefinedAt is { } u)
            result = result with { Warnings = [LifeWording.Undefined(plan.Model, estimate, u, main.UndefinedAt!.Value)] };
        if (WhyNoAnswer() is { } reason)
            return Finished(result with { Summary = reason.Message, Warnings = [reason, .. result.Warnings.Except([reason])] }, new());

        var answer = (SamplingResult)result.Evidence[0];
        var isNear = second.Estimate.IsSound && Math.Max(second.Estimate.Cov, Math.Abs(estimate.Pf / second.Estimate.Pf - 1)) < secondError;
        var agrees = isNear || Agreement.Agree(estimate, second.Estimate);
        var isPlain = plan.Model.Evidence is null && plainShare * estimate.Sums.Count * estimate.Pf >= PlainFailures;
        var doubt = hasGap
            ? "the search found failure where the histories hardly ever fall, so pf may be higher"
            : Doubt(second, agrees, isSearched: seeds.IsConfirmed || isPlain);
        var quote = $"{second.Title} ({SummaryText.WithError(Pf(second).Value, Pf(second).Cov)})";
        result = result with
        {
            Converged = true,
            Pf = answer.Pf,
            Beta = answer.Beta,
            Cov = answer.Cov,
            Ci95 = answer.Ci95,
            History = answer.History,
            Regions = seeds.Survey.Regions,
            Importance = seeds.Survey.Importance,
            Points = [.. Life.Points().Select((time, i) => PointAt(time, i + 1))],
            Summary = $"{LifeWording.HowFound(plan, main.WasUnproved)} Importance sampling gave " +
                $"{SummaryText.WithError(answer.Pf!.Value, answer.Cov!.Value)}, " +
                $"{(doubt is null ? $"and {quote} agrees" : $"but {doubt}")}.",
            Warnings = doubt is null
                ? result.Warnings
                : [VerdictRule.Unconfirmed($"The answer is not confirmed: {doubt}."), .. result.Warnings],
        };
        return Finished(result, new SolveEvidence { HasAnswer = true, Agreeing = doubt is null ? [quote] : [] });
    }

    // The probability of one outcome where there are two, from whichever is rarer.
    private static Measured Share(Measured outcome, Measured other, Measured both)
    {
        if (outcome.Value <= other.Value || outcome.Value == 0)
            return new(outcome.Value / both.Value, double.Hypot(outcome.Error, outcome.Value * both.Cov) / both.Value);
        var total = outcome.Value + other.Value;
        return new(outcome.Value / total, double.Hypot(outcome.Error * other.Value, other.Error * outcome.Value) / (total * total));
    }

    private SolveResult Finished(SolveResult result, SolveEvidence evidence) =>
        RareResults.Completed(VerdictRule.Judge(new UnjudgedAnswer(result, evidence), seeds.Survey.Problem!), run);

    private Measured Pf(LifeEstimator estimator) => Share(
        new(estimator.Estimate.Sums.Mean, estimator.Estimate.Sums.Mean * estimator.Estimate.Cov),
        estimator.Ladder.Alive(Marks.WindowCount, whole),
        estimator.Ladder.Alive(0, whole));

    private LifetimePoint PointAt(double time, int step)
    {
        var sums = main.Points;
        var alive = sums.Alive(step, whole);
        var pf = time == Life.Until ? Pf(main) : Share(sums.Since(step), alive, sums.Alive(0, whole));
        var hazard = Share(sums.Within(step), alive, sums.Alive(step - 1, whole));
        return new(Life.Unit.FromSI(time), pf.Value, CovOf(pf), double.IsNaN(hazard.Value) ? null : hazard.Value, CovOf(hazard));
    }

    private double? CovOf(Measured measured) => measured.Value > 0 ? double.Hypot(measured.Cov, Approximation) : null;

    private SamplingResult Described(LifeEstimator estimator)
    {
        var estimate = estimator.Estimate;
        var result = new SamplingResult(estimator == main ? "histories" : "wider density")
        {
            Seed = run.Settings.Seed,
            Evaluations = estimate.Evaluations,
        };
        if (!estimate.IsSound || !(Pf(estimator).Value > 0))
            return result;
        var pf = Pf(estimator);
        var cov = CovOf(pf)!.Value;
        var scale = pf.Value / estimate.Pf;
        var factor = Math.Exp(Math.Max(StandardNormal.Quantile975, Math.Log(estimate.Pf / estimate.Ci95.Low) / estimate.Cov) * cov);
        return result with
        {
            Converged = true,
            Pf = pf.Value,
            Beta = -StandardNormal.Quantile(pf.Value),
            Cov = cov,
            Ci95 = new Interval(pf.Value / factor, Math.Min(1, pf.Value * factor)),
            History = [.. estimate.History.Select(point => point with
            {
                Pf = Math.Min(1, scale * point.Pf),
                Ci95 = new(Math.Min(1, scale * point.Ci95.Low), Math.Min(1, scale * point.Ci95.High)),
            })],
        };
    }

    private ResultWarning? WhyNoAnswer()
    {
        var estimate = main.Estimate;
        if (estimate.UndefinedCouldMovePf)
            return LifeWording.Undefined(plan.Model, estimate, estimate.Sums.UndefinedAt!, main.UndefinedAt!.Value);
        if (estimate.Sums.Count >= estimate.LeastCount && Life.Survived > 0 && !(main.Ladder.Alive(0, whole).Value > 0))
            return VerdictRule.Unconfirmed("No history survives to the age that `survived` gives, so the model contradicts it.");
        if (estimate.Pf == 0 && estimate.Sums.Count >= estimate.LeastCount && !run.IsCancelled)
        {
            return RareWarnings.NoFailureFound(
                $"No failure was found, by the searches or in {Words.Count(estimate.Sums.Count)} histories, though none " +
                "was proved impossible.");
        }

        return estimate.IsSound ? null : VerdictRule.Unconfirmed(
            $"After {Words.Count(estimate.Sums.Count)} histories, the estimate of {Words.Number(estimate.Pf, 2)} has no " +
            "error that can be " +
            $"trusted. {(run.IsCancelled ? "The run was interrupted." : "A large `samples` allows more work.")}");
    }

    // Why the answer is not confirmed, to follow "but"; null if it is.
    private string? Doubt(LifeEstimator second, bool agrees, bool isSearched)
    {
        if (plan.Leader is { Process: RandomField } field && !LifePlan.HasAccurateRate(field))
            return $"`{field.Name}` covers too many correlation lengths to be drawn, and for its kernel Rice's formula " +
                "gives only an upper bound";
        if (Approximation > Math.Max(LargestApproximation, 2 * run.Settings.TargetCov))
            return $"the way that time was followed may move it by {Words.Percent(Approximation)}";
        if (plan.Model.Evidence?.Weighed.IsBorneOut == false)
            return "the likelihood of the evidence could not be confirmed";
        if (!isSearched)
            return "the search for failure regions was not itself confirmed, so one may have been missed";
        if (agrees)
            return null;
        return second.Estimate.IsSound
            ? $"{second.Title} gave {SummaryText.WithError(Pf(second).Value, Pf(second).Cov)}"
            : $"{second.Title} did not settle";
    }
}
