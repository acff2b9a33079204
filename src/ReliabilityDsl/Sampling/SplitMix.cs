using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Sampling;

/// <summary>The SplitMix64 generator: its n-th number is a hash of a key plus n increments, so any one can be had directly.</summary>
internal static class SplitMix
{
    /// <summary>2⁶⁴ over the golden ratio, made odd.</summary>
    public const ulong Increment = 0x9E3779B97F4A7C15;

    /// <summary>The number at a position, counted from 0, of the sequence with this key.</summary>
    public static ulong At(ulong key, ulong position) => Mix(key + ((position + 1) * Increment));

    /// <summary>A one-to-one hash, in which each bit of the input changes about half of those of the output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>The middle of the one of 2⁵² equal parts of (0, 1) that the leading bits pick.</summary>
    public static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) / (1L << 52);
}
