using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.Lines;
using ReliabilityDsl.Methods.RareEvents.Proposals;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// The rare-event methods of one <c>solve</c>. All are unbiased, and go wrong only by missing a region, which makes them low. So the
/// answer comes from a method that no other exceeds, and it is borne out when one with other blind spots finds the same.
/// </summary>
internal sealed class EstimatorSet(SamplingRun run, Exploration exploration)
{
    // A second method aims at half of the largest c.o.v. that can bear an answer out; or, where it is slow, just inside that.
    private const double RoughCov = 0.07;
    private const double JustEnoughCov = 0.12;

    // A second method with this many times the c.o.v. asked for takes a ninth of the samples.
    private const double SecondCovRatio = 3;

    // Beyond this too few random rays point at the failure region.
    private const int MostDirectionalDimensions = 10;

    // Importance sampling knows of every region that any search found. So it gives the answer if that takes under this part of the
    // usual work, and otherwise unless another method needs less than half of its work.
    private const double QuickPartOfUsualWork = 0.25;
    private const double ImportanceDiscount = 0.5;

    private readonly SubsetSimulation subset = new(run);
    private readonly List<IEstimator> estimators = [];
    private readonly Budget budget = run.Budget;
    private readonly double targetCov = run.Settings.TargetCov;
    private ImportanceSampling? importance;

    /// <summary>The one that gives the answer; null if no failure was found.</summary>
    public IEstimator? Primary { get; private set; }

    /// <summary>The other methods that were run.</summary>
    public List<IEstimator> Others => estimators.FindAll(one => one != Primary);

    /// <summary>Those that bear the primary out.</summary>
    public List<IEstimator> Agreeing => Others.FindAll(other => Agreement.Agree(Primary!.Estimate, other.Estimate));

    /// <summary>Those that found significantly more probability than the primary.</summary>
    public List<IEstimator> Higher => estimators.FindAll(other => Exceeds(other, Primary!));

    /// <summary>Those that found significantly less.</summary>
    public List<IEstimator> Lower => estimators.FindAll(other => Exceeds(Primary!, other));

    /// <summary>Whether g is undefined so often that there will be no answer, however long the methods run.</summary>
    public bool IsMostlyUndefined { get; private set; }

    /// <summary>The probability of the last level that subset simulation reached by following G downhill.</summary>
    public double DeepestLevel => subset.PilotProbability;

    private bool NeedsSecondMethod => Agreeing.Count == 0 && !run.IsCancelled;

    /// <summary>Runs subset simulation and the searches, and fits the density to what they find. False if they find nothing.</summary>
    public bool FindRegions()
    {
        subset.RunPilot(budget.For(BudgetPlan.SolvePilot));
        var mostWork = Math.Max(BudgetPlan.RoughSubset.MostWork, subset.WorkOfWantedRepeats);
        subset.Run(RoughCov, budget.For(BudgetPlan.RoughSubset with { MostWork = mostWork }));
        if (subset.Arrived)
            estimators.Add(subset);

        exploration.Search(budget.For(BudgetPlan.SolveSearches), BudgetPlan.SignSearchInSolve);
        IncludeSubsetSamples();
        exploration.Adapt(targetCov, budget.For(BudgetPlan.SolveAdaptation));
        return exploration.Proposal.Regions.Count > 0;
    }

    /// <summary>Importance sampling to a rough c.o.v. A run with a repaired density takes the place of the one before.</summary>
    public void StartImportanceSampling()
    {
        estimators.Remove(importance!);
        importance = ImportanceSampling.RunRoughly(run, exploration, subset, budget.For(BudgetPlan.SolveRoughImportance));
        estimators.Insert(0, importance);
        IsMostlyUndefined = importance.Estimate.IsMostlyUndefined;
        if (IsMostlyUndefined)
            Primary = importance;
    }

    /// <summary>Chooses the primary method, and runs it to the c.o.v.</summary>
    public void RunPrimary()
    {
        // A second method may show the first choice to be too low, which is better known before the long run.
        Primary = ChoosePrimary();
        SeekSecondMethod();
        Primary = ChoosePrimary();
        Primary.Run(targetCov, budget.For(BudgetPlan.PrimaryRun));
    }

    /// <summary>Tries further methods, the quickest first, until one agrees with the primary.</summary>
    public void SeekSecondMethod()
    {
        var hasDirections = estimators.Exists(one => one is DirectionalSampling);
        if (NeedsSecondMethod && run.Dimension <= MostDirectionalDimensions && !hasDirections)
            Start(new DirectionalSampling(run, exploration.Proposal.Probability), BudgetPlan.SecondByDirections);

        var isAffordable = subset.Estimate.WorkFor(JustEnoughCov) < BudgetPlan.SecondBySubset.MostOfUsualWork * budget.UsualWork;
        if (NeedsSecondMethod && !Exceeds(Primary!, subset) && isAffordable)
            subset.Run(JustEnoughCov, budget.For(BudgetPlan.SecondBySubset));

        var hasGuided = estimators.Exists(one => one is SubsetSimulation && one != subset);
        if (NeedsSecondMethod && !hasGuided)
        {
            var guided = new SubsetSimulation(run, importance!.Mixture);
            guided.RunPilot(budget.For(BudgetPlan.GuidedPilot));
            Start(guided, BudgetPlan.SecondByGuidedSubset);
        }

        if (NeedsSecondMethod && Primary != importance)
            importance!.Run(RoughCov, budget.For(BudgetPlan.SecondByImportance));
    }

    /// <summary>Refits the density where subset simulation's samples, or its own heaviest, show it to be thin.</summary>
    public void RepairDensity() => importance!.Repair(subset, budget.For(BudgetPlan.SolveRepair));

    /// <summary>Spends what is left: on the primary if it is short of the c.o.v., then on a closer second method.</summary>
    public void Finish()
    {
        if (Primary is null || IsMostlyUndefined)
            return;
        Primary.Run(targetCov, budget.For(BudgetPlan.FinalRun));
        Agreeing.FirstOrDefault()?.Run(SecondCovRatio * targetCov, budget.For(BudgetPlan.CloserSecondMethod));
        SeekSecondMethod();
    }

    private static bool Exceeds(IEstimator first, IEstimator second) => Agreement.Exceeds(first.Estimate, second.Estimate);

    private void IncludeSubsetSamples()
    {
        if (subset.Points.Count == 0)
        {
            exploration.Include(subset.PilotPoints, subset.PilotProbability);
            return;
        }

        // The other half is kept unseen, so that it can show up a density that fits only these.
        var half = subset.Points.Take(subset.Points.Count / 2).Select(point => point.U);
        exploration.Include([.. half], subset.Estimate.Pf + subset.Estimate.Sums.Undefined);
    }

    // The quickest of the sound methods that no other exceeds; failing that, the most precise.
    private IEstimator ChoosePrimary()
    {
        var credible = estimators.FindAll(one => one.Estimate.IsSound && !estimators.Exists(other => Exceeds(other, one)));
        var isQuick = importance!.Estimate.WorkFor(targetCov) < QuickPartOfUsualWork * budget.UsualWork;
        var discount = isQuick ? 0 : ImportanceDiscount;
        return credible.MinBy(one => one.Estimate.WorkFor(targetCov) * (one == importance ? discount : 1))
            ?? estimators.MinBy(one => one.Estimate.Cov)!;
    }

    private void Start(IEstimator estimator, BudgetStage stage)
    {
        estimator.Run(RoughCov, budget.For(stage));
        if (estimator.Estimate.Sums.Count > 0)
            estimators.Add(estimator);
    }
}
