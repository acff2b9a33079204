using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Simd;

internal static class JitHints
{
    /// <summary>For the parts of a loop over vectors.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For the loop itself. Unoptimised it is a hundred times slower, so it skips the first tier of compilation.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
