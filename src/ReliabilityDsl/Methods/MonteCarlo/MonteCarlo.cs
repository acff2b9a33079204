using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>Plain Monte Carlo: pf is the share of independent samples with g &lt; 0.</summary>
internal static class MonteCarlo
{
    public static McsResult Run(Problem problem, McsSettings settings, RunContext context) =>
        Result(problem, settings, Tally(problem, settings, context, 0, BlockCount(problem, settings)));

    public static int BlockSize(Problem problem) => SamplerProfile.For(problem.LimitState).PlainBlockSize;

    /// <summary>The blocks of the whole run, if it goes to its limit. The last may be short.</summary>
    public static long BlockCount(Problem problem, McsSettings settings) => ((settings.Limit(problem) - 1) / BlockSize(problem)) + 1;

    /// <summary>Counts a range of the run's blocks; fewer if it is cancelled, or if these blocks alone reach the settings' c.o.v.</summary>
    public static Tally Tally(Problem problem, McsSettings settings, RunContext context, long firstBlock, long blockCount) =>
        Count(problem, settings, context, firstBlock, blockCount, Methods.MonteCarlo.Tally.Empty);

    /// <summary>The tally of the whole run, given that of some whole blocks at its start.</summary>
    public static Tally Resume(Problem problem, McsSettings settings, RunContext context, Tally start)
    {
        var done = start.Samples / BlockSize(problem);
        return start.Plus(Count(problem, settings, context, done, BlockCount(problem, settings) - done, start));
    }

    private static Tally Count(Problem problem, McsSettings settings, RunContext context, long firstBlock, long blockCount, Tally earlier)
    {
        var limit = settings.Limit(problem);
        var size = BlockSize(problem);
        var planned = Math.Min(blockCount * size, limit - (firstBlock * size));
        var counter = new TallyCounter();
        var progress = new ProgressThrottle(context.Progress);

        // An expensive model runs its own batch in parallel, and no block of it may be started only to be discarded.
        BlockRunner.Run(
            SamplerProfile.For(problem.LimitState).ForBlocks(context),
            blockCount,
            () => new BlockSampler(problem.LimitState.DrawingBlocks, problem.Dimension, settings.Seed, context.Cancellation),
            (sampler, index) =>
            {
                var start = (firstBlock + index) * size;
                sampler.Begin(firstBlock + index, (int)Math.Clamp(limit - start, 0, size));
                return TallyCounter.Count(sampler, start);
            },
            block =>
            {
                counter.Add(block);

                // Undefined samples count too, or a g that is never a number would run to the cap.
                var events = Math.Max(earlier.Failures + counter.Failures, earlier.Undefined + counter.Undefined);
                var cov = Cov(events, earlier.Samples + counter.Samples);
                if (progress.IsDue)
                    progress.Report(Progress(counter, planned, settings.Cov / cov));
                return !(cov <= settings.Cov);
            });
        return counter.ToTally();
    }

    /// <summary>The result of a tally that starts at the run's first block and has no gaps.</summary>
    public static McsResult Result(Problem problem, McsSettings settings, Tally tally)
    {
        var estimate = Estimate(tally.Samples, tally.Failures, tally.Undefined);
        var verdict = new McsVerdict(problem, settings, tally, estimate);
        return new McsResult
        {
            Converged = verdict.Stands,
            Pf = verdict.Stands ? estimate.Pf : null,
            Beta = verdict.Stands && estimate.Pf is > 0 and < 1 ? 0 - Numerics.StandardNormal.Quantile(estimate.Pf) : null,
            Cov = verdict.Stands ? estimate.Cov : null,
            Ci95 = tally.Samples > 0 ? estimate.Ci95 : null,
            Evaluations = tally.Samples,
            Samples = tally.Samples,
            Failures = tally.Failures,
            Undefined = tally.Undefined,
            Seed = settings.Seed,
            History = verdict.Stands ? History(tally, estimate) : [],
            Warnings = verdict.Warnings,
        };
    }

    /// <summary>√((1 − pf)/(N·pf)).</summary>
    private static double? Cov(long failures, long samples) =>
        failures > 0 ? Math.Sqrt((1 - ((double)failures / samples)) / failures) : null;

    // pf is the share among the defined samples. Its interval reaches from all the undefined ones being safe to all having failed.
    private static ConvergencePoint Estimate(long samples, long failures, long undefined)
    {
        var interval = BinomialInterval.Of(failures, samples);
        if (undefined > 0)
            interval = interval with { High = BinomialInterval.Of(failures + undefined, samples).High };
        var defined = samples - undefined;
        var pf = failures == 0 ? 0 : (double)failures / defined;
        return new ConvergencePoint(samples, pf, Cov(failures, defined), interval);
    }

    private static List<ConvergencePoint> History(Tally tally, ConvergencePoint last)
    {
        var history = new List<ConvergencePoint>();
        var failures = 0L;
        var undefined = 0L;
        var end = Methods.MonteCarlo.Tally.FirstDecadeEnd;
        for (var decade = 0; end < tally.Samples; decade++)
        {
            failures += tally.FailuresByDecade.ElementAtOrDefault(decade);
            undefined += tally.UndefinedByDecade.ElementAtOrDefault(decade);
            history.Add(Estimate(end, failures, undefined));
            end *= 10;
        }

        history.Add(last);
        return history;
    }

    // The c.o.v. falls as 1/√N, so (target/cov)² is the share done of a run to a c.o.v.
    private static RunProgress Progress(TallyCounter counter, long planned, double? targetOverCov)
    {
        var ofSamples = (double)counter.Samples / planned;
        var ofCov = targetOverCov * targetOverCov ?? 0;
        var pf = (double)counter.Failures / counter.Samples;
        return new RunProgress("mcs", Math.Min(1, Math.Max(ofSamples, ofCov)), counter.Samples, pf);
    }
}
