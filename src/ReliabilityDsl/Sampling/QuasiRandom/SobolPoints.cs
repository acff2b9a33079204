using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Sampling.QuasiRandom;

/// <summary>Sobol′ points with a nested scramble: each binary digit is flipped or not by a hash of the digits before it (Owen).</summary>
internal sealed class SobolPoints(int dimension) : IPointSet
{
    private readonly uint[][] directions = SobolDirections.Generate(dimension);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ulong key, int coordinate, uint first, Span<double> values)
    {
        var numbers = directions[coordinate];
        var digits = 0u;
        for (var gray = first ^ (first >> 1); gray != 0; gray &= gray - 1)
            digits ^= numbers[BitOperations.TrailingZeroCount(gray)];
        var a = SplitMix.At(key, 2 * (ulong)coordinate);
        var b = SplitMix.At(key, (2 * (ulong)coordinate) + 1);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = SplitMix.ToUniform(Reversed(Scrambled(digits, a, b)));
            digits ^= numbers[BitOperations.TrailingZeroCount(first + (uint)k + 1) & 31];
        }
    }

    // The digits are held with the leading one in the lowest bit, where sums and products carry only towards later digits.
    // The last addition makes the result exactly uniform.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scrambled(ulong x, ulong a, ulong b)
    {
        x += a;
        x ^= x * 0xBF58476D1CE4E5BA;
        x *= (a >> 32) | (a << 32) | 1;
        x ^= x * 0x94D049BB133111EC;
        x ^= x * 0x9E3779B97F4A7C16;
        return x + b;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reversed(ulong x)
    {
        x = ((x >> 1) & 0x5555555555555555) | ((x & 0x5555555555555555) << 1);
        x = ((x >> 2) & 0x3333333333333333) | ((x & 0x3333333333333333) << 2);
        return BinaryPrimitives.ReverseEndianness(((x >> 4) & 0x0F0F0F0F0F0F0F0F) | ((x & 0x0F0F0F0F0F0F0F0F) << 4));
    }
}
