using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>
/// Monte Carlo on Latin hypercubes or scrambled Sobol′ points. Their samples are not independent, so the error comes from the spread
/// of independent replicates. These grow together, in stages.
/// </summary>
internal sealed class ReplicatedSampling
{
    // More replicates show their spread better, but each is then smaller and less even. Short runs have fewer, of about this size.
    private const int MostReplicates = 32;
    private const int FewestReplicates = 8;
    private const int SmallReplicate = 64;

    // The points that one stage adds to each replicate. Powers of two, at which Sobol′ points are most even.
    private const int FirstStage = 128;
    private const int LargestStage = 1 << 20;

    // What one thread takes at a time.
    private const int PointsPerBlock = 4096;

    // With fewer failures, or fewer safe samples, the replicates are too coarse to show their spread, and no better than random ones.
    private const int FewestCounted = 30;

    private readonly Problem problem;
    private readonly McsSettings settings;
    private readonly SobolPoints? sobol;
    private readonly BlockProgram program;
    private readonly long[] counts;
    private readonly long[] failures;
    private long undefined;
    private double[]? undefinedAt;

    private ReplicatedSampling(Problem problem, McsSettings settings, bool isSobol)
    {
        this.problem = problem;
        this.settings = settings;
        sobol = isSobol ? new SobolPoints(problem.Dimension) : null;
        var graph = new GraphBuilder();
        var overUniforms = graph.Substitute(problem.LimitState.Root, node => node.Op == Op.Input ? graph.Apply(Op.InvPhi, node) : null);
        program = new BlockProgram([overUniforms], problem.Dimension);
        var limit = settings.Limit(problem);
        counts = new long[Math.Clamp(limit / SmallReplicate, Math.Min(limit, FewestReplicates), MostReplicates)];
        failures = new long[counts.Length];
    }

    public static McsResult OnHypercubes(Problem problem, McsSettings settings, RunContext context) =>
        new ReplicatedSampling(problem, settings, isSobol: false).Run(context) with { Sampler = "lhs" };

    public static McsResult OnSobolPoints(Problem problem, McsSettings settings, RunContext context) =>
        new ReplicatedSampling(problem, settings, isSobol: true).Run(context) with { Sampler = "sobol" };

    private McsResult Run(RunContext context)
    {
        var limit = settings.Limit(problem);
        var history = new List<ConvergencePoint>();

        // Sobol′ points extend, so they always go in doubling stages; a hypercube does not, and is cut only to stop at a c.o.v.
        long size = sobol is null && settings.Cov is null ? LargestStage : FirstStage;
        while (counts.Sum() < limit)
        {
            if (!AddStage(Math.Min(size * counts.Length, limit - counts.Sum()), context))
                break;
            var estimate = Estimate();
            history.Add(estimate);
            size = Math.Min(counts[0], LargestStage);
            double? done = settings.Cov is null ? (double)estimate.Samples / limit : null;
            context.Progress?.Report(new RunProgress("mcs", done, estimate.Samples, estimate.Pf));

            // Undefined samples count too, or a g that is never a number would run to the cap.
            if (estimate.Cov <= settings.Cov || undefined * settings.Cov * settings.Cov > 1)
                break;
        }

        return Result(history);
    }

    /// <summary>Shares further samples among the replicates. A stage that is interrupted does not count.</summary>
    private bool AddStage(long total, RunContext context)
    {
        long[] sizes = [.. counts.Select((_, r) => (total + counts.Length - 1 - r) / counts.Length)];
        var blocksEach = (sizes[0] + PointsPerBlock - 1) / PointsPerBlock;
        var blocks = blocksEach * counts.Length;
        var found = new List<Count>();
        var done = BlockRunner.Run(
            SamplerProfile.For(problem.LimitState).ForBlocks(context),
            blocks,
            program.Rent,
            (evaluator, block) =>
            {
                var replicate = (int)(block / blocksEach);
                return CountBlock(evaluator, replicate, start: block % blocksEach * PointsPerBlock, sizes[replicate]);
            },
            count =>
            {
                found.Add(count);
                return true;
            });
        if (done < blocks)
            return false;
        foreach (var count in found)
        {
            failures[count.Replicate] += count.Failures;
            undefined += count.Undefined;
            undefinedAt ??= count.UndefinedAt;
        }

        for (var r = 0; r < counts.Length; r++)
            counts[r] += sizes[r];
        return true;
    }

