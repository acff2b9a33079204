using ReliabilityDsl.Compilation.Blocks;

namespace ReliabilityDsl.Compilation;

internal sealed partial class LimitState
{
    private BlockProgram? blocks;
    private BlockProgram? drawingBlocks;
    private object? planning;

    /// <summary>G on blocks of samples: an input for each coordinate, and one output.</summary>
    public BlockProgram Blocks => LazyInitializer.EnsureInitialized(ref blocks, ref planning, () => new BlockProgram([Root], Dimension));

    /// <summary>The same, drawing each coordinate from a source when it needs it.</summary>
    public BlockProgram DrawingBlocks =>
        LazyInitializer.EnsureInitialized(ref drawingBlocks, ref planning, () => new BlockProgram([Root], Dimension, drawsInputs: true));
}
