using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Sampling.QuasiRandom;

/// <summary>
/// A Latin hypercube of so many points: each coordinate has one in each of that many equal strata. No permutation is stored.
/// </summary>
internal sealed class LatinHypercube(uint count) : IPointSet
{
    // The last double below 1. The top of the last stratum can round up to 1, whose normal score is infinite.
    private const double Largest = 1 - 1.2e-16;

    private readonly int bits = BitOperations.Log2(Math.Max(2, count) - 1) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ulong key, int coordinate, uint first, Span<double> values)
    {
        var own = SplitMix.At(key, (ulong)coordinate);

        // The keys are taken from positions far past those of the points.
        var a = SplitMix.At(own, 1UL << 40);
        var b = SplitMix.At(own, 1UL << 41);
        var rotation = SplitMix.At(own, 1UL << 42) % count;
        for (var k = 0; k < values.Length; k++)
        {
            // Applying a permutation of a power of two until it lands in range gives a permutation of the range.
            // The rotation makes each point's stratum exactly uniform.
            var stratum = (ulong)first + (uint)k;
            do
                stratum = Permuted(Permuted(stratum, a), b);
            while (stratum >= count);
            stratum += stratum + rotation >= count ? rotation - count : rotation;
            var within = SplitMix.ToUniform(SplitMix.At(own, first + (uint)k));
            values[k] = Math.Min(((long)stratum + within) / count, Largest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Permuted(ulong x, ulong key)
    {
        var mask = (1UL << bits) - 1;
        var shift = (bits + 1) / 2;
        x = ((x ^ key) * 0xBF58476D1CE4E5B9) & mask;
        x = (((x ^ (x >> shift)) + (key >> 32)) * ((key >> 16) | 1)) & mask;
        return x ^ (x >> shift);
    }
}
