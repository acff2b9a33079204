using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.RareEvents.Chains;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Learns where the event is, from three searches with unlike blind spots: design points (gradients and the graph's branches), the sign
/// search (the sign of G alone) and a subset simulation (the values of G). It then adapts a proposal until that covers them all.
/// </summary>
internal sealed class Exploration
{
    // The rounds of adapting, the last of which only measures. A pooled fit (one density for all of a search's samples) is added only
    // while some are left to refit it in. Early rounds refit it before adding anything; from the middle on, a refit alone earns no
    // further round.
    private const int MostRounds = 8;
    private const int RoundsThatMayPool = 5;
    private const int RoundsThatRefitsEarn = 4;
    private const int EarlyRounds = 2;

    // With fewer samples left than this, no change could be tried.
    private const int LeastSamplesToAdapt = 100;

    // The sign search's evaluations are cut in proportion where each takes more work than this.
    private const double WorkOfUsualSample = 200;

    // The size of a pilot run: enough to refit each region, or just to weigh each of very many; and more to fit many variables.
    private const int LeastPilotSamples = 4096;
    private const long SamplesPerRegion = 200;
    private const long SamplesPerRegionAmongMany = 60;
    private const int ManyRegions = 100;
    private const int SamplesPerVariable = 16;

    // n samples of relative variance V are worth n/V. A pooled fit gets this many such, unless V is so large that it is hopeless.
    private const int EffectiveSamplesToRefit = 50;
    private const double HopelessVariance = 3_000;

    // A pilot run that its budget cut to less than this is not used.
    private const int FewestSamplesPerRegion = 20;

    // A proposal is good enough if its variance rests on this many effective samples, and the final run would take no more than a
    // quarter of the evaluations left, and either little work or the samples of some pilot runs.
    private const int EffectiveSamplesToTrust = 100;
    private const double PartOfEvaluationsLeft = 0.25;
    private const int PilotRunsWorthSaving = 20;

    // See WeightTolerance. A weight under 100 times pf is usual even in a good proposal.
    private const double LeastTolerance = 100;
    private const double MostVariance = 50;
    private const double MostVarianceWhenPooled = 1e4;
    private const int EffectiveSamplesOfPooled = 3;
    private const double FinestCov = 0.01;

    // A density that follows the graph is left as it is while it has this share of the probability. Its weights spread widely in a
    // nonlinear time history, and no fit narrows them. So the samples of subset simulation, which the final run is audited with in any
    // case, expose a region only at this larger weight.
    private const double ShareOfGraph = 0.98;
    private const double ToleranceOfAudited = 10_000;

    // The heaviest samples of a pilot run are treated as the finds of a further search.
    private const int HeavySamples = 4;

    // So many plain samples of failure are likely to include one from each region with a tenth of pf.
    private const int StartsAtFailures = 24;

    private readonly SamplingRun run;
    private readonly DesignPointSurvey survey;
    private readonly SignSearch signSearch;
    private readonly RegionFinder finder;
    private readonly List<List<double[]>> chainSamples = [];
    private List<double[]> axisPoints = [];

    // What a subset simulation found; 0 if none did.
    private double knownProbability;
    private bool hasPooled;

    public Exploration(SamplingRun run)
    {
        this.run = run;
        survey = new DesignPointSurvey(run.LimitState, run.Context.Cancellation);
        signSearch = new SignSearch(run);
        finder = new RegionFinder(run, survey, signSearch);
        Proposal = new AdaptiveProposal(run.Dimension);
    }

    public AdaptiveProposal Proposal { get; }

    public IReadOnlyList<double[]> DesignPoints => survey.Points;

    /// <inheritdoc cref="DesignPointSurvey.HasLeftModesOut"/>
    public bool HasLeftModesOut => survey.HasLeftModesOut;

    /// <summary>The last pilot run of the proposal; null if nothing was found to try.</summary>
    public PilotRun? LastPilot { get; private set; }

    /// <summary>Whether a density that follows the graph was seen to cover the event, so that adapting would gain nothing.</summary>
    public bool FollowsGraph { get; private set; }

    /// <summary>Looks for design points, and runs the sign search with so many evaluations at most.</summary>
    public void Search(Budget budget, long signEvaluations, double mostCompiling = double.MaxValue)
    {
        survey.Run(budget.For(BudgetPlan.DesignPointSearches), run.Profile.FurtherStarts, mostCompiling);
        axisPoints = signSearch.ScanAxes(budget.For(BudgetPlan.AxisScan));
        var stage = survey.Points.Count > 0 ? run.Profile.WideSearchAfterDesignPoints : BudgetPlan.WideSearch;
        var mostWork = signEvaluations * Math.Min(run.SampleCost, WorkOfUsualSample);
        chainSamples.Add(signSearch.Explore(budget.For(stage with { MostWork = mostWork })));
    }

    /// <summary>Looks for the design points alone, from the usual starts and from samples of failure that no slope may lead to.</summary>
    public void FindDesignPoints(Budget budget, List<WeightedPoint> failures)
    {
        survey.Run(budget.For(BudgetPlan.DesignPointSearches), run.Profile.FurtherStarts, BudgetPlan.CompilingToDescribe);
        foreach (var sample in failures.Count > 0 ? WeightedPoint.Resampled(failures, StartsAtFailures) : [])
            survey.From(sample.U, budget.For(BudgetPlan.DesignPointOfRegion));
    }

    /// <summary>Takes note of samples of the event from a subset simulation, and of the probability that it gave them.</summary>
    public void Include(List<double[]> samples, double probability)
    {
        if (samples.Count == 0)
            return;
        chainSamples.Insert(0, samples);
        knownProbability = probability;
        Proposal.Probability = Math.Max(Proposal.Probability, probability);
    }

    /// <summary>Takes note of points that made heavy weights.</summary>
    public void Include(IEnumerable<double[]> points) => chainSamples.Add([.. points]);

    /// <summary>Adds regions and refits them by turns, until every known point is covered and the c.o.v. is cheap to reach.</summary>
    public void Adapt(double cov, Budget budget)
    {
        if (Proposal.Regions.Count == 0)
            Start(budget);
        for (var round = 0; round < MostRounds && !run.IsCancelled; round++)
        {
            // Measure. Only the first round can do without, since it may have no region yet.
            var pilot = RunPilot(round, budget);
            if (pilot is null && round > 0)
                return;
            if (round == MostRounds - 1 || budget.Affordable(run.SampleCost) < LeastSamplesToAdapt)
                return;

            // In the many variables of a time history some points of the sign search are always exposed, as its chains have not
            // settled. Once the regions that they led to have turned out to hold nothing, no more are sought.
            if (FollowsGraph && survey.SharesOneGraph && round > 0)
                return;

            // Refit the regions to their own samples, unless the proposal is efficient as it is.
            var inefficient = pilot is not null && !FollowsGraph && !IsEfficient(pilot, cov) ? pilot : null;
            var hasRefitted = inefficient is not null && Refit(inefficient, budget);
            if (inefficient is not null && hasPooled && round < EarlyRounds)
                continue;

            // Add regions for the known points that it samples too seldom.
            var mayPool = round < RoundsThatMayPool;
            var hasAdded = AddRegions(HeaviestOf(inefficient), WeightTolerance(pilot), mayPool, budget.For(BudgetPlan.NewRegions));
            var isImproving = hasAdded || (hasRefitted && round < RoundsThatRefitsEarn);
            if (!isImproving)
                return;
        }
    }

    private static List<double[]> HeaviestOf(PilotRun? pilot) =>
        pilot is null ? [] : [.. pilot.Points.OrderByDescending(point => point.Weight).Take(HeavySamples).Select(point => point.U)];

    private void Start(Budget budget)
    {
        var first = new FirstRegions(run, survey, knownProbability, budget);
        if (knownProbability > 0)
            first.Improve(chainSamples[0]);
        if (Proposal.Probability == 0)
            Proposal.Probability = first.OfNearest;
        Proposal.Regions.AddRange(first.Regions);
        hasPooled |= first.IsPooled;
    }

    // Samples the proposal, and weighs its regions by what it finds. Null if there is no region, or too little budget.
    private PilotRun? RunPilot(int round, Budget budget)
    {
        if (Proposal.Regions.Count == 0)
            return null;
        var stage = round == 0 ? BudgetPlan.FirstPilotRun : BudgetPlan.LaterPilotRun;
        var pilot = new PilotRun(run, Proposal, PilotSize(round), budget.For(stage));
        if (pilot.Sums.Count < FewestSamplesPerRegion * Proposal.Regions.Count)
            return null;
        foreach (var region in Proposal.Regions)
            region.Mass = pilot.MassOf(region);
        Proposal.Probability = Math.Max(pilot.Probability, knownProbability);
        FollowsGraph = Proposal.Regions[0] is { FollowsGraph: true } first
            && !(survey.SharesOneGraph && survey.HasLeftModesOut)
            && first.Mass > ShareOfGraph * Proposal.Regions.Sum(region => region.Mass)
            && pilot.Sums.EffectiveCount > (first.RefitGraphParts is null ? EffectiveSamplesOfPooled : EffectiveSamplesToTrust)
            && pilot.Probability > knownProbability / 2;
        LastPilot = pilot;
        return pilot;
    }

    private long PilotSize(int round)
    {
        var perRegion = Proposal.Regions.Count > ManyRegions ? SamplesPerRegionAmongMany : SamplesPerRegion;
        var count = Math.Max(LeastPilotSamples, perRegion * Proposal.Regions.Count);
        if (round > 0 && !FollowsGraph)
            count += SamplesPerVariable * run.Dimension;
        if (hasPooled && LastPilot?.Sums.RelativeVariance is { } variance and < HopelessVariance)
            count = Math.Max(count, (long)(EffectiveSamplesToRefit * variance));

        // A proposal that still needs work after the early rounds needs better fits.
        return round < EarlyRounds ? count : 2 * count;
    }

    // Whether the c.o.v. is so cheap to reach that a better proposal would not repay the fitting.
    private bool IsEfficient(PilotRun pilot, double cov)
    {
        var isTrusted = pilot.Sums.EffectiveCount >= EffectiveSamplesToTrust && pilot.Probability >= knownProbability / 2;
        var needed = pilot.Sums.RelativeVariance / (cov * cov);
        var isAffordable = needed <= PartOfEvaluationsLeft * run.Budget.EvaluationsLeft;
        var isQuick = needed * pilot.Cost <= BudgetPlan.SmallWork || needed <= PilotRunsWorthSaving * pilot.Sums.Count;
        return isTrusted && isAffordable && isQuick;
    }

    // Returns whether any region changed.
    private bool Refit(PilotRun pilot, Budget budget)
    {
        var hasRefitted = false;
        foreach (var region in Proposal.Regions)
            hasRefitted |= pilot.Refit(region, budget);
        return hasRefitted;
    }

    // The multiple of pf above which a point's weight shows that it is sampled too seldom. The final run takes V/cov² samples, where V
    // is the relative variance, and then no weight below V/(3·cov) moves its mean by a third of a standard error. A large V earns that
    // tolerance only after a pooled fit that finds a third of the known probability: before, its cause may be a missing region.
    private double WeightTolerance(PilotRun? pilot)
    {
        if (pilot is null)
            return LeastTolerance;
        var coversEvent = FollowsGraph
            || (hasPooled && pilot.Sums.EffectiveCount > EffectiveSamplesOfPooled && pilot.Probability > knownProbability / 3);
        var variance = Math.Min(pilot.Sums.RelativeVariance, coversEvent ? MostVarianceWhenPooled : MostVariance);
        var cov = Math.Max(FinestCov, run.Settings.TargetCov);
        return Math.Max(LeastTolerance, variance / (3 * cov));
    }

    // Returns whether any region was added.
    private bool AddRegions(List<double[]> heavySamples, double tolerance, bool mayPool, Budget budget)
    {
        var before = Proposal.Regions.Count;
        foreach (var samples in chainSamples.Append(heavySamples))
        {
            var isAudited = FollowsGraph && knownProbability > 0 && samples == chainSamples[0];
            var undersampled = Undersampled(samples, isAudited ? Math.Max(tolerance, ToleranceOfAudited) : tolerance);
            if (mayPool && RegionFinder.Pooled(undersampled, budget) is { } pooled)
            {
                // It is refitted before anything more is asked of it.
                AddPooled(pooled);
                return true;
            }

            Add(finder.OneByOne(undersampled, budget.For(BudgetPlan.RegionsOfOneSearch)));
        }

        var centres = Proposal.Regions.Select(region => region.Centre).ToHashSet();
        AddAt(survey.Points, areDesignPoints: true);
        if (Proposal.Probability > 0 || Proposal.Regions.Count == 0)
            AddAt(axisPoints, areDesignPoints: false);
        return Proposal.Regions.Count > before;

        void AddAt(IEnumerable<double[]> points, bool areDesignPoints) =>
            Add(RegionFinder.AtPoints(Undersampled([.. points.Except(centres)], tolerance), Proposal.Probability, areDesignPoints));

        UndersampledPoints Undersampled(IReadOnlyList<double[]> points, double most) =>
            new(points, Proposal.Build().Mixture, Proposal.Probability, most, budget);
    }

    private void AddPooled(ProposalRegion region)
    {
        Add([region]);
        hasPooled = true;
    }

    // Until a pilot run has measured them, the new regions together are taken to hold as much as the old.
    private void Add(List<ProposalRegion> regions)
    {
        foreach (var region in regions)
            region.Mass = Proposal.Probability / regions.Count;
        Proposal.Regions.AddRange(regions);
    }
}
