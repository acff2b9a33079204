using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>The tests of whether two independent estimates of pf agree.</summary>
internal static class Agreement
{
    // An estimate rougher than this bears nothing out: it would agree with one nearly twice its size.
    private const double LargestCov = 0.15;

    // Two right estimates differ by more standard errors than this about once in 2,000 runs.
    private const double StandardErrors = 3.5;

    // A count is only roughly normal, and its dissent withdraws a confirmation, so that takes one more.
    private const double PlainStandardErrors = StandardErrors + 1;

    // The square root of a Poisson count has about this variance, however small the count.
    private const double VarianceOfRoot = 0.25;

    public static bool Agree(RunningEstimate first, RunningEstimate second) =>
        IsPrecise(first) && IsPrecise(second) && Math.Abs(first.ExcessOver(second)) <= StandardErrors;

    /// <summary>Whether the first is significantly higher, so that the second must have missed a region.</summary>
    public static bool Exceeds(RunningEstimate first, RunningEstimate second) =>
        first.IsSound && (second.Pf == 0 || first.ExcessOver(second) > StandardErrors);

    public static bool PlainAgrees(McsResult plain, RunningEstimate estimate) =>
        Distance(plain, estimate) <= StandardErrors && plain.Cov <= LargestCov && estimate.Cov <= LargestCov;

    /// <summary>Plain sampling misses no region, so too few failures count against an estimate as much as too many.</summary>
    public static bool PlainDisagrees(McsResult plain, RunningEstimate estimate) => Distance(plain, estimate) > PlainStandardErrors;

    /// <summary>The same of plain samples of the undecided part.</summary>
    public static bool PlainDisagrees(UndecidedSampling plain, RunningEstimate estimate) =>
        plain.Draws > 0 && Distance(plain.Failures, plain.ExpectedFailures(estimate.Pf), estimate.Cov) > PlainStandardErrors;

    private static bool IsPrecise(RunningEstimate estimate) => estimate.IsSound && estimate.Cov <= LargestCov;

    private static double Distance(McsResult plain, RunningEstimate estimate) =>
        Distance(plain.Failures, estimate.Pf * plain.Samples, estimate.Cov);

    // The standard errors between the failures that were counted and those that an estimate predicts, as square roots.
    private static double Distance(long failures, double expected, double cov)
    {
        var variance = VarianceOfRoot + (VarianceOfRoot * expected * cov * cov);
        return Math.Abs(Math.Sqrt(failures) - Math.Sqrt(expected)) / Math.Sqrt(variance);
    }
}
