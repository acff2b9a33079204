using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>A method that draws random lines, and integrates exactly along each.</summary>
/// <param name="study">The problem.</param>
/// <param name="probability">About pf; it sets how far along a line to look.</param>
internal abstract class LineEstimator(SamplingRun study, double probability) : IEstimator
{
    private const int MostPerLine = LineScan.GridPoints + LineScan.RefinementsPerLine;

    public abstract string Title { get; }

    public RunningEstimate Estimate { get; } = new(probability) { LeastCount = study.IsExpensive ? 20 : 1024 };

    /// <summary>As a script calls it.</summary>
    protected abstract string Method { get; }

    /// <summary>The probability that may lie beyond the ends of the grid.</summary>
    protected double Negligible { get; } = Math.Max(1e-300, 1e-5 * (probability > 0 ? probability : 1e-20));

    /// <summary>The part of a line to scan.</summary>
    protected abstract (double From, double To) Reach { get; }

    public void Run(double cov, Budget budget)
    {
        var (cost, (from, to)) = (study.SampleCost + 20, Reach);

        // What a line takes is not known beforehand, so each pass starts only as many as could be paid for at the worst.
        while (!Estimate.Reaches(cov) && !Estimate.IsMostlyUndefined && !study.IsCancelled
            && budget.Affordable(cost) / MostPerLine is var room and > 0)
        {
            var lines = (int)Math.Min(study.IsExpensive ? 8 : Math.Min(study.Lanes, 128), room);
            study.RunBlocks(room / lines, () => new LineScan(study.LimitState, lines, from, to), (scan, random, _) =>
            {
                var sums = Estimate.Sums.Empty();
                return (Sums: sums, Evaluations: scan.Integrate(Lay(scan, random), sums, random));
            }, block => Estimate.Add(block.Sums, block.Evaluations, cost, study, budget, cov));
        }
    }

    public SamplingResult Describe(Problem problem) => new LineResult(Method) { Lines = Estimate.Sums.Count };

    /// <summary>Sets the scan's lines at random. Returns what the part of a line between two places contributes.</summary>
    protected abstract Func<int, double, double, double> Lay(LineScan scan, RandomStream random);
}
