using System.Numerics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>The options of <c>sobol</c> and <c>shapley</c>.</summary>
/// <param name="Samples">The cap on evaluations, in place of the usual one on work.</param>
/// <param name="Precision">The half-width of the 95% intervals to stop at, if the script gave one.</param>
/// <param name="Seed">The seed.</param>
internal sealed record VarianceSettings(long? Samples, double? Precision, long Seed)
{
    public const double DefaultPrecision = 0.005;

    public double Wanted => Precision ?? DefaultPrecision;
}

/// <summary>Shares out the variance of a quantity, or of an event's indicator, by sampling until the intervals are narrow enough.</summary>
internal sealed class VarianceStudy(Problem problem, Inputs inputs, IndexScheme scheme, VarianceSettings settings, RunContext context)
{
    // With no `precision` it goes on to this one while that takes only a moment.
    private const double FinePrecision = 0.002;
    private const double UsualWork = BudgetPlan.DefaultWork / 2;

    // More replicates show their spread better, but each is then smaller and less even. A small budget has fewer.
    private const int MostReplicates = 32;
    private const int FewestReplicates = 16;
    private const int FewestPairsEach = 2;

    // The pairs of a replicate: in the first stage, before its spread is believed, and at most.
    private const int FirstStage = 32;
    private const int SettledSize = 256;
    private const long LargestSize = 1L << 30;

    // A response that is still constant, or still ruled by single samples, at this size will stay so.
    private const int HopelessSize = 1 << 15;
    private const double HopelessShare = 0.05;

    // An event that is rarer than this is sampled by importance, to this c.o.v. first.
    private const double RareBelow = 0.05;
    private const double CovOfEvent = 0.01;

    // Undefined samples may be this part of all, or of those of an event.
    private const double MostUndefined = 1e-3;

    // A scatter below this part of the mean is that of rounding.
    private const double Rounding = 2e-14;

    private readonly SamplerProfile profile = SamplerProfile.For(problem.LimitState);
    private readonly bool isExpensive = problem.LimitState.IsExpensive;
    private Response response = new(problem.Subject.IsCondition);
    private RarerEvent? rare;
    private long evaluationsToPrepare;

    private long EvaluationsLeft => (settings.Samples ?? profile.DefaultEvaluations ?? long.MaxValue) - evaluationsToPrepare;

    private double MostWork => settings.Samples is not null || isExpensive ? double.MaxValue : UsualWork;

    public VarianceResult Run()
    {
        VarianceResult result;
        try
        {
            result = inputs.Count == 0 ? Refused(VarianceWarnings.Constant(problem, "depends on no random variable")) : Prepared();
        }
        catch (NoConditionalLawException refusal)
        {
            result = Refused(VarianceWarnings.NoConditionalLaw(refusal.Message));
        }

        return result with
        {
            Seed = settings.Seed,
            Evaluations = result.Evaluations + evaluationsToPrepare,
            Warnings = [.. rare?.Estimate.Warnings ?? [], .. result.Warnings],
        };
    }

    private VarianceResult Refused(params ResultWarning[] reasons) => scheme.Blank with { Warnings = reasons };

    private VarianceResult Prepared()
    {
        var model = new PairModel(problem, inputs, scheme.MostLanes);
        var workOfPair = model.WorkOfPair + (scheme.EvaluationsPerPair * model.WorkOfValue);
        var needed = FewestReplicates * FewestPairsEach;
        if (AffordablePairs(workOfPair) < needed)
            return Refused(VarianceWarnings.OverBudget(inputs.Count, needed * (scheme.EvaluationsPerPair + 1)));

        if (response.IsEvent)
            FindRareEvent();
        else
            Centre();
        if (rare is { CanBeSampled: false })
        {
            var certainty = rare.IsSurvival ? "always holds" : "never holds";
            return rare.Estimate.Converged ? Refused(VarianceWarnings.Constant(problem, certainty)) : Refused();
        }

        var affordable = Math.Max(needed, AffordablePairs(workOfPair));
        var count = affordable >= MostReplicates * FirstStage ? MostReplicates : FewestReplicates;
        PairSource source = rare is null ? new EvenPairs(problem.Dimension) : new EventPairs(rare);
        var replicates = new Replicates(count, model, scheme, source, response, settings.Seed);
        var isQuick = !isExpensive && !model.HasWeightedRedraws && workOfPair * count * SettledSize < BudgetPlan.SmallWork;
        Sample(replicates, Math.Min(isQuick ? SettledSize : FirstStage, 1L << BitOperations.Log2((ulong)(affordable / count))));
        return Result(replicates) with { Evaluations = replicates.Total.Evaluations, Samples = replicates.Size * count };
    }

    // A sample of a rare event takes one more evaluation, to tell whether the event happens.
    private long AffordablePairs(double workOfPair) =>
        (long)Math.Min(EvaluationsLeft / (scheme.EvaluationsPerPair + (rare is null ? 0 : 1)), MostWork / workOfPair);

