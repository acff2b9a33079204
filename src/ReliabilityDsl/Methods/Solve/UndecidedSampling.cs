using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.Proof;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// Plain sampling of the undecided cells of a partition as it stands. Where their envelopes total U, k failures in n draws
/// give pf = P(proved failed) + U·k/n, with a binomial count k.
/// </summary>
internal sealed class UndecidedSampling
{
    // Enough points to tell the regions and the variables that matter to a few percent, within a few tens of megabytes.
    private const int MostPoints = 4_000;
    private const int MostCoordinates = 2_000_000;

    // Where nearly all is proved, the error left is that of the distribution functions and of rounding. None smaller is claimed.
    private const double LeastCov = 1e-4;

    // The history gains a point each time that the draws have grown by this factor.
    private const double HistoryGrowth = 1.5;

    private readonly SamplingRun run;
    private readonly CellSampler sampler;
    private readonly double proved;
    private readonly double outside;
    private readonly double ceiling;
    private readonly List<ConvergencePoint> history = [];
    private long evaluations;

    public UndecidedSampling(SamplingRun run, Partition partition)
    {
        this.run = run;
        sampler = new CellSampler(run.LimitState, partition, partition.UndecidedCells);
        proved = partition.Failed;
        outside = partition.Outside;
        ceiling = partition.Bounds.High;
    }

    public long Draws { get; private set; }

    public long Failures { get; private set; }

    /// <summary>Whether G was undefined at any draw.</summary>
    public bool MetUndefined { get; private set; }

    /// <summary>The first draws that failed or were undefined.</summary>
    public List<double[]> Points { get; } = [];

    /// <summary>The probability that each draw stands for.</summary>
    public double Weight => sampler.Total / Math.Max(1, Draws);

    /// <summary>Envelopes reach beyond their cells, so chance could take the estimate past the upper bound.</summary>
    public double Pf => Math.Min(proved + (Weight * Failures), ceiling);

    /// <summary>The largest probability that all the draws could well have missed, with all that no cell covers.</summary>
    public double Unseen => (PlainSampling.UnseenSamples * Weight) + outside;

    /// <summary>How many draws would be expected to fail if pf were this.</summary>
    public double ExpectedFailures(double pf) => Math.Max(0, pf - proved) / Weight;

    /// <summary>Whether the c.o.v. is reached, and no part that matters to it can have gone unseen.</summary>
    public bool IsExhaustive => !MetUndefined && Pf > 0 && Cov <= TargetCov && Unseen <= TargetCov * Pf;

    /// <summary>The work that a fresh run would need to be exhaustive, to judge by this one; infinite if that cannot be told.</summary>
    public double WorkToFinish
    {
        get
        {
            // The count is taken a standard error low.
            var share = Math.Max(0, Failures - Math.Sqrt(Failures)) / Math.Max(1, Draws);
            var ratio = sampler.Total / (TargetCov * (proved + (sampler.Total * share)));
            var draws = Math.Max(ratio * ratio * share, PlainSampling.UnseenSamples * ratio);
            return MetUndefined || double.IsNaN(draws) ? double.PositiveInfinity : draws * WorkOfDraw;
        }
    }

    private double TargetCov => run.Settings.TargetCov;

    // As if one more draw had failed and one more had not, so that a count of none or of all does not pass for exact.
    private double Cov
    {
        get
        {
            var share = (Failures + 1.0) / (Draws + 2.0);
            return Math.Max(sampler.Total * Math.Sqrt(share * (1 - share) / Math.Max(1, Draws)) / Pf, Math.Min(LeastCov, TargetCov));
        }
    }

    private double WorkOfDraw => CellSampler.WorkOfDraw(run.Dimension) + (run.SampleCost * (evaluations + 1) / (Draws + 1));

    /// <summary>Draws until the budget is spent, or it is <paramref name="enough"/>.</summary>
    public void Run(Budget budget, Func<bool> enough)
    {
        if (sampler.Total == 0 || !HasRoom(budget))
            return;
        run.RunBlocks(long.MaxValue, sampler.NewColumns, (columns, random, _) => sampler.Draw(random, columns), block =>
        {
            budget.Charge(CellSampler.BlockSize * CellSampler.WorkOfDraw(run.Dimension));
            budget.Spend(block.Evaluations, run.SampleCost);
            Add(block);
            return HasRoom(budget) && !MetUndefined && !enough();
        });
    }

    /// <summary>The estimate, as evidence.</summary>
    public PartitionResult Result() => new()
    {
        Converged = !MetUndefined && Pf > 0,
        Pf = Pf,
        Beta = Pf > 0 ? -StandardNormal.Quantile(Pf) : null,
        Cov = Pf > 0 ? Cov : null,
        Ci95 = Interval95(),
        Seed = run.Settings.Seed,
        Evaluations = evaluations,
        History = [.. history.Where(point => point.Samples < evaluations), Now()],
    };

    /// <summary>The exact binomial interval, and no narrower than the least c.o.v. allows.</summary>
    public Interval Interval95()
    {
        var share = Draws > 0 ? BinomialInterval.Of(Failures, Draws) : new Interval(0, 1);
        var least = 2 * Math.Min(LeastCov, TargetCov) * Pf;
        return new Interval(
            Math.Min(proved + (sampler.Total * share.Low), Pf - least),
            Math.Max(proved + (sampler.Total * share.High), Pf + least) + outside).Within(new Interval(0, ceiling));
    }

    private static bool HasRoom(Budget budget) => budget.WorkLeft > 0 && budget.EvaluationsLeft >= CellSampler.BlockSize;

    private ConvergencePoint Now() => new(evaluations, Pf, Pf > 0 ? Cov : null, Interval95());

    private void Add(CellDraws block)
    {
        Draws += CellSampler.BlockSize;
        Failures += block.Failures.Count;
        MetUndefined |= block.Undefined.Count > 0;
        evaluations += block.Evaluations;
        if (Points.Count < Math.Min(MostPoints, MostCoordinates / run.Dimension))
            Points.AddRange(block.Failures.Concat(block.Undefined));
        if (Failures == 0 || (history.Count > 0 && evaluations < HistoryGrowth * history[^1].Samples))
            return;
        history.Add(Now());
        run.Report(Math.Min(1, Math.Pow(TargetCov / Cov, 2)), Pf);
    }
}
