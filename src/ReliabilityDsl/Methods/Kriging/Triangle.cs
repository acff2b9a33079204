using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// The Cholesky factor L of K = L·Lᵀ, by rows. Learning factors thousands of matrices and solves for millions of points, which
/// Math.NET's managed routines do many times more slowly. The vector widths are fixed, so sums keep their order on any processor.
/// </summary>
internal sealed class Triangle
{
    private readonly double[][] rows;

    private Triangle(double[][] rows) => this.rows = rows;

    /// <summary>ln |K|.</summary>
    public double LogDeterminant => 2 * rows.Sum(row => Math.Log(row[^1]));

    /// <summary>Factors the lower triangle of K in place; null if K is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Triangle? Factor(double[][] lower)
    {
        for (var i = 0; i < lower.Length; i++)
        {
            var row = lower[i];
            for (var j = 0; j < i; j++)
                row[j] = (row[j] - Dot(row.AsSpan(0, j), lower[j])) / lower[j][j];
            row[i] = Math.Sqrt(row[i] - Dot(row.AsSpan(0, i), row));
            if (!(row[i] > 0))
                return null;
        }

        return new Triangle(lower);
    }

    /// <summary>Σ a[i]·b[i] over the length of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (lanes, i) = (Vector256<double>.Zero, 0);
        for (; i + 4 <= a.Length; i += 4)
            lanes += Vector256.Create(a.Slice(i, 4)) * Vector256.Create(b.Slice(i, 4));
        var total = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (; i < a.Length; i++)
            total += a[i] * b[i];
        return total;
    }

    /// <summary>x ← L⁻¹x, where x is zero before <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Whiten(double[] x, int first = 0)
    {
        for (var i = first; i < rows.Length; i++)
            x[i] = (x[i] - Dot(x.AsSpan(first, i - first), rows[i].AsSpan(first))) / rows[i][i];
        return x;
    }

    /// <summary>x ← L⁻¹x for eight vectors at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(Vector512<double>[] x)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var (row, even, odd, j) = (rows[i], Vector512<double>.Zero, Vector512<double>.Zero, 0);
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

    /// <summary>The columns of L⁻¹, so that K⁻¹[i, j] is the product of columns i and j.</summary>
    public double[][] InverseColumns() => [.. rows.Select((_, j) => Whiten(Numerics.Vectors.Axis(rows.Length, j), j))];
}
