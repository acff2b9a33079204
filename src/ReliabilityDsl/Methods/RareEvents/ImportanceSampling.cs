using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Importance sampling from a proposal that no longer changes, so the mean of the weights is unbiased.</summary>
internal sealed class ImportanceSampling : IEstimator
{
    // A repair starts the run afresh, so there are few, and none unless enough is left for another run.
    private const int MostRepairs = 2;
    private const long LeastForRepair = 20_000;

    // A rough run that comes within this factor of its c.o.v. shows that the density will do.
    private const double NearEnough = 2;

    // The samples with the largest weights show a repair where the density is thin.
    private const int HeavyPointsKept = 16;

    // An error of a third of a standard error adds only 5% to the whole.
    private const double PartsOfStandardError = 3;

    // A run that falls short of the audit's count by more than this factor has a gap.
    private const int GapFactor = 3;

    // More than any run could take, and within a long.
    private const double MostSamples = 1e15;

    private readonly SamplingRun run;
    private readonly Exploration exploration;
    private readonly MixtureSampler sampler;
    private readonly List<WeightedPoint> heaviest = [];
    private (double Weight, double Probability)[] audit = [];

    public ImportanceSampling(SamplingRun run, Exploration exploration)
    {
        this.run = run;
        this.exploration = exploration;
        Mixture = exploration.Proposal.Build().Mixture;
        sampler = new MixtureSampler(run, Mixture);
        Estimate = new RunningEstimate(exploration.Proposal.Probability);
    }

    public string Title => "importance sampling";

    public MixtureDensity Mixture { get; }

    public RunningEstimate Estimate { get; }

    /// <summary>
    /// A run to a rough c.o.v. Where heavy weights or the samples of <paramref name="subset"/> show the proposal to be weak, it is
    /// repaired there and the run begun afresh. One that follows the graph gains more from a longer run.
    /// </summary>
    public static ImportanceSampling RunRoughly(SamplingRun run, Exploration exploration, SubsetSimulation subset, Budget budget)
    {
        var cov = run.Profile.RoughCov ?? run.Settings.TargetCov;
        var goodEnough = Math.Max(NearEnough * cov, run.Settings.TargetCov);
        for (var repairs = 0; ; repairs++)
        {
            var sampling = new ImportanceSampling(run, exploration);
            sampling.AuditWith(subset);
            if (exploration.FollowsGraph)
            {
                sampling.Run(goodEnough, budget);
                return sampling;
            }

            sampling.Run(cov, budget.For(BudgetPlan.RoughAttempt));
            var isSettled = sampling.Estimate.Reaches(goodEnough) || sampling.Estimate.IsMostlyUndefined;
            var canRepair = repairs < MostRepairs && budget.EvaluationsLeft >= LeastForRepair && !run.IsCancelled;
            if (isSettled || !canRepair)
                return sampling;
            sampling.Repair(subset, budget.For(BudgetPlan.RoughRepair));
        }
    }

    /// <summary>Adapts the exploration's proposal to where this run's was weakest. This run goes on with its own.</summary>
    public void Repair(SubsetSimulation subset, Budget budget)
    {
        // Every other sample stays unseen, for the next audit.
        var points = subset.Points.Where((_, i) => i % 2 == 0).Concat(heaviest);
        exploration.Include(points.Select(point => point.U));
        exploration.Adapt(run.Settings.TargetCov, budget);
    }

    /// <summary>
    /// Takes a subset simulation's samples of the event. Their weights show how much of the probability lies where this run would hardly
    /// ever sample, which its own samples cannot show.
    /// </summary>
    private void AuditWith(SubsetSimulation subset)
    {
        var hasRepeats = subset.Points.Count > 0;
        var samples = hasRepeats ? subset.Points : WeightedPoint.Evenly(subset.PilotPoints);
        var probability = hasRepeats ? subset.Estimate.Pf : subset.PilotProbability;
        var weights = Mixture.Weights(samples.Select(point => point.U));
        var probabilities = WeightedPoint.Shares(samples).Select(share => share * probability);
        audit = [.. weights.Zip(probabilities).OrderByDescending(pair => pair.First)];
    }

    public void Run(double cov, Budget budget)
    {
        Estimate.LeastCount = Math.Max(run.Profile.LeastSamples, CountToSeeAudit(cov));
        if (!Estimate.Reaches(cov))
        {
            sampler.Run(budget.Affordable(sampler.Cost), Estimate.Sums, keepsAll: false, batch =>
            {
                batch.Points.ForEach(sample => KeepIfHeavy(sample.Point));
                return Estimate.Add(batch.Sums, batch.Sums.Count, sampler.Cost, run, budget, cov);
            });
        }

        var needed = CountToSeeAudit(Math.Max(cov, Estimate.Cov));
        Estimate.HasGap = Estimate.Cov < 1 && Estimate.Sums.Count < needed / GapFactor;
    }

    public SamplingResult Describe(Problem problem) => new ImportanceResult
    {
        Regions = RegionSummary.Of(run, problem, exploration),
        EffectiveSamples = Estimate.Sums.EffectiveCount,
        LargestWeight = Estimate.Sums.LargestShare,
    };

    // A weight w moves the mean of n samples by w/n. All but a third of a standard error's worth of the probability must lie at
    // weights that move it by less than a third of a standard error.
    private long CountToSeeAudit(double cov)
    {
        var error = cov * exploration.Proposal.Probability / PartsOfStandardError;
        var unseen = 0.0;
        foreach (var (weight, probability) in audit)
        {
            unseen += probability;
            if (unseen > error)
                return (long)Math.Min(weight / error, MostSamples);
        }

        return 0;
    }

    private void KeepIfHeavy(WeightedPoint point)
    {
        if (heaviest.Count == HeavyPointsKept && point.Weight <= heaviest[^1].Weight)
            return;
        var place = heaviest.FindIndex(kept => kept.Weight < point.Weight);
        heaviest.Insert(place < 0 ? heaviest.Count : place, point);
        if (heaviest.Count > HeavyPointsKept)
            heaviest.RemoveAt(HeavyPointsKept);
    }
}
