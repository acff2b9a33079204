using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Evaluates graphs on blocks of samples. Any thread may rent an evaluator from it.</summary>
internal sealed class BlockProgram(IReadOnlyList<Node> outputs, int inputCount)
{
    private readonly ScalarProgram program = new(outputs, inputCount);

    /// <summary>The most samples in one run: a power of two from 16 to 256 that depends on the graph alone.</summary>
    public int Capacity { get; } = inputCount <= 2000 ? 256 : 16;

    /// <summary>An evaluator for one thread. Disposing of it hands it back for reuse.</summary>
    public BlockEvaluator Rent() => new(program, inputCount, outputs.Count, Capacity);
}
