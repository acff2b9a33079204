using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Proof;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// Proves as much of space safe or failed as pays, and samples the rest plainly. Splitting and sampling trade against each other, so
/// the splitting is doubled until the sampling that is left would cost no more than it has.
/// </summary>
internal sealed class ExhaustiveSearch
{
    // Bounds this close say all that anyone needs.
    private const double TightShare = 0.02;

    // A trial run stops at this many failures, which foretell the final run to 20%. It takes at most this part of a round's work.
    private const int TrialFailures = 25;
    private const double TrialShare = 0.5;

    // The final run starts when it would take no more than this many times the work so far, as it has two cores and the splitting one.
    private const double FinalRunRatio = 3;

    // While the end is not in reach, a round earns another by lowering the upper bound. In a few variables, patience is nearly always
    // repaid, so a little gain will do and the first rounds need show none. The more variables, the more it must show.
    private const int FewVariables = 6;
    private const int SeveralVariables = 12;
    private const double GainAmongFew = 1.1;
    private const double GainAmongSeveral = 1.5;
    private const double GainAmongMany = 4;

    // Points drawn from the boxes that are proved to fail, to describe the failure beside the undecided cells' own.
    private const int BlocksOfProvedPoints = 8;

    private readonly SamplingRun run;
    private readonly Partition? partition;

    /// <summary>Starts with the whole of space undecided.</summary>
    /// <param name="run">The problem.</param>
    /// <param name="isOfPlanes">Whether it is a series of planes. Those of a long time history are too many to split along.</param>
    public ExhaustiveSearch(SamplingRun run, bool isOfPlanes)
    {
        this.run = run;
        var isInVain = isOfPlanes && run.Dimension > SeveralVariables && ModeSweep.IsNeeded(run.LimitState);
        if (!isInVain && CellJudge.WorkOfOne(run.LimitState) < BudgetPlan.FirstSplitting.MostWork)
            partition = new Partition(run.LimitState);
    }

    /// <summary>Certain to hold pf.</summary>
    public Interval Bounds => partition?.Bounds ?? new Interval(0, 1);

    /// <summary>The last sampling of the undecided cells, if there was any.</summary>
    public UndecidedSampling? Sampling { get; private set; }

    public bool IsExhaustive => Sampling is { IsExhaustive: true };

    /// <summary>The cells as they stand; null if they prove nothing.</summary>
    public ProvedParts? Parts => Bounds is { Low: 0, High: 1 } ? null : partition!.Parts();

    /// <summary>Splits for a moment, for the bounds alone.</summary>
    public void Bound() => Split(run.Budget.For(BudgetPlan.FirstSplitting));

    /// <summary>Goes on until it is exhaustive, or sees that it will not be.</summary>
    /// <param name="mostWork">The work in which the answer can be had without it.</param>
    public void Run(double mostWork)
    {
        if (partition is null)
            return;

        // Whoever asks for a rough answer expects it sooner.
        var haste = Math.Min(1, RareSettings.DefaultCov / run.Settings.TargetCov);
        var stage = BudgetPlan.Exhaustive;
        var budget = run.Budget.For(stage with { MostWork = mostWork, MostOfUsualWork = haste * stage.MostOfUsualWork });
        var splitting = budget.For(run.Dimension <= FewVariables ? BudgetPlan.SplittingOfFew : BudgetPlan.Splitting);
        var before = 1.0;
        for (var spent = BudgetPlan.FirstSplitting.MostWork; !run.IsCancelled; spent *= 2)
        {
            var round = new BudgetStage(1) { MostWork = spent };
            var canSplit = partition.CanRefine && splitting.WorkLeft > 0 && partition.Undecided > TightShare * partition.Failed;

            // In few variables a moment more makes the bounds tight, so it is spent even if the answer could be had at once.
            var isForBounds = canSplit && run.Dimension <= FewVariables && spent < BudgetPlan.SplittingForTightBounds;
            var toFinish =
                isForBounds ? double.PositiveInfinity : Try(budget.For(BudgetPlan.TrialRun with { MostWork = TrialShare * spent }));
            var isInReach = toFinish <= budget.WorkLeft;
            if (isInReach && (!canSplit || toFinish <= FinalRunRatio * spent))
            {
                Finish(budget);
                return;
            }

            if (!canSplit || Sampling is { MetUndefined: true } || !(isInReach || IsGaining(before, spent)))
                return;
            before = Bounds.High;
            Split(splitting.For(round));
        }
    }

    /// <summary>Plain samples of failure, each with the probability that it stands for.</summary>
    public List<WeightedPoint> FailurePoints()
    {
        if (partition is null || Sampling is not { } sampling)
            return [];
        var sampled = sampling.Pf - partition.Failed;
        var points = sampling.Points.ConvertAll(u => new WeightedPoint(u, sampled / sampling.Points.Count));
        var sampler = new CellSampler(run.LimitState, partition, partition.FailedCells);
        var proved = new List<double[]>();
        for (var block = 0; block < BlocksOfProvedPoints && sampler.Total > 0; block++)
        {
            if (run.Budget.TrySpend(CellSampler.BlockSize, run.SampleCost))
                proved.AddRange(sampler.Draw(run.NextRandom(), sampler.NewColumns()).Failures);
        }

        points.AddRange(proved.Select(u => new WeightedPoint(u, sampler.Total / proved.Count)));
        return points;
    }

    private bool IsGaining(double before, double spent) => run.Dimension switch
    {
        <= FewVariables => before >= GainAmongFew * Bounds.High || spent <= 2 * BudgetPlan.SplittingForTightBounds,
        <= SeveralVariables => before >= GainAmongSeveral * Bounds.High,
        _ => before >= GainAmongMany * Bounds.High,
    };

    private void Split(Budget budget) => partition?.Refine(budget, TightShare, run.Context.Cancellation);

    // Returns the work that the final run would need.
    private double Try(Budget trial)
    {
        var sampling = Sampling = new UndecidedSampling(run, partition!);
        sampling.Run(trial, () => sampling.Failures >= TrialFailures);
        return sampling.WorkToFinish;
    }

    // The trial runs chose when to stop splitting, so their draws are not used again.
    private void Finish(Budget budget)
    {
        var sampling = Sampling = new UndecidedSampling(run, partition!);
        sampling.Run(budget, () => sampling.IsExhaustive);
    }
}
