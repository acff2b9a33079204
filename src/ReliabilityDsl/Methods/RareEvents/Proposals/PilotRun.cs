using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// A short run of a proposal, from which it adapts. The samples that a region's own densities drew, weighted by φ/q, are samples of just
/// the part of the event that the region answers for, so each is refitted from its own (Cappé and others, 2008).
/// </summary>
internal sealed class PilotRun
{
    // About 100 MB of samples.
    private const int StoredCoordinates = 12_000_000;

    // Weights are summed in units of the probability, unless that is too small to divide by.
    private const double LeastUnit = 1e-300;

    // A region with less than this share of the probability is not worth a fit.
    private const double NegligibleShare = 1e-4;

    private readonly Dictionary<ProposalRegion, List<WeightedPoint>> samples = [];
    private readonly Dictionary<ProposalRegion, double> masses = [];

    public PilotRun(SamplingRun run, AdaptiveProposal proposal, long count, Budget budget)
    {
        var (mixture, owners) = proposal.Build();
        var sampler = new MixtureSampler(run, mixture);
        Sums = new WeightSums(proposal.Probability > LeastUnit ? proposal.Probability : 1);
        Cost = sampler.Cost;
        sampler.Run(Math.Min(count, budget.Affordable(Cost)), Sums, keepsAll: true, batch =>
        {
            budget.Spend(batch.Sums.Count, Cost + run.Dimension);
            Sums.Add(batch.Sums);
            foreach (var (component, point) in batch.Points)
                Note(owners[component], point);
            return true;
        });
    }

    public WeightSums Sums { get; }

    /// <summary>The work of one sample.</summary>
    public double Cost { get; }

    /// <summary>The samples of the event; in a large run, the first of them.</summary>
    public List<WeightedPoint> Points { get; } = [];

    /// <summary>The estimated probability of the event, which includes where G is undefined.</summary>
    public double Probability => Sums.Mean + Sums.Undefined;

    public double MassOf(ProposalRegion region) => masses.GetValueOrDefault(region) / Math.Max(1, Sums.Count);

    /// <summary>Fits a region again, if this run knows about as much of it as its last fit did.</summary>
    public bool Refit(ProposalRegion region, Budget budget)
    {
        if (!samples.TryGetValue(region, out var own) || MassOf(region) < NegligibleShare * Probability || budget.WorkLeft <= 0)
            return false;
        var evidence = WeightedPoint.EffectiveCount(own);
        if (region.FollowsGraph)
        {
            if (region.RefitGraphParts is not { } refit || evidence < RegionFit.LeastEvidence / 2)
                return false;
            region.GraphParts = refit(own, evidence, budget);
            return true;
        }

        if (evidence < Math.Max(RegionFit.LeastEvidence, (region.Fit?.Evidence ?? 0) / 2))
            return false;
        region.Fit = RegionFit.Of(own, evidence, budget);
        return true;
    }

    private void Note(ProposalRegion? owner, WeightedPoint point)
    {
        if (owner is not null)
            masses[owner] = masses.GetValueOrDefault(owner) + point.Weight;
        if ((long)Points.Count * point.U.Length >= StoredCoordinates)
            return;
        Points.Add(point);
        if (owner is not null && !samples.TryAdd(owner, [point]))
            samples[owner].Add(point);
    }
}
