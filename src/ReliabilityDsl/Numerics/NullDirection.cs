namespace ReliabilityDsl.Numerics;

/// <summary>Finds whether a positive semi-definite matrix is singular within rounding, and along which direction.</summary>
/// <remarks>
/// Small pivots do not tell: rounding can leave a zero one far from zero. So the matrix is scaled to a unit diagonal, which takes out
/// the units, and its lowest eigenvalue is found by inverse iteration.
/// </remarks>
internal static class NullDirection
{
    // A solution has a relative error of about 1e-16 over the lowest eigenvalue, so below this it has fewer than four digits.
    private const double LowestEigenvalue = 1e-12;

    // Added to the diagonal so that a singular matrix can be factored: well above rounding, and well below the lowest eigenvalue.
    private const double Shift = 1e-13;

    // Each one gains the ratio of the next eigenvalue to the shift.
    private const int Iterations = 4;

    /// <summary>The row, from 0, of the null vector's largest part; null for a definite matrix.</summary>
    /// <param name="lower">The rows of the lower triangle, which are overwritten.</param>
    public static int? LargestPart(double[][] lower)
    {
        var scales = Array.ConvertAll(lower, row => Math.Sqrt(row[^1]));
        if (scales.Length == 0)
            return null;
        if (Array.FindIndex(scales, scale => !(scale > 0)) is >= 0 and var empty)
            return empty;
        for (var i = 0; i < lower.Length; i++)
        {
            for (var j = 0; j < i; j++)
                lower[i][j] /= scales[i] * scales[j];
            lower[i][i] = 1 + Shift;
        }

        var factor = Cholesky.Regularised(lower, Shift);
        var direction = Vectors.Generic(lower.Length, 0);
        for (var i = 0; i < Iterations; i++)
            direction = factor.Solve(Vectors.Normalised(direction));
        var eigenvalue = (1 / Vectors.Norm(direction)) - Shift;
        return eigenvalue >= LowestEigenvalue ? null : direction.Index().MaxBy(part => Math.Abs(part.Item)).Index;
    }
}
