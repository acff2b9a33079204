namespace ReliabilityDsl.Dependence;

/// <summary>The lower Cholesky factor of a correlation matrix that may be singular, as it is when a correlation is ±1.</summary>
/// <remarks>Math.NET's factorisation needs a definite matrix, and does not say which row is at fault.</remarks>
internal static class SemidefiniteCholesky
{
    private const double ZeroPivot = 1e-12;

    // Beside a pivot below ZeroPivot, a semi-definite matrix leaves at most its square root.
    private const double ZeroRemainder = 2e-6;

    /// <summary>
    /// Overwrites the rows of a lower triangle with those of its factor. A variable that earlier ones determine gets a zero column.
    /// </summary>
    /// <returns>−1, or the first row at which the matrix stops being positive semi-definite.</returns>
    public static int Factor(double[][] rows)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var start = Math.Max(0, Array.FindIndex(row, entry => entry != 0));
            for (var j = start; j < i; j++)
            {
                var remainder = row[j] - Dot(row.AsSpan(start..j), rows[j].AsSpan(start..j));
                if (rows[j][j] == 0 && Math.Abs(remainder) > ZeroRemainder)
                    return i;
                row[j] = rows[j][j] == 0 ? 0 : remainder / rows[j][j];
            }

            var pivot = row[i] - Dot(row.AsSpan(start..i), row.AsSpan(start..i));
            if (!(pivot >= -1e-9))
                return i;
            row[i] = pivot <= ZeroPivot ? 0 : Math.Sqrt(pivot);
        }

        return -1;
    }

    // Four running sums in a fixed order, so that the factor has the same bits on every processor.
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (s0, s1, s2, s3, k) = (0.0, 0.0, 0.0, 0.0, 0);
        for (; k + 4 <= a.Length; k += 4)
        {
            s0 += a[k] * b[k];
            s1 += a[k + 1] * b[k + 1];
            s2 += a[k + 2] * b[k + 2];
            s3 += a[k + 3] * b[k + 3];
        }

        for (; k < a.Length; k++)
            s0 += a[k] * b[k];
        return s0 + s1 + (s2 + s3);
    }
}
