using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>Independent samples of pairs that grow together. Quasi-random pairs are not independent, so errors come from these.</summary>
internal sealed class Replicates(int count, PairModel model, IndexScheme scheme, PairSource source, Response response, long seed)
{
    // What one thread takes at a time.
    private const int PairsPerTask = 2048;

    // Apart from the streams of plain Monte Carlo and of a sampling run.
    private const long FirstStream = 1L << 34;

    private readonly IndexSums[] sums = [.. Enumerable.Range(0, count).Select(_ => new IndexSums(scheme.Count))];

    public int Count => count;

    /// <summary>How many pairs each replicate has drawn.</summary>
    public long Size { get; private set; }

    public IndexSums Total { get; } = new(scheme.Count);

    /// <summary>Adds so many pairs to each replicate. False if that was interrupted, and then it does not count.</summary>
    public bool Grow(long pairsEach, RunContext context)
    {
        var tasks = count * ((pairsEach + PairsPerTask - 1) / PairsPerTask);
        var stage = Array.ConvertAll(sums, _ => new IndexSums(scheme.Count));
        var done = BlockRunner.Run(
            context,
            tasks,
            () => new Pairs(model, response, context.Cancellation),
            (pairs, task) =>
            {
                var replicate = (int)(task % count);
                var start = Size + (task / count * PairsPerTask);
                return (Replicate: replicate, Sums: Sample(pairs, replicate, start, Math.Min(start + PairsPerTask, Size + pairsEach)));
            },
            part =>
            {
                stage[part.Replicate].Add(part.Sums);
                return true;
            });
        if (done < tasks)
            return false;
        for (var r = 0; r < count; r++)
        {
            sums[r].Add(stage[r]);
            Total.Add(stage[r]);
        }

        Size += pairsEach;
        return true;
    }

    public double[] Estimates() => [.. Total.Numerators.Zip(Total.Denominators, (numerator, denominator) => numerator / denominator)];

    /// <summary>
    /// Of the 95% intervals, by the jackknife over the replicates. Replicates can all agree and still have missed a pair that counts,
    /// so one such is allowed for.
    /// </summary>
    public double[] HalfWidths()
    {
        var quantile = StudentInterval.Quantile975(count - 1);
        var unseen = 1.5 / Total.EffectiveCount;
        return [.. Enumerable.Range(0, scheme.Count).Select(i => double.MinNumber(1, quantile * double.Hypot(StandardError(i), unseen)))];
    }

    private double StandardError(int index)
    {
        var without = Array.ConvertAll(sums, left =>
            (Total.Numerators[index] - left.Numerators[index]) / (Total.Denominators[index] - left.Denominators[index]));
        var mean = without.Average();
        return Math.Sqrt(without.Sum(estimate => (estimate - mean) * (estimate - mean)) * (count - 1) / count);
    }

    private IndexSums Sample(Pairs pairs, int replicate, long start, long end)
    {
        var part = new IndexSums(scheme.Count);
        var key = SplitMix.At(SplitMix.At(FirstStream, (ulong)seed), (ulong)replicate);
        pairs.Random.Restart(seed, FirstStream + replicate, start);
        for (var first = start; first < end; first += model.Lanes)
        {
            source.Draw(pairs, key, (uint)first, (int)Math.Min(model.Lanes, end - first), part);
            if (pairs.Count == 0)
                continue;
            pairs.Begin(part);
            scheme.Add(pairs, part, source is EventPairs);
            pairs.End(part);
        }

        return part;
    }
}
