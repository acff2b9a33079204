using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Where a program that draws its own inputs gets them.</summary>
internal interface IColumnSource
{
    /// <summary>Fills the next samples of an input. It is asked once a run for each input that is used, in any order.</summary>
    void Fill(int input, Span<double> column);
}

/// <summary>Evaluates graphs on blocks of samples. Any thread may rent an evaluator from it.</summary>
internal sealed class BlockProgram
{
    // The samples in a block. It shrinks until all its columns hold at most LargestWorkingSet numbers, 4 MB.
    private const int LargestCapacity = 256;
    private const int LargestWorkingSet = 1 << 19;

    // The first blocks of a process wait for the vector loops to be compiled, which takes as long as this work on single points.
    private const long WorkOfLoading = 80_000_000;

    private static long workWithoutBlocks;

    private readonly Stack<BlockEvaluator> idle = new();

    /// <param name="outputs">Graphs whose leaves are constants and inputs.</param>
    /// <param name="inputCount">The number of inputs.</param>
    /// <param name="drawsInputs">
    /// Whether inputs come from an <see cref="IColumnSource"/> just before they are needed, in place of columns that the caller
    /// fills. Then a sum of ten thousand variables works in a few columns, which stay in the cache.
    /// </param>
    /// <param name="path">The instruction set; the best by default.</param>
    public BlockProgram(IReadOnlyList<Node> outputs, int inputCount, bool drawsInputs = false, VectorPath? path = null)
    {
        Plan = new BlockPlan(outputs, inputCount, drawsInputs, path ?? VectorPath.Best);
        Capacity = LargestCapacity;
        while (Capacity > Columns.Granule && (long)Capacity * Plan.ColumnCount > LargestWorkingSet)
            Capacity /= 2;
    }

    /// <summary>The most samples in one run: a power of two from 32 to 256 that depends on the graph alone.</summary>
    public int Capacity { get; }

    public BlockPlan Plan { get; }

    /// <summary>
    /// Whether to use blocks in place of so much work on single points: only once such work has taken as long as loading them does.
    /// </summary>
    public static bool Repays(double work) =>
        Volatile.Read(ref workWithoutBlocks) > WorkOfLoading || Interlocked.Add(ref workWithoutBlocks, (long)work) > WorkOfLoading;

    /// <summary>An evaluator for one thread. Disposing of it hands it back for reuse.</summary>
    public BlockEvaluator Rent()
    {
        BlockEvaluator? evaluator;
        lock (idle)
            idle.TryPop(out evaluator);
        evaluator ??= new BlockEvaluator(this);
        evaluator.IsRented = true;
        return evaluator;
    }

    public void Return(BlockEvaluator evaluator)
    {
        lock (idle)
        {
            if (evaluator.IsRented)
                idle.Push(evaluator);
            evaluator.IsRented = false;
        }
    }

    /// <summary>Moves to the fused kernels at once.</summary>
    public BlockProgram Compiled()
    {
        foreach (var shape in Plan.Shapes)
            shape.Compile();
        return this;
    }
}
