namespace ReliabilityDsl.Simd;

/// <summary>Fits one polynomial to a function on t from 0 to 1, and checks it.</summary>
internal static class PolynomialPiece
{
    public const int Terms = 12;

    /// <summary>The error allowed, as the shift in the function's argument that would cause it.</summary>
    public const double ArgumentError = 2e-12;

    /// <summary>
    /// Where the function is wanted, rising. The odd points are the Chebyshev nodes, which are interpolated; the even ones, the two
    /// ends among them, are where the error of that interpolant peaks.
    /// </summary>
    public static readonly double[] Points = ChebyshevPoints();

    /// <summary>Writes the coefficients, lowest power first, and says whether they are good enough.</summary>
    /// <param name="values">The function at <see cref="Points"/>.</param>
    /// <param name="width">The length of the piece in the function's own argument.</param>
    /// <param name="relativeError">A further error allowed, for the rounding in the values.</param>
    /// <param name="coefficients">Room for <see cref="Terms"/> numbers.</param>
    public static bool Fit(ReadOnlySpan<double> values, double width, double relativeError, Span<double> coefficients)
    {
        Interpolate(values, coefficients);
        return IsClose(values, width, relativeError, coefficients, stride: 2, share: 1);
    }

    /// <summary>
    /// Lowers the degree of a fitted polynomial by Chebyshev economisation, and says whether it is still good enough. Taking away a
    /// multiple of Tₙ removes the term in tⁿ with the least error.
    /// </summary>
    /// <param name="values">As for <see cref="Fit"/>.</param>
    /// <param name="width">As for <see cref="Fit"/>.</param>
    /// <param name="relativeError">As for <see cref="Fit"/>.</param>
    /// <param name="coefficients">What <see cref="Fit"/> wrote.</param>
    /// <param name="terms">How many are to be left.</param>
    public static bool Shorten(ReadOnlySpan<double> values, double width, double relativeError, Span<double> coefficients, int terms)
    {
        // The error of a lower degree peaks between the points, by up to a fifth more.
        const double Share = 0.8;
        for (var n = Terms - 1; n >= terms; n--)
        {
            // The coefficients of Tₙ(2t − 1), over that of tⁿ, from the top down.
            var multiple = coefficients[n];
            for (var k = n; k >= 0; k--)
            {
                coefficients[k] -= multiple;
                multiple *= -k * (k - 0.5) / ((n + k - 1.0) * (n - k + 1));
            }
        }

        return IsClose(values, width, relativeError, coefficients, stride: 1, Share);
    }

    /// <summary>The polynomial through the values at the odd <see cref="Points"/>: divided differences, multiplied out.</summary>
    public static void Interpolate(ReadOnlySpan<double> values, Span<double> c)
    {
        var points = Points;
        for (var i = 0; i < Terms; i++)
            c[i] = values[(2 * i) + 1];
        for (var order = 1; order < Terms; order++)
        {
            for (var i = Terms - 1; i >= order; i--)
                c[i] = (c[i] - c[i - 1]) / (points[(2 * i) + 1] - points[(2 * (i - order)) + 1]);
        }

        for (var node = Terms - 2; node >= 0; node--)
        {
            for (var i = node; i < Terms - 1; i++)
                c[i] -= points[(2 * node) + 1] * c[i + 1];
        }
    }

    private static bool IsClose(
        ReadOnlySpan<double> values, double width, double relativeError, ReadOnlySpan<double> coefficients, int stride, double share)
    {
        for (var i = 0; i < Points.Length; i += stride)
        {
            var fitted = 0.0;
            for (var power = Terms - 1; power >= 0; power--)
                fitted = (fitted * Points[i]) + coefficients[power];

            // Near a bound of the support the slope shrinks with the distance to it, so this is a relative test there.
            var next = i == 0 ? 1 : i - 1;
            var slope = Math.Abs((values[next] - values[i]) / ((Points[next] - Points[i]) * width));
            var allowed = (share * ArgumentError * slope) + (relativeError * Math.Abs(values[i]));
            if (!(Math.Abs(fitted - values[i]) <= allowed && double.IsFinite(allowed)))
                return false;
        }

        return true;
    }

    private static double[] ChebyshevPoints()
    {
        var points = new double[(2 * Terms) + 1];
        for (var i = 0; i < points.Length; i++)
            points[i] = (1 - Math.Cos(Math.PI * i / (2 * Terms))) / 2;
        return points;
    }
}
