using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ReliabilityDsl.Simd.JitHints;
using static ReliabilityDsl.Simd.PolynomialPiece;

namespace ReliabilityDsl.Simd;

/// <summary>
/// One polynomial of degree 11 in each of s and t, from 0 to 1, for a quantile that rises with s and has t as a parameter.
/// It is fitted and checked at the <see cref="Points"/> of a <see cref="PolynomialPiece"/> in each direction.
/// </summary>
internal sealed class SurfacePatch
{
    // About ten units in the last place.
    private const double RelativeError = 2e-15;

    // A quantile that moves by less than this share of its size is so near its bound that rounding could carry it past.
    private const double LeastRelativeSlope = 1e-9;

    // That of sⁱ·tʲ is at j·Terms + i.
    private readonly double[] coefficients = new double[Terms * Terms];

    private SurfacePatch()
    {
    }

    /// <summary>The patch, or null if it fails its check.</summary>
    /// <param name="quantileAt">For each t, the exact function of s.</param>
    /// <param name="width">The length in normal score that s covers.</param>
    public static SurfacePatch? Fit(Func<double, Func<double, double>> quantileAt, double width)
    {
        var patch = new SurfacePatch();
        patch.Interpolate(quantileAt);
        for (var j = 0; j < Points.Length; j += 2)
        {
            if (!patch.Follows(quantileAt(Points[j]), Points[j], width))
                return null;
        }

        return patch;
    }

    /// <summary>Horner's rule in t for all powers of s together, then in s. Nothing is fused, so the bits are the same anywhere.</summary>
    [MethodImpl(Hot)]
    public double At(double s, double t)
    {
        Vector256<double> lower = default, middle = default, upper = default;
        for (var start = (Terms - 1) * Terms; start >= 0; start -= Terms)
        {
            var row = coefficients.AsSpan(start, Terms);
            lower = (lower * t) + Vector256.Create<double>(row);
            middle = (middle * t) + Vector256.Create<double>(row[4..]);
            upper = (upper * t) + Vector256.Create<double>(row[8..]);
        }

        var square = s * s;
        var fourth = square * square;
        var cubic = (((upper * fourth) + middle) * fourth) + lower;
        return (((cubic[3] * s) + cubic[2]) * square) + (cubic[1] * s) + cubic[0];
    }

    // In t at each node of s, and then each of those coefficients in s.
    private void Interpolate(Func<double, Func<double, double>> quantileAt)
    {
        var quantiles = new Func<double, double>[Terms];
        for (var j = 0; j < Terms; j++)
            quantiles[j] = quantileAt(Points[(2 * j) + 1]);
        var values = new double[Points.Length];
        var inT = new double[Terms][];
        for (var i = 0; i < Terms; i++)
        {
            for (var j = 0; j < Terms; j++)
                values[(2 * j) + 1] = quantiles[j](Points[(2 * i) + 1]);
            inT[i] = new double[Terms];
            PolynomialPiece.Interpolate(values, inT[i]);
        }

        for (var j = 0; j < Terms; j++)
        {
            for (var i = 0; i < Terms; i++)
                values[(2 * i) + 1] = inT[i][j];
            PolynomialPiece.Interpolate(values, coefficients.AsSpan(j * Terms, Terms));
        }
    }

    private bool Follows(Func<double, double> quantile, double t, double width)
    {
        var before = quantile(0);
        for (var i = 2; i < Points.Length; i += 2)
        {
            var exact = quantile(Points[i]);
            var slope = (exact - before) / ((Points[i] - Points[i - 2]) * width);
            var allowed = (ArgumentError * slope) + (RelativeError * Math.Abs(exact));
            var error = Math.Max(Math.Abs(At(Points[i], t) - exact), Math.Abs(At(Points[i - 2], t) - before));
            if (!(error <= allowed && double.IsFinite(allowed) && slope > LeastRelativeSlope * Math.Abs(exact)))
                return false;
            before = exact;
        }

        return true;
    }
}
