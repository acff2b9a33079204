using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.DesignPoints;
using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Methods.FirstOrder.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Learns where the event is, from three searches with unlike blind spots: design points (gradients and the graph's branches), scouts
/// (the sign of G alone) and the samples of a subset simulation (the values of G). It then adapts a proposal until that covers them all.
/// </summary>
internal sealed class Exploration
{
    private const int MostRounds = 7;
    private const double SmallWork = 1e8;

    private readonly Study study;
    private readonly DesignPointSurvey survey;
    private readonly Scouts scouts;
    private readonly RegionFinder finder;
    private readonly List<List<double[]>> chainSamples = [];
    private List<double[]> axisPoints = [];
    private double knownProbability;

    public Exploration(Study study)
    {
        this.study = study;
        survey = new DesignPointSurvey(study.LimitState, study.Context.Cancellation);
        scouts = new Scouts(study);
        finder = new RegionFinder(study, survey, scouts);
        Proposal = new Proposal(study.Dimension);
    }

    public Proposal Proposal { get; }

    public IReadOnlyList<double[]> DesignPoints => survey.Points;

    /// <summary>The last trial of the proposal; null if nothing was found to try.</summary>
    public Trial? LastTrial { get; private set; }

    /// <summary>Looks for design points, and sends out the scouts with so many evaluations at most.</summary>
    public void Search(Budget budget, long scoutEvaluations)
    {
        survey.Run(budget.Share(0.4, 1.5e9), furtherStarts: study.IsExpensive ? 2 : 24);
        axisPoints = scouts.ScanAxes(budget.Share(0.3, 1e9));
        var work = Math.Min(scoutEvaluations * study.SampleCost, scoutEvaluations * 400.0);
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
        if (LastTrial is null)
            StartAtDesignPoints();
        for (var round = 0; round < MostRounds && !study.IsCancelled; round++)
        {
            var trial = Proposal.Regions.Count > 0 ? Try(round, budget.Share(round == 0 ? 0.3 : 0.5)) : null;
            if (round == MostRounds - 1 || budget.Affordable(study.SampleCost) < 100)
                return;
            var refitted = trial is not null && !IsCheap(trial, cov) && Proposal.Regions.FindAll(region => trial.Refit(region, budget)).Count > 0;
            if (!Cover(trial, budget.Share(0.4)) && !(refitted && round < 4))
                return;
        }
    }

    private void StartAtDesignPoints()
    {
        var nearest = survey.Points.Select(u => StandardNormal.Sf(Norm(u))).DefaultIfEmpty().Max();
        var least = 1e-6 * (knownProbability > 0 ? Math.Min(nearest, knownProbability) : nearest);
        foreach (var u in survey.Points.Where(u => StandardNormal.Sf(Norm(u)) >= least))
        {
            Proposal.Regions.Add(Region.At(u, isDesignPoint: true));
            Proposal.Regions[^1].Mass = StandardNormal.Sf(Norm(u));
        }

        if (Proposal.Probability == 0)
            Proposal.Probability = nearest;
    }

    private Trial? Try(int round, Budget budget)
    {
        var count = Math.Max(4096, (long)Proposal.Regions.Count * 200) + (round == 0 ? 0 : 16 * study.Dimension);
        var trial = new Trial(study, Proposal, round < 2 ? count : 2 * count, budget);
        if (trial.Sums.Count < 20 * Proposal.Regions.Count)
            return null;
        foreach (var region in Proposal.Regions)
            region.Mass = trial.MassOf(region);
        Proposal.Probability = Math.Max(trial.Probability, knownProbability);
        return LastTrial = trial;
    }

    private bool IsCheap(Trial trial, double cov)
    {
        var needed = trial.Sums.RelativeVariance / (cov * cov);
        return trial.Sums.EffectiveCount >= 100 && trial.Probability >= knownProbability / 2 && needed <= study.Budget.EvaluationsLeft / 4.0
            && (needed * trial.Cost <= SmallWork || needed <= 20 * trial.Sums.Count);
    }

    private bool Cover(Trial? trial, Budget budget)
    {
        var before = Proposal.Regions.Count;
        Add(RegionFinder.AtPoints(CoverageOf(survey.Points), Proposal.Probability, areDesignPoints: true));
        foreach (var samples in chainSamples.Append([.. trial?.Points.OrderByDescending(point => point.Weight).Take(4).Select(point => point.U) ?? []]))
            Add(finder.FromSamples(CoverageOf(samples), budget.Share(0.6)));
        if (Proposal.Probability > 0 || Proposal.Regions.Count == 0)
            Add(RegionFinder.AtPoints(CoverageOf(axisPoints), Proposal.Probability, areDesignPoints: false));
        return Proposal.Regions.Count > before;

        Coverage CoverageOf(IReadOnlyList<double[]> points) => new(points, Proposal.Build().Mixture, Proposal.Probability, budget);
    }

    // Until a trial has measured them, the new regions together are taken to hold as much as the old.
    private void Add(List<Region> regions)
    {
        foreach (var region in regions)
            region.Mass = Proposal.Probability / regions.Count;
        Proposal.Regions.AddRange(regions);
    }
}