    private Count CountBlock(BlockEvaluator evaluator, int replicate, long start, long stageSize)
    {
        // A Sobol′ replicate takes a new scramble after every 2³¹ points, and a hypercube at every stage.
        var points = (IPointSet?)sobol ?? new LatinHypercube((uint)Math.Max(1, stageSize));
        var part = sobol is null ? counts[replicate] : counts[replicate] >> 31;
        var offset = sobol is null ? 0 : counts[replicate] & int.MaxValue;
        var key = SplitMix.At(SplitMix.At(SplitMix.At(0, (ulong)settings.Seed), (ulong)replicate), (ulong)part);
        var count = new Count(replicate);
        var end = Math.Min(start + PointsPerBlock, stageSize);
        for (var first = start; first < end; first += evaluator.Capacity)
        {
            var lanes = (int)Math.Min(evaluator.Capacity, end - first);
            for (var i = 0; i < problem.Dimension; i++)
                points.Fill(key, i, (uint)(offset + first), evaluator.Input(i)[..lanes]);
            evaluator.Run(lanes);
            var values = evaluator.Output()[..lanes];
            var (negative, notNumbers) = Simd.VectorPath.Best.Count(values);
            count.Failures += negative;
            count.Undefined += notNumbers;
            if (notNumbers > 0)
                count.UndefinedAt ??= PointAt(evaluator, values.IndexOf(double.NaN));
        }

        return count;
    }

    private double[] PointAt(BlockEvaluator evaluator, int lane) =>
        [.. Enumerable.Range(0, problem.Dimension).Select(i => StandardNormal.Quantile(evaluator.Input(i)[lane]))];

    private ConvergencePoint Estimate()
    {
        var samples = counts.Sum();
        var failed = failures.Sum();
        var pf = (double)failed / samples;
        if (Math.Min(failed, samples - failed) < FewestCounted)
            return new(samples, pf, failed > 0 ? Math.Sqrt((1 - pf) / failed) : null, BinomialInterval.Of(failed, samples));

        // Replicates of a very even set can all agree and still be a sample out, which the 1 allows for.
        var scatter = failures.Zip(counts, (own, count) => Math.Pow(own - (pf * count), 2)).Sum() * counts.Length / (counts.Length - 1);
        var cov = Math.Sqrt(scatter + 1) / failed;
        var factor = Math.Exp(StudentInterval.Quantile975(counts.Length - 1) * cov);
        return new(samples, pf, cov, new Interval(pf / factor, Math.Min(1, pf * factor)));
    }

    private McsResult Result(List<ConvergencePoint> history)
    {
        var samples = counts.Sum();
        var last = history.LastOrDefault();
        var standardError = last.Pf * (last.Cov ?? 0);
        var undefinedCouldMove = undefined > 0 && UndefinedSamples.CouldMove((double)undefined / samples, last.Pf, standardError);
        var verdict = new McsVerdict(problem, settings, new Tally(samples, failures.Sum(), undefined, null, [], []), last);
        var stands = verdict.Stands && !undefinedCouldMove;
        var warnings = undefinedCouldMove ? [] : verdict.Warnings;
        return new McsResult
        {
            Converged = stands,
            Pf = stands ? last.Pf : null,
            Beta = stands && last.Pf is > 0 and < 1 ? 0 - StandardNormal.Quantile(last.Pf) : null,
            Cov = stands ? last.Cov : null,
            Ci95 = samples > 0 && !undefinedCouldMove ? last.Ci95 : null,
            Evaluations = samples,
            Samples = samples,
            Failures = failures.Sum(),
            Undefined = undefined,
            Seed = settings.Seed,
            History = stands ? history : [],
            Warnings = undefinedAt is null
                ? warnings
                : [UndefinedSamples.Warning(problem, undefined, samples, undefinedAt, undefinedCouldMove), .. warnings],
        };
    }

    private sealed record Count(int Replicate)
    {
        public long Failures { get; set; }

        public long Undefined { get; set; }

        public double[]? UndefinedAt { get; set; }
    }
}