    private void Centre()
    {
        var median = problem.LimitState.Value(new double[problem.Dimension]);
        response = response with { Centre = double.IsFinite(median) ? median : 0 };
        evaluationsToPrepare++;
    }

    // A small budget is all spent on plain pairs. Of a larger one, half may go to finding the event.
    private void FindRareEvent()
    {
        if (isExpensive || EvaluationsLeft < 10 * RarerEvent.PilotSamples)
            return;
        var pf = RarerEvent.RoughPf(problem, settings.Seed);
        evaluationsToPrepare += RarerEvent.PilotSamples;
        if (Math.Min(pf, 1 - pf) >= RareBelow)
            return;
        var search = new RareSettings(settings.Samples / 2, CovOfEvent, settings.Seed);
        rare = new RarerEvent(problem, isSurvival: pf > 0.5, search, context, scheme.Blank.Method);
        response = response with { IsSurvival = rare.IsSurvival };
        evaluationsToPrepare += rare.Estimate.Evaluations;
    }

    // The replicates double, as Sobol′ points are most even at powers of two. The last stage takes what is left, if that is worth it.
    private void Sample(Replicates replicates, long stage)
    {
        var total = replicates.Total;
        while (4 * stage > replicates.Size && replicates.Grow(stage, profile.ForBlocks(context)) && !IsDone(replicates))
        {
            var byEvaluations = (EvaluationsLeft - total.Evaluations) / (replicates.Count * (scheme.EvaluationsPerPair + 1));
            var byWork = (MostWork - total.Work) / total.Work * replicates.Size;
            stage = (long)Math.Min(Math.Min(replicates.Size, LargestSize - replicates.Size), Math.Min(byEvaluations, byWork));
            context.Progress?.Report(new RunProgress(scheme.Blank.Method, null, total.Evaluations, null));
        }
    }

    private bool IsDone(Replicates replicates)
    {
        var total = replicates.Total;
        if (!total.IsFinite || (total.Undefined >= RunningEstimate.ManyUndefined && IsTooOftenUndefined(total)))
            return true;
        if (!total.HasScatter || total.LargestShare > HopelessShare)
            return replicates.Size >= HopelessSize;
        var aim = settings.Precision ?? (total.Work < BudgetPlan.SmallWork && !isExpensive ? FinePrecision : settings.Wanted);
        return IsRounding(total)
            || ((replicates.Size >= SettledSize || isExpensive) && !HeavyTails.IsRuledByOne(total) && replicates.HalfWidths().Max() <= aim);
    }

    private bool IsTooOftenUndefined(IndexSums total) =>
        total.Undefined > MostUndefined * total.Count * (response.IsEvent && rare is null ? Math.Min(total.Mean, 1 - total.Mean) : 1);

    private bool IsRounding(IndexSums total) => !response.IsEvent && Math.Sqrt(total.Variance) < Rounding * Math.Abs(response.Centre);

    private VarianceResult Result(Replicates replicates)
    {
        var total = replicates.Total;
        var wasCut = context.Cancellation.IsCancellationRequested;
        if (total.Count == 0)
            return Refused(VarianceWarnings.NothingSampled(wasCut));
        var warnings = new List<ResultWarning>();
        if (total.UndefinedAt is { } example)
        {
            var isTooOften = IsTooOftenUndefined(total);
            warnings.Add(UndefinedSamples.Warning(
                problem, problem.Subject.Name, problem.LimitState, total.Undefined, total.Count, example,
                isTooOften ? "That is too many to leave out, so there is no answer." : "That is few enough to leave out."));
            if (isTooOften)
                return Refused([.. warnings]);
        }

        if (!total.IsFinite)
            return Refused([.. warnings, VarianceWarnings.Infinite(problem)]);
        if (!total.HasScatter || IsRounding(total))
            return Refused([.. warnings, VarianceWarnings.NoScatter(problem, total.Count, isWithinRounding: total.HasScatter)]);

        var halfWidths = replicates.HalfWidths();
        var tail = HeavyTails.Doubt(problem, response, total);
        if (tail is not null)
            warnings.Add(tail);

        // A script that gives `samples` alone has asked for no precision.
        if (halfWidths.Max() > settings.Wanted && (settings.Precision is not null || settings.Samples is null || wasCut))
            warnings.Add(VarianceWarnings.Imprecise(halfWidths.Max(), settings.Wanted, total.Evaluations + evaluationsToPrepare, wasCut));

        var mean = rare is null ? response.Centre + total.Mean : rare.IsSurvival ? 1 - rare.Probability : rare.Probability;
        var variance = rare is null ? total.Variance : rare.Probability * (1 - rare.Probability);
        var unit = response.IsEvent ? Units.Unit.None : problem.Subject.Unit;
        return scheme.Result(replicates.Estimates(), halfWidths) with
        {
            Converged = true,
            IsOfEvent = response.IsEvent,
            ValueUnit = unit,
            Mean = unit.FromSI(mean),
            Sd = Math.Sqrt(variance) / unit.Factor,
            Warnings = warnings,
        };
    }
}
