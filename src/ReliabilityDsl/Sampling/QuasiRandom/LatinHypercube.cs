using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Sampling.QuasiRandom;

/// <summary>
/// A Latin hypercube of so many points: each coordinate has one in each of that many equal strata. No permutation is stored.
/// </summary>
internal sealed class LatinHypercube(uint count) : IPointSet
{
    private readonly int bits = BitOperations.Log2(Math.Max(2, count) - 1) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ulong key, int coordinate, uint first, Span<double> values)
    {
        var own = Hashing.Of(key, (ulong)coordinate);
        var (a, b, rotation) = (Hashing.Of(own, 1UL << 40), Hashing.Of(own, 1UL << 41), Hashing.Of(own, 1UL << 42) % count);
        for (var k = 0; k < values.Length; k++)
        {
            // Applying a permutation of a power of two until it lands in range gives a permutation of the range.
            // The rotation makes each point's stratum exactly uniform.
            var stratum = (ulong)first + (uint)k;
            do
                stratum = Permuted(Permuted(stratum, a), b);
            while (stratum >= count);
            stratum += stratum + rotation >= count ? rotation - count : rotation;
            values[k] = Math.Min(((long)stratum + Hashing.ToUniform(Hashing.Of(own, first + (uint)k))) / count, 1 - 1.2e-16);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Permuted(ulong x, ulong key)
    {
        var (mask, shift) = ((1UL << bits) - 1, (bits + 1) / 2);
        x = ((x ^ key) * 0xBF58476D1CE4E5B9) & mask;
        x = (((x ^ (x >> shift)) + (key >> 32)) * ((key >> 16) | 1)) & mask;
        return x ^ (x >> shift);
    }
}
