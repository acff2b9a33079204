using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>Whether a tally makes an answer, and what must be said beside it.</summary>
internal sealed class McsVerdict
{
    // Below this count, the 95% interval reaches past half and twice the estimate.
    private const int FewFailures = 10;

    private static readonly Code NoFailures = new(
        "no-failures",
        "No sample failed, so the run shows only that pf is below the upper end of its interval, about 3.7 divided by the number of " +
        "samples. It does not show that pf is 0. `solve` finds small probabilities.");

    private static readonly Code OnlyFailures = new(
        "only-failures",
        "Every sample failed, so the run shows only that pf is above the lower end of its interval. Failure is g < 0, or the " +
        "condition being true: check that the subject is not the other way round.");

    private static readonly Code Few = new(
        "few-failures",
        "With fewer than ten failed samples, the estimate may be off by a factor of two or more. Go by its interval, take more " +
        "samples (`cov = 5%` takes as many as that needs), or use `solve`.");

    private static readonly Code CapReached = new(
        "sample-cap",
        "The run reached its cap on samples before its coefficient of variation fell to the `cov` asked for. The estimate stands with " +
        "its wider interval, unless no sample failed. The samples needed are about 1/(pf·cov²). Raise `samples`, or use `solve`.");

    private static readonly Code Cut = new(
        "sampling-interrupted",
        "The run was interrupted. The result is that of the samples finished by then, and its interval is as wide as they leave it.");

    public McsVerdict(Problem problem, McsSettings settings, Tally tally, ConvergencePoint estimate)
    {
        var reachedTarget = estimate.Cov <= settings.Cov;
        Stands = tally.Samples > 0;
        if (tally.FirstUndefined is { } position)
            JudgeUndefined(problem, settings, tally, estimate, position);
        if (tally.Samples < settings.Limit(problem) && !reachedTarget && (Stands || tally.Samples == 0))
            Warnings.Add(Interrupted(tally.Samples));
        else if (Stands && settings.Cov is { } target && !reachedTarget)
            MissTarget(target, tally, estimate);
        if (Stands)
            JudgeCount(tally, estimate);
    }

    public bool Stands { get; private set; }

    public List<ResultWarning> Warnings { get; } = [];

    public static ResultWarning Interrupted(long samples) => Cut.Warning($"Interrupted after {Words.Count(samples, "sample")}.");

    private void JudgeUndefined(Problem problem, McsSettings settings, Tally tally, ConvergencePoint estimate, long position)
    {
        var size = MonteCarlo.BlockSize(problem);
        var example = CoordinateStreams.Point(settings.Seed, problem.Dimension, position / size, (int)(position % size));
        var standardError = estimate.Pf * (estimate.Cov ?? 0);
        Stands = !UndefinedSamples.CouldMove((double)tally.Undefined / tally.Samples, estimate.Pf, standardError);
        Warnings.Add(UndefinedSamples.Warning(problem, tally.Undefined, tally.Samples, example, !Stands));
    }

    private void MissTarget(double target, Tally tally, ConvergencePoint estimate)
    {
        Stands = tally.Failures > 0;
        var found = estimate.Cov is { } cov
            ? $"pf is about {Words.Number(estimate.Pf, 2)} with a c.o.v. of {Words.Percent(cov)}, and {Words.Percent(target)} would take " +
              $"some {Words.Number(tally.Samples * (cov / target) * (cov / target), 2)} samples"
            : $"none had failed, so pf is below {Words.Number(estimate.Ci95.High, 2)} (95% interval)";
        Warnings.Add(
            CapReached.Warning($"At the cap of {Words.Count(tally.Samples, "sample")}, {found}. Raise `samples`, or use `solve`."));
    }

    private void JudgeCount(Tally tally, ConvergencePoint estimate)
    {
        var samples = Words.Count(tally.Samples, "sample");
        var low = Words.Number(estimate.Ci95.Low, 2);
        var high = Words.Number(estimate.Ci95.High, 2);
        if (tally.Failures == 0)
            Warnings.Add(NoFailures.Warning($"No failure in {samples}: pf is below {high} (95% interval), not 0. `solve` can find it."));
        else if (tally.Failures == tally.Samples - tally.Undefined)
            Warnings.Add(OnlyFailures.Warning($"Nothing but failures in {samples}. Failure is g < 0, or the condition being true."));
        else if (tally.Failures < FewFailures)
            Warnings.Add(
                Few.Warning($"Only {Words.Count(tally.Failures, "failure")} in {samples}: pf may be anywhere from {low} to {high}."));
    }
}
