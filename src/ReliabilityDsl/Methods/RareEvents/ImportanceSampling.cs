using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Importance sampling from a proposal that no longer changes, so the mean of the weights is unbiased.</summary>
internal sealed class ImportanceSampling : IEstimator
{
    // By this c.o.v. the mean of skewed weights is close to normal.
    private const double SettledCov = 0.03;
    private const int MostRepairs = 2;
    private const int HeavyPointsKept = 16;

    private readonly SamplingRun study;
    private readonly Exploration exploration;
    private readonly MixtureSampler sampler;
    private readonly List<WeightedPoint> heaviest = [];
    private (double Weight, double Probability)[] audit = [];

    public ImportanceSampling(SamplingRun study, Exploration exploration)
    {
        this.study = study;
        this.exploration = exploration;
        Mixture = exploration.Proposal.Build().Mixture;
        sampler = new MixtureSampler(study, Mixture);
        Estimate = new RunningEstimate(exploration.Proposal.Probability);
    }

    public string Title => "importance sampling";

    public MixtureDensity Mixture { get; }

    public RunningEstimate Estimate { get; }

    /// <summary>
    /// A run to a rough c.o.v. Where heavy weights or the samples of <paramref name="witness"/> show the proposal to be weak, it is
    /// repaired there and the run begun afresh.
    /// </summary>
    public static ImportanceSampling Settled(SamplingRun study, Exploration exploration, SubsetSimulation witness, Budget budget)
    {
        var cov = study.IsExpensive ? study.Settings.TargetCov : SettledCov;
        for (var repairs = 0; ; repairs++)
        {
            var sampling = new ImportanceSampling(study, exploration);
            sampling.AuditWith(witness);
            sampling.Run(cov, budget.Share(0.3));
            var isSettled = sampling.Estimate.Reaches(Math.Max(2 * cov, study.Settings.TargetCov)) || sampling.Estimate.IsMostlyUndefined;
            if (isSettled || repairs == MostRepairs || budget.EvaluationsLeft < 20_000 || study.IsCancelled)
                return sampling;
            sampling.Repair(witness, budget.Share(0.4));
        }
    }

    /// <summary>Adapts the exploration's proposal to where this run's was weakest. This run goes on with its own.</summary>
    public void Repair(SubsetSimulation witness, Budget budget)
    {
        exploration.Include(witness.Points.Where((_, i) => i % 2 == 0).Select(point => point.U).Concat(heaviest.Select(point => point.U)));
        exploration.Adapt(study.Settings.TargetCov, budget);
    }

    /// <summary>
    /// Takes a subset simulation's samples of the event. Their weights show how much of the probability lies where this run would hardly
    /// ever sample, which its own samples cannot show.
    /// </summary>
    private void AuditWith(SubsetSimulation witness)
    {
        var (samples, probability) = witness.Points.Count > 0
            ? (witness.Points, witness.Estimate.Pf)
            : (WeightedPoint.Evenly(witness.PilotPoints), witness.PilotProbability);
        var shares = WeightedPoint.Shares(samples).Select(share => share * probability);
        audit = [.. Mixture.Weights(samples.Select(point => point.U)).Zip(shares).OrderByDescending(pair => pair.First)];
    }

    public void Run(double cov, Budget budget)
    {
        Estimate.LeastCount = Math.Max(study.IsExpensive ? 128 : 4096, CountToSeeAudit(cov));
        if (!Estimate.Reaches(cov))
        {
            sampler.Run(budget.Affordable(sampler.Cost), Estimate.Sums, keepsAll: false, batch =>
            {
                batch.Points.ForEach(sample => Keep(sample.Point));
                return Estimate.Add(batch.Sums, batch.Sums.Count, sampler.Cost, study, budget, cov);
            });
        }

        Estimate.HasGap = Estimate.Cov < 1 && Estimate.Sums.Count < CountToSeeAudit(Math.Max(cov, Estimate.Cov)) / 3;
    }

    public SamplingResult Describe(Problem problem) => new ImportanceResult
    {
        Regions = RegionSummary.Of(study, problem, exploration),
        EffectiveSamples = Estimate.Sums.EffectiveCount,
        LargestWeight = Estimate.Sums.LargestShare,
    };

    // A weight w moves the mean of n samples by w/n. All but a third of a standard error's worth of the probability must lie at
    // weights that move it by less than a third of a standard error.
    private long CountToSeeAudit(double cov)
    {
        var (error, unseen) = (cov * exploration.Proposal.Probability / 3, 0.0);
        foreach (var (weight, probability) in audit)
        {
            if ((unseen += probability) > error)
                return (long)Math.Min(weight / error, 1e15);
        }

        return 0;
    }

    private void Keep(WeightedPoint point)
    {
        if (heaviest.Count == HeavyPointsKept && point.Weight <= heaviest[^1].Weight)
            return;
        var place = heaviest.FindIndex(kept => kept.Weight < point.Weight);
        heaviest.Insert(place < 0 ? heaviest.Count : place, point);
        if (heaviest.Count > HeavyPointsKept)
            heaviest.RemoveAt(HeavyPointsKept);
    }
}
