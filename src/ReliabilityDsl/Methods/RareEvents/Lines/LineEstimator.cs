using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>A method that draws random lines, and integrates exactly along each.</summary>
/// <param name="run">The problem.</param>
/// <param name="probability">About pf; it sets how far along a line to look.</param>
internal abstract class LineEstimator(SamplingRun run, double probability) : IEstimator
{
    private const int MostPerLine = LineScan.GridPoints + LineScan.RefinementsPerLine;

    // The scan may leave out this share of pf. With no estimate, pf is taken to be the second; the third keeps the share a normal double.
    private const double NegligibleShare = 1e-5;
    private const double UnknownProbability = 1e-20;
    private const double SmallestProbability = 1e-300;

    // The work of placing a point on its line, beside that of evaluating it.
    private const double PlacingCost = 20;

    public abstract string Title { get; }

    public RunningEstimate Estimate { get; } = new(probability) { LeastCount = run.Profile.LeastLines };

    /// <summary>The method's result, with no estimate yet.</summary>
    protected abstract LineResult Blank { get; }

    /// <summary>The probability that may lie beyond the ends of the grid.</summary>
    protected double Negligible { get; } =
        Math.Max(SmallestProbability, NegligibleShare * (probability > 0 ? probability : UnknownProbability));

    /// <summary>The part of a line to scan.</summary>
    protected abstract (double From, double To) Reach { get; }

    public void Run(double cov, Budget budget)
    {
        var cost = run.SampleCost + PlacingCost;
        var (from, to) = Reach;

        // What a line takes is not known beforehand, so each pass starts only as many as could be paid for at the worst.
        while (!Estimate.Reaches(cov) && !Estimate.IsMostlyUndefined && !run.IsCancelled
            && budget.Affordable(cost) / MostPerLine is var room and > 0)
        {
            var lines = (int)Math.Min(Math.Min(run.Lanes, run.Profile.MostLinesPerBlock), room);
            run.RunBlocks(room / lines, () => new LineScan(run.LimitState, lines, from, to), (scan, random, _) =>
            {
                var sums = Estimate.Sums.Empty();
                return (Sums: sums, Evaluations: scan.Integrate(DrawLines(scan, random), sums, random));
            }, block => Estimate.Add(block.Sums, block.Evaluations, cost, run, budget, cov));
        }
    }

    public SamplingResult Describe(Problem problem) => Blank with { Lines = Estimate.Sums.Count };

    /// <summary>Sets the scan's lines at random. Returns what the part of a line between two places contributes.</summary>
    protected abstract Func<int, double, double, double> DrawLines(LineScan scan, RandomStream random);
}
