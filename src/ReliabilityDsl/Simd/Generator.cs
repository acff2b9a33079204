using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>The shape of the generator, which is the same on every instruction set.</summary>
internal static class Generator
{
    /// <summary>Independent xoshiro256++ generators, taken in turn.</summary>
    public const int Lanes = 16;

    public const int StateWords = 4 * Lanes;

    /// <summary>Numbers are made in groups of this many: a radius and an angle for each lane.</summary>
    public const int Group = 2 * Lanes;

    /// <summary>2⁻²⁰. A uniform number below it has fewer than 32 significant bits.</summary>
    public const double Coarse = 1.0 / (1 << 20);
}

/// <summary>Uniform numbers from xoshiro256++ (Blackman and Vigna), and normal ones from them by Box and Muller's transform.</summary>
internal static unsafe class Generator<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>Fills whole groups with odd multiples of 2⁻⁵³, and says whether any is below <see cref="Generator.Coarse"/>.</summary>
    [MethodImpl(Hot)]
    public static bool FillUniforms(Span<ulong> state, Span<double> values)
    {
        const int Lanes = Generator.Lanes;
        TV least = 1.0;
        fixed (ulong* words = state)
        fixed (double* start = values)
        {
            var end = start + values.Length;
            for (var lane = 0; lane < Lanes; lane += TV.Count)
            {
                var s = (double*)words + lane;
                TV s0 = TV.Load(s), s1 = TV.Load(s + Lanes), s2 = TV.Load(s + (2 * Lanes)), s3 = TV.Load(s + (3 * Lanes));
                for (var target = start + lane; target < end; target += Lanes)
                {
                    var bits = TV.AddBits(TV.RotateLeft(TV.AddBits(s0, s3), 23), s0);
                    var uniform = ((bits & TV.Bits((1UL << 52) - 1)) | 1.0) - (1 - (1.0 / (1L << 53)));
                    TV.Store(target, uniform);
                    least = TV.Lesser(least, uniform);

                    TV mixed = s3 ^ s1, next1 = TV.Xor(s1, s2, s0);
                    s2 = TV.Xor(s2, s0, s1 << 17);
                    s0 ^= mixed;
                    s1 = next1;
                    s3 = TV.RotateLeft(mixed, 45);
                }

                TV.Store(s, s0);
                TV.Store(s + Lanes, s1);
                TV.Store(s + (2 * Lanes), s2);
                TV.Store(s + (3 * Lanes), s3);
            }
        }

        return TV.LessLanes(least, Generator.Coarse) != 0;
    }

    /// <summary>Turns each group's pairs (u, v) into r·cos θ and r·sin θ, with r² = −2 ln u and θ = 2π(½ − v).</summary>
    [MethodImpl(Hot)]
    public static void ToNormals(Span<double> values)
    {
        fixed (double* start = values)
        {
            // Two passes, as one chain from the logarithm through the root is too long for the processor to overlap with the next.
            var end = start + values.Length;
            for (var lane = 0; lane < Generator.Lanes; lane += TV.Count)
            {
                for (var u = start + lane; u < end; u += Generator.Group)
                    TV.Store(u, Elementary<TV>.Log(TV.Load(u)) * (-2.0 * 64));
                for (var u = start + lane; u < end; u += Generator.Group)
                {
                    // From θ/4, doubled twice. The factors of 2 in the doubling formulas have gone into the radius.
                    var radiusTimes8 = TV.Sqrt(TV.Load(u));
                    var sin = Elementary<TV>.SmallSin(TV.MulAdd(TV.Load(u + Generator.Lanes), Math.PI / 2, -Math.PI / 4), out var cos);
                    TV halfSin = sin * cos, minusHalfCos = TV.MulAdd(sin, sin, -0.5);
                    TV.Store(u, radiusTimes8 * TV.MulAdd(minusHalfCos, minusHalfCos, -0.125));
                    TV.Store(u + Generator.Lanes, radiusTimes8 * (halfSin * minusHalfCos));
                }
            }
        }
    }
}
