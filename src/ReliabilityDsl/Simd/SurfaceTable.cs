using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>
/// A quantile x(z, θ) of a normal score and one parameter, from patches that are checked against it. A patch is a unit of z by half
/// of the way from one power of two to the next in θ, and is built when a sample first falls in it. One that fails its check is
/// quartered, twice at most. The value at a point is the same whichever have been built so far.
/// </summary>
/// <param name="quantileAt">For each θ, the exact function of z, which is NaN where there is no distribution.</param>
internal sealed class SurfaceTable(Func<double, Func<double, double>> quantileAt)
{
    // Samples beyond this normal score are too few and too scattered to repay their patches.
    private const int Reach = 8;

    private const int Levels = 3;

    // Of θ's 52 bits of fraction, the first tells the coarsest patches apart, and these are the place within one.
    private const int PlaceBits = 51;

    // Null for a patch that failed. Two threads may build the same one, with the same result.
    private readonly ConcurrentDictionary<long, SurfacePatch?> patches = new();

    /// <summary>NaN where no patch holds.</summary>
    [MethodImpl(Hot)]
    public double At(double z, double parameter)
    {
        if (!(Math.Abs(z) < Reach && double.IsNormal(parameter)))
            return double.NaN;
        var bits = BitConverter.DoubleToInt64Bits(parameter);
        for (var level = 0; level < Levels; level++)
        {
            var scaled = z * (1 << level);
            var column = Math.Floor(scaled);
            var size = 1L << (PlaceBits - level);
            var first = bits & -size;

            // The low bits of the patch's first θ are zeros, and have room for its column and its level.
            var key = first + ((((long)column + (Reach << level)) * Levels) + level);
            if (!patches.TryGetValue(key, out var patch))
                patch = patches[key] = Build(column, 1.0 / (1 << level), first, first + size);
            if (patch is not null)
                return patch.At(scaled - column, (double)(bits - first) / size);
        }

        return double.NaN;
    }

    private SurfacePatch? Build(double column, double width, long firstBits, long lastBits)
    {
        var first = BitConverter.Int64BitsToDouble(firstBits);
        var last = BitConverter.Int64BitsToDouble(lastBits);
        return SurfacePatch.Fit(Along, width);

        Func<double, double> Along(double t)
        {
            var quantile = quantileAt(first + (t * (last - first)));
            return s => quantile((column + s) * width);
        }
    }
}
