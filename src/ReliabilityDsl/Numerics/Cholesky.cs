using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ReliabilityDsl.Numerics;

/// <summary>The Cholesky factor L of a symmetric matrix A = L·Lᵀ. It overwrites the rows of A's lower triangle.</summary>
/// <remarks>
/// Math.NET's factorisation needs a definite matrix, does not say which row is at fault, and is many times slower on the
/// thousands of small matrices of kriging. Sums keep their order here, so every processor gives the same bits.
/// </remarks>
internal sealed class Cholesky
{
    // Rounding leaves the zero pivot of a singular correlation matrix between these two.
    private const double LowestZeroPivot = -1e-9;
    public const double HighestZeroPivot = 1e-12;

    // Below a zero pivot, a semi-definite matrix leaves at most the pivot's square root.
    private const double ZeroRemainder = 2e-6;

    // δ. Entries that are right to 1e-12 move an eigenvalue of the largest group by less.
    private const double Nugget = 4e-9;

    // Dropping smaller correlations keeps the matrix banded, and its products clear of subnormal numbers, which are slow.
    private const double Negligible = 1e-30;

    private readonly double[][] rows;

    private Cholesky(double[][] rows) => this.rows = rows;

    /// <summary>Lᵢᵢ from the pivot Aᵢᵢ − Σ Lᵢₖ² and from Aᵢᵢ; NaN to refuse the matrix.</summary>
    private delegate double PivotRule(double pivot, double diagonal);

    /// <summary>ln |A|.</summary>
    public double LogDeterminant => 2 * rows.Sum(row => Math.Log(row[^1]));

    /// <summary>The factor of a positive definite matrix; null for any other.</summary>
    public static Cholesky? OfDefinite(double[][] lower)
    {
        var failedRow = Factor(lower, (pivot, _) => pivot > 0 ? Math.Sqrt(pivot) : double.NaN);
        return failedRow < 0 ? new Cholesky(lower) : null;
    }

    /// <summary>The factor of a semi-definite matrix, made definite by raising each pivot to a fraction of its diagonal entry.</summary>
    public static Cholesky Regularised(double[][] lower, double leastFraction)
    {
        Factor(lower, (pivot, diagonal) => Math.Sqrt(Math.Max(pivot, leastFraction * diagonal)));
        return new Cholesky(lower);
    }

    /// <summary>
    /// Factors a correlation matrix that may be singular, as it is when a correlation is ±1.
    /// A variable that earlier ones determine gets a zero column.
    /// </summary>
    /// <returns>−1, or the first row at which the matrix stops being positive semi-definite.</returns>
    public static int FactorSemidefinite(double[][] lower) => Factor(lower, (pivot, _) => pivot switch
    {
        > HighestZeroPivot => Math.Sqrt(pivot),
        >= LowestZeroPivot => 0,
        _ => double.NaN,
    });

    /// <summary>
    /// Factors (A + δI)/(1 + δ), which is still a correlation matrix and within δ of A. A smooth correlation, such as exp(−r²), has
    /// eigenvalues that are zero within rounding, and its pivots then magnify their errors until one is negative. With δ it is
    /// definite by a margin far above rounding, where Cholesky's method is stable.
    /// </summary>
    /// <returns>−1, or the first row at which the matrix has an eigenvalue below −δ.</returns>
    public static int FactorWithNugget(double[][] lower)
    {
        foreach (var row in lower)
        {
            for (var j = 0; j < row.Length - 1; j++)
                row[j] = Math.Abs(row[j]) < Negligible ? 0 : row[j] / (1 + Nugget);
        }

        return Factor(lower, (pivot, _) => pivot > 0 ? Math.Sqrt(pivot) : double.NaN);
    }

    /// <summary>x ← A⁻¹x.</summary>
    public double[] Solve(double[] x) => BackSubstitute(ForwardSubstitute(x));

    /// <summary>x ← L⁻¹x, where x is zero before <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ForwardSubstitute(double[] x, int first = 0)
    {
        for (var i = first; i < rows.Length; i++)
            x[i] = (x[i] - Vectors.Dot(x.AsSpan(first, i - first), rows[i].AsSpan(first))) / rows[i][i];
        return x;
    }

    /// <summary>x ← L⁻¹x for eight vectors at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForwardSubstitute(Vector512<double>[] x)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            // Two sums, so that one addition need not wait for the last.
            var row = rows[i];
            var even = Vector512<double>.Zero;
            var odd = Vector512<double>.Zero;
            var j = 0;
            for (; j + 1 < i; j += 2)
            {
                even += x[j] * row[j];
                odd += x[j + 1] * row[j + 1];
            }

            if (j < i)
                even += x[j] * row[j];
            x[i] = (x[i] - even - odd) / row[i];
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public double[] BackSubstitute(double[] x)
    {
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            x[i] /= rows[i][i];
            for (var j = 0; j < i; j++)
                x[j] -= rows[i][j] * x[i];
        }

        return x;
    }

    /// <summary>The columns of L⁻¹, so that A⁻¹[i, j] is the product of columns i and j.</summary>
    public double[][] InverseColumns() => [.. rows.Select((_, j) => ForwardSubstitute(Vectors.Axis(rows.Length, j), j))];

    // Row by row: Lᵢⱼ = (Aᵢⱼ − Σ Lᵢₖ·Lⱼₖ)/Lⱼⱼ over k < j. Returns −1, or the row that fails, whose diagonal is left NaN.
    private static int Factor(double[][] rows, PivotRule rule)
    {
        var lastOfA = new double[rows.Length];
        var hasZeroPivot = false;

        // The rows before the first of these are done as far as the column that is the second.
        var tiledRows = 0;
        var tiledColumns = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            // Leading zeros of A stay zeros of L, which makes a banded matrix cheap.
            var row = rows[i];
            var start = 0;
            while (start < i && row[start] == 0)
                start++;

            // As far as a row of A is like the last, so is that of L, which makes one correlation for every pair cheap.
            var done = tiledColumns;
            if (i >= tiledRows)
            {
                done = 0;
                while (done < i - 1 && row[done] == lastOfA[done])
                    done++;
                row.AsSpan(0, i).CopyTo(lastOfA);
                if (done > start)
                    rows[i - 1].AsSpan(start..done).CopyTo(row.AsSpan(start));
            }

            if (i >= tiledRows && !hasZeroPivot && CholeskyTile.Suits(rows, i, start, done))
            {
                tiledRows = i + CholeskyTile.Rows;
                rows[tiledRows - 1].AsSpan(..^1).CopyTo(lastOfA);
                done = tiledColumns = CholeskyTile.Eliminate(rows, i, start);
            }

            var isConsistent = true;
            for (var j = Math.Max(start, done); j < i; j++)
            {
                var above = rows[j];
                var remainder = row[j] - Vectors.Dot(row.AsSpan(start, j - start), above.AsSpan(start));
                if (above[j] == 0 && Math.Abs(remainder) > ZeroRemainder)
                    isConsistent = false;
                row[j] = above[j] == 0 ? 0 : remainder / above[j];
            }

            var known = row.AsSpan(start, i - start);
            row[i] = isConsistent ? rule(row[i] - Vectors.Dot(known, known), row[i]) : double.NaN;
            if (double.IsNaN(row[i]))
                return i;
            hasZeroPivot |= row[i] == 0;
        }

        return -1;
    }
}
