using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Matrices;

/// <summary>Fixed numbers with no pattern, so that no mode of a structure is orthogonal to them by symmetry.</summary>
internal static class Probe
{
    /// <summary>A number of either sign, from 0.5 to 1.5 in size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(int position)
    {
        // Multiplying by 2⁶⁴ over the golden ratio spreads the bits; doing it twice removes the arithmetic progression.
        const ulong Golden = 0x9E3779B97F4A7C15;
        var bits = (ulong)(position + 1) * Golden;
        bits = (bits ^ (bits >> 32)) * Golden;
        var centred = (long)bits * (1.0 / long.MaxValue);
        return centred + Math.CopySign(0.5, centred);
    }
}
