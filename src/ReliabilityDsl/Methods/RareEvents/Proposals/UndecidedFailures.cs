using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Proof;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Plain samples of the event from the part of space that is not proved safe. They fall in each region in proportion to its
/// probability, whether or not a slope leads there, and so show a proposal what the searches have missed.
/// </summary>
internal static class UndecidedFailures
{
    // So many are likely to include one from each region with a fiftieth of pf.
    private const int Enough = 128;

    // Splitting ends when the undecided part is within this multiple of the part that is proved to fail.
    private const double TightShare = 1;

    // Apart from the streams of plain Monte Carlo and from those of a SamplingRun.
    private const long Stream = 1L << 32;

    public static List<double[]> Find(SamplingRun run, Budget budget)
    {
        var splitting = budget.For(BudgetPlan.SplittingForStarts);
        if (run.LimitState.IsExpensive || CellJudge.WorkOfOne(run.LimitState) >= BudgetPlan.FirstSplitting.MostWork)
            return [];
        var partition = new Partition(run.LimitState);
        partition.Refine(splitting, TightShare, run.Context.Cancellation);

        var sampling = budget.For(BudgetPlan.SamplingForStarts);
        var sampler = new CellSampler(run.LimitState, partition, partition.UndecidedCells.Concat(partition.FailedCells));
        var columns = sampler.NewColumns();
        var random = new RandomStream(run.Settings.Seed, Stream);
        var points = new List<double[]>();
        while (sampler.Total > 0 && points.Count < Enough && sampling.Affordable(run.SampleCost) >= CellSampler.BlockSize)
        {
            var block = sampler.Draw(random, columns);
            sampling.Charge(CellSampler.BlockSize * CellSampler.WorkOfDraw(run.Dimension));
            sampling.Spend(block.Evaluations, run.SampleCost);
            points.AddRange(block.Failures.Concat(block.Undefined));
        }

        return points;
    }
}
