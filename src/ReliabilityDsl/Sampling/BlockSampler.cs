using ReliabilityDsl.Compilation.Blocks;

namespace ReliabilityDsl.Sampling;

/// <summary>One thread's means of evaluating a program that draws its inputs on numbered blocks of standard normal samples.</summary>
internal sealed class BlockSampler(BlockProgram program, int dimension, long seed, CancellationToken cancellation) : IDisposable
{
    private readonly BlockEvaluator evaluator = program.Rent();
    private readonly CoordinateStreams streams = new(seed, dimension);
    private int length;
    private int count;

    /// <summary>Where the samples last evaluated begin, within their block.</summary>
    public int Offset { get; private set; }

    /// <summary>The samples to a block. It is part of what a seed means, so changing it changes every answer.</summary>
    public static int BlockSize(bool isExpensive) => isExpensive ? 256 : 4096;

    /// <summary>Turns to the first <paramref name="samples"/> of a block. A sampler visits no block twice in a row.</summary>
    public void Begin(long block, int samples)
    {
        streams.Block = block;
        length = samples;
        Offset = 0;
        count = 0;
    }

    /// <summary>Evaluates the next part of the block; false at its end.</summary>
    public bool MoveNext()
    {
        Offset += count;
        count = Math.Min(evaluator.Capacity, length - Offset);
        if (count == 0)
            return false;
        cancellation.ThrowIfCancellationRequested();
        evaluator.Run(count, streams);
        return true;
    }

    public ReadOnlySpan<double> Output(int index = 0) => evaluator.Output(index)[..count];

    public void Dispose() => evaluator.Dispose();
}
