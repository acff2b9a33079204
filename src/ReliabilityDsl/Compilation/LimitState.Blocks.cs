using ReliabilityDsl.Compilation.Blocks;

namespace ReliabilityDsl.Compilation;

internal sealed partial class LimitState
{
    private BlockProgram? blocks;

    /// <summary>G on blocks of samples: an input for each coordinate, and one output.</summary>
    public BlockProgram Blocks => LazyInitializer.EnsureInitialized(ref blocks, () => new BlockProgram([Root], Dimension));
}
