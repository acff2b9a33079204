using ReliabilityDsl.Sampling;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>A running <see cref="Tally"/>. Counting and adding allocate nothing, which keeps a long run's memory flat.</summary>
internal sealed class TallyCounter
{
    // Enough for any 64-bit count.
    private const int Decades = 17;

    private readonly long[] failuresByDecade = new long[Decades];
    private readonly long[] undefinedByDecade = new long[Decades];
    private long? firstUndefined;
    private long decadeEnd = Tally.FirstDecadeEnd;
    private int decade;

    public long Samples { get; private set; }

    public long Failures { get; private set; }

    public long Undefined { get; private set; }

    /// <summary>Counts what remains of the sampler's block, which starts at a position in the whole run.</summary>
    public static BlockCount Count(BlockSampler sampler, long start)
    {
        var end = Tally.FirstDecadeEnd;
        while (end <= start)
            end *= 10;
        var count = new BlockCount { Start = start, FirstUndefined = -1 };
        while (sampler.MoveNext())
        {
            var values = sampler.Output();
            var (failures, undefined) = VectorPath.Best.Count(values);
            var before = end - start - sampler.Offset;
            if (before > 0 && before <= values.Length)
            {
                var (earlyFailures, earlyUndefined) = VectorPath.Best.Count(values[..(int)before]);
                count.EarlyFailures = count.Failures + earlyFailures;
                count.EarlyUndefined = count.Undefined + earlyUndefined;
            }

            if (undefined > 0 && count.Undefined == 0)
                count.FirstUndefined = sampler.Offset + values.IndexOf(double.NaN);
            count.Samples += values.Length;
            count.Failures += failures;
            count.Undefined += undefined;
        }

        return count;
    }

    /// <summary>Adds a block that comes after all those added so far.</summary>
    public void Add(BlockCount block)
    {
        for (; decadeEnd <= block.Start; decadeEnd *= 10)
            decade++;
        var last = block.Start + block.Samples > decadeEnd ? decade + 1 : decade;
        failuresByDecade[decade] += block.EarlyFailures;
        undefinedByDecade[decade] += block.EarlyUndefined;
        failuresByDecade[last] += block.Failures - block.EarlyFailures;
        undefinedByDecade[last] += block.Undefined - block.EarlyUndefined;
        Samples += block.Samples;
        Failures += block.Failures;
        Undefined += block.Undefined;
        if (block.Undefined > 0)
            firstUndefined ??= block.Start + block.FirstUndefined;
    }

    public Tally ToTally() =>
        new(Samples, Failures, Undefined, firstUndefined, failuresByDecade[..(decade + 2)], undefinedByDecade[..(decade + 2)]);
}

/// <summary>The counts of one block. The early ones are those before the power of ten that falls inside it, if one does.</summary>
internal record struct BlockCount(
    long Start, int Samples, int Failures, int Undefined, int FirstUndefined, int EarlyFailures, int EarlyUndefined);
