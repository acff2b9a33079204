using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Learns where the event is, from three searches with unlike blind spots: design points (gradients and the graph's branches), scouts
/// (the sign of G alone) and the samples of a subset simulation (the values of G). It then adapts a proposal until that covers them all.
/// </summary>
internal sealed class Exploration
{
    private const int MostRounds = 8;
    private const int ManyRegions = 12;
    private const double SmallWork = 3e8;

    private readonly SamplingRun study;
    private readonly DesignPointSurvey survey;
    private readonly SignSearch scouts;
    private readonly RegionFinder finder;
    private readonly List<List<double[]>> chainSamples = [];
    private List<double[]> axisPoints = [];
    private double knownProbability;
    private bool hasPooled;

    public Exploration(SamplingRun study)
    {
        this.study = study;
        survey = new DesignPointSurvey(study.LimitState, study.Context.Cancellation);
        scouts = new SignSearch(study);
        finder = new RegionFinder(study, survey, scouts);
        Proposal = new AdaptiveProposal(study.Dimension);
    }

    public AdaptiveProposal Proposal { get; }

    public IReadOnlyList<double[]> DesignPoints => survey.Points;

    /// <summary>The last trial of the proposal; null if nothing was found to try.</summary>
    public PilotRun? LastTrial { get; private set; }

    /// <summary>Looks for design points, and sends out the scouts with so many evaluations at most.</summary>
    public void Search(Budget budget, long scoutEvaluations)
    {
        survey.Run(budget.Share(0.4, 1.5e9), furtherStarts: study.IsExpensive ? 2 : 24);
        axisPoints = scouts.ScanAxes(budget.Share(0.3, 1e9));
        var work = Math.Min(scoutEvaluations * study.SampleCost, scoutEvaluations * 200.0);
        chainSamples.Add(scouts.Explore(budget.Share(study.IsExpensive && survey.Points.Count > 0 ? 0.2 : 0.8, work)));
    }

    /// <summary>Takes note of samples of the event from a subset simulation, and of the probability that it gave them.</summary>
    public void Include(List<double[]> samples, double probability)
    {
        if (samples.Count == 0)
            return;
        chainSamples.Insert(0, samples);
        Proposal.Probability = Math.Max(Proposal.Probability, knownProbability = probability);
    }

    /// <summary>Takes note of points that made heavy weights.</summary>
    public void Include(IEnumerable<double[]> points) => chainSamples.Add([.. points]);

    /// <summary>Adds regions and refits them by turns, until every known point is covered and the c.o.v. is cheap to reach.</summary>
    public void Adapt(double cov, Budget budget)
    {
        if (Proposal.Regions.Count == 0)
            StartAtDesignPoints(budget);
        for (var round = 0; round < MostRounds && !study.IsCancelled; round++)
        {
            var trial = Proposal.Regions.Count > 0 ? Try(round, budget.Share(round == 0 ? 0.3 : 0.5)) : null;
            if (round == MostRounds - 1 || (trial is null && round > 0) || budget.Affordable(study.SampleCost) < 100)
                return;
            var isCheap = trial is not null && IsCheap(trial, cov);
            var refitted = trial is not null && !isCheap && Proposal.Regions.FindAll(region => trial.Refit(region, budget)).Count > 0;
            if (round < 2 && hasPooled && trial is not null && !isCheap)
                continue;
            if (!Cover(trial, isCheap, mayPool: round < MostRounds - 3, budget.Share(0.4)) && !(refitted && round < 4))
                return;
        }
    }

    private void StartAtDesignPoints(Budget budget)
    {
        var nearest = survey.Points.Select(u => StandardNormal.Sf(Norm(u))).DefaultIfEmpty().Max();
        var least = 1e-6 * (knownProbability > 0 ? Math.Min(nearest, knownProbability) : nearest);
        foreach (var u in survey.Points.Where(u => StandardNormal.Sf(Norm(u)) >= least))
        {
            Proposal.Regions.Add(ProposalRegion.At(u, isDesignPoint: true));
            Proposal.Regions[^1].Mass = StandardNormal.Sf(Norm(u));
        }

        if (Proposal.Probability == 0)
            Proposal.Probability = nearest;
        if (Proposal.Regions.Count > ManyRegions && knownProbability > 0)
            PreferOneFit(chainSamples[0], budget);
    }

    // Many design points may be a few of very many more, and even if not, one fit to the whole event may be cheaper. The mean weight of
    // samples of the event is the second moment of the estimate, so the two are compared on samples that the fit has not seen.
    private void PreferOneFit(List<double[]> samples, Budget budget)
    {
        var (seen, unseen) = (samples[..(2 * samples.Count / 3)], samples[(2 * samples.Count / 3)..]);
        if (RegionFinder.Fitted(WeightedPoint.Evenly(seen), budget) is not { } pooled
            || 2 * WorkOf(new MixtureDensity(pooled.Parts())) > WorkOf(Proposal.Build().Mixture))
            return;
        Proposal.Regions.Clear();
        AddPooled(pooled);

        double WorkOf(MixtureDensity mixture) => mixture.Weights(unseen).Average() * (study.SampleCost + mixture.Cost);
    }

    private PilotRun? Try(int round, Budget budget)
    {
        var perRegion = Proposal.Regions.Count > 100 ? 60L : 200L;
        var count = Math.Max(4096, perRegion * Proposal.Regions.Count) + (round == 0 ? 0 : 16 * study.Dimension);
        if (hasPooled && LastTrial?.Sums.RelativeVariance is { } variance and < 3_000)
            count = Math.Max(count, (long)(50 * variance));
        var trial = new PilotRun(study, Proposal, round < 2 ? count : 2 * count, budget);
        if (trial.Sums.Count < 20 * Proposal.Regions.Count)
            return null;
        foreach (var region in Proposal.Regions)
            region.Mass = trial.MassOf(region);
        Proposal.Probability = Math.Max(trial.Probability, knownProbability);
        return LastTrial = trial;
    }

    private bool IsCheap(PilotRun trial, double cov)
    {
        var needed = trial.Sums.RelativeVariance / (cov * cov);
        return trial.Sums.EffectiveCount >= 100 && trial.Probability >= knownProbability / 2 && needed <= study.Budget.EvaluationsLeft / 4.0
            && (needed * trial.Cost <= SmallWork || needed <= 20 * trial.Sums.Count);
    }

    private bool Cover(PilotRun? trial, bool isCheap, bool mayPool, Budget budget)
    {
        // The final run takes V/cov² samples, where V is the relative variance, and then no weight below this moves its mean by a third
        // of a standard error. A large V earns that tolerance only after a fit to the whole event: before, its cause may be a missing
        // region.
        var mostVariance = hasPooled && trial?.Sums.EffectiveCount > 3 && trial.Probability > knownProbability / 3 ? 1e4 : 50;
        var tolerance =
            Math.Max(100, Math.Min(trial?.Sums.RelativeVariance ?? 0, mostVariance) / (3 * Math.Max(0.01, study.Settings.TargetCov)));
        var before = Proposal.Regions.Count;
        var heaviest = trial is null || isCheap ? [] : trial.Points.OrderByDescending(point => point.Weight).Take(4);
        foreach (var samples in chainSamples.Append([.. heaviest.Select(point => point.U)]))
        {
            var coverage = CoverageOf(samples);
            if (mayPool && RegionFinder.Pooled(coverage, budget) is { } pooled)
            {
                // It is refitted before anything more is asked of it.
                AddPooled(pooled);
                return true;
            }

            Add(finder.OneByOne(coverage, budget.Share(0.6)));
        }

        var centres = Proposal.Regions.Select(region => region.Centre).ToHashSet();
        Add(RegionFinder.AtPoints(CoverageOf([.. survey.Points.Except(centres)]), Proposal.Probability, areDesignPoints: true));
        if (Proposal.Probability > 0 || Proposal.Regions.Count == 0)
            Add(RegionFinder.AtPoints(CoverageOf([.. axisPoints.Except(centres)]), Proposal.Probability, areDesignPoints: false));
        return Proposal.Regions.Count > before;

        UndersampledPoints CoverageOf(IReadOnlyList<double[]> points) =>
            new(points, Proposal.Build().Mixture, Proposal.Probability, tolerance, budget);
    }

    private void AddPooled(ProposalRegion region)
    {
        Add([region]);
        hasPooled = true;
    }

    // Until a trial has measured them, the new regions together are taken to hold as much as the old.
    private void Add(List<ProposalRegion> regions)
    {
        foreach (var region in regions)
            region.Mass = Proposal.Probability / regions.Count;
        Proposal.Regions.AddRange(regions);
    }
}
