using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>
/// Monte Carlo on Latin hypercubes or scrambled Sobol′ points. Their samples are not independent, so the error comes from the spread
/// of independent replicates. These grow together, in stages.
/// </summary>
internal sealed class ReplicatedSampling
{
    private const int MostReplicates = 32;
    private const int FewestReplicates = 8;
    private const int FirstStage = 128;
    private const int LargestStage = 1 << 20;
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
        counts = new long[Math.Clamp(limit / 64, Math.Min(limit, FewestReplicates), MostReplicates)];
        failures = new long[counts.Length];
    }

    /// <param name="problem">The problem.</param>
    /// <param name="settings">As for random sampling.</param>
    /// <param name="sampler">"lhs" or "sobol".</param>
    /// <param name="context">The run.</param>
    public static McsResult Run(Problem problem, McsSettings settings, string sampler, RunContext context)
    {
        var run = new ReplicatedSampling(problem, settings, sampler == "sobol");
        var (limit, history) = (settings.Limit(problem), new List<ConvergencePoint>());

        // Sobol′ points extend, so they always go in doubling stages; a hypercube does not, and is cut only to stop at a c.o.v.
        var size = run.sobol is null && settings.Cov is null ? LargestStage : FirstStage;
        while (run.counts.Sum() < limit && run.AddStage(Math.Min((long)size * run.counts.Length, limit - run.counts.Sum()), context))
        {
            history.Add(run.Estimate());
            size = (int)Math.Min(run.counts[0], LargestStage);
            context.Progress?.Report(new RunProgress("mcs", settings.Cov is null ? (double)history[^1].Samples / limit : null,
                history[^1].Samples, history[^1].Pf));
            if (history[^1].Cov <= settings.Cov || run.undefined * settings.Cov * settings.Cov > 1)
                break;
        }

        return run.Result(history) with { Sampler = sampler };
    }

    /// <summary>Shares further samples among the replicates. A stage that is interrupted does not count.</summary>
    private bool AddStage(long total, RunContext context)
    {
        long[] sizes = [.. counts.Select((_, r) => (total + counts.Length - 1 - r) / counts.Length)];
        var (blocksEach, found) = ((sizes[0] + PointsPerBlock - 1) / PointsPerBlock, new List<Count>());
        var threads = problem.LimitState.IsExpensive ? 1 : context.Threads;
        var done = BlockRunner.Run(context with { Threads = threads }, blocksEach * counts.Length, program.Rent, (evaluator, block) =>
            CountBlock(evaluator, (int)(block / blocksEach), block % blocksEach * PointsPerBlock, sizes[block / blocksEach]), count =>
            {
                found.Add(count);
                return true;
            });
        if (done < blocksEach * counts.Length)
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
        var (points, part, offset) = sobol is not null
            ? (sobol, counts[replicate] >> 31, counts[replicate] & int.MaxValue)
            : ((IPointSet)new LatinHypercube((uint)Math.Max(1, stageSize)), counts[replicate], 0L);
        var key = Hashing.Of(Hashing.Of(Hashing.Of(0, (ulong)settings.Seed), (ulong)replicate), (ulong)part);
        var (count, end) = (new Count(replicate), Math.Min(start + PointsPerBlock, stageSize));
        for (var first = start; first < end; first += evaluator.Capacity)
        {
            var lanes = (int)Math.Min(evaluator.Capacity, end - first);
            for (var i = 0; i < problem.Dimension; i++)
                points.Fill(key, i, (uint)(offset + first), evaluator.Input(i)[..lanes]);
            evaluator.Run(lanes);
            var values = evaluator.Output()[..lanes];
            var (negative, notNumbers) = Simd.VectorPath.Best.Count(values);
            (count.Failures, count.Undefined) = (count.Failures + negative, count.Undefined + notNumbers);
            if (notNumbers > 0 && count.UndefinedAt is null && Array.FindIndex(values.ToArray(), double.IsNaN) is var lane)
                count.UndefinedAt =
                    [.. Enumerable.Range(0, problem.Dimension).Select(i => StandardNormal.Quantile(evaluator.Input(i)[lane]))];
        }

        return count;
    }

    private ConvergencePoint Estimate()
    {
        var (samples, failed) = (counts.Sum(), failures.Sum());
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
        var (samples, last) = (counts.Sum(), history.LastOrDefault());
        var isSpoilt = undefined > 0 && UndefinedSamples.CouldMove((double)undefined / samples, last.Pf, last.Pf * (last.Cov ?? 0));
        var verdict = new McsVerdict(problem, settings, new Tally(samples, failures.Sum(), undefined, null, [], []), last);
        var stands = verdict.Stands && !isSpoilt;
        var warnings = isSpoilt ? [] : verdict.Warnings;
        return new McsResult
        {
            Converged = stands,
            Pf = stands ? last.Pf : null,
            Beta = stands && last.Pf is > 0 and < 1 ? 0 - StandardNormal.Quantile(last.Pf) : null,
            Cov = stands ? last.Cov : null,
            Ci95 = samples > 0 && !isSpoilt ? last.Ci95 : null,
            Evaluations = samples,
            Samples = samples,
            Failures = failures.Sum(),
            Undefined = undefined,
            Seed = settings.Seed,
            History = stands ? history : [],
            Warnings = undefinedAt is null
                ? warnings
                : [UndefinedSamples.Warning(problem, undefined, samples, undefinedAt, isSpoilt), .. warnings],
        };
    }

    private sealed record Count(int Replicate)
    {
        public long Failures { get; set; }

        public long Undefined { get; set; }

        public double[]? UndefinedAt { get; set; }
    }
}
