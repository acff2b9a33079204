using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ReliabilityDsl.Numerics;

/// <summary>
/// Four rows of a large Cholesky factor at a time, against two earlier rows. Eight sums then run side by side, and each earlier row is
/// read once for four. Every sum has the order of <see cref="Vectors.Dot"/>, so the factor has the same bits as row by row.
/// </summary>
internal static class CholeskyTile
{
    public const int Rows = 4;

    // With fewer columns to do, it would not repay being compiled.
    private const int FewestColumns = 256;

    /// <summary>Whether the rows from <paramref name="first"/> on begin at the same column, and have most still to do.</summary>
    public static bool Suits(double[][] rows, int first, int start, int done)
    {
        if (first + Rows > rows.Length || first - start < FewestColumns || done > start)
            return false;
        for (var i = first + 1; i < first + Rows; i++)
        {
            if (rows[i].AsSpan().IndexOfAnyExcept(0.0) != start)
                return false;
        }

        return true;
    }

    /// <summary>Lᵢⱼ = (Aᵢⱼ − Σ Lᵢₖ·Lⱼₖ)/Lⱼⱼ in the four rows. Returns the first column that is left undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Eliminate(double[][] rows, int first, int start)
    {
        var j = start;
        for (; j + 1 < first; j += 2)
        {
            var whole = (j - start) & ~3;
            var x = InFours(rows[j], start, whole);
            var y = InFours(rows[j + 1], start, whole);
            var a = InFours(rows[first], start, whole);
            var b = InFours(rows[first + 1], start, whole);
            var c = InFours(rows[first + 2], start, whole);
            var d = InFours(rows[first + 3], start, whole);
            Vector256<double> ax = default, bx = default, cx = default, dx = default;
            Vector256<double> ay = default, by = default, cy = default, dy = default;
            for (var k = 0; k < x.Length; k++)
            {
                ax += a[k] * x[k];
                ay += a[k] * y[k];
                bx += b[k] * x[k];
                by += b[k] * y[k];
                cx += c[k] * x[k];
                cy += c[k] * y[k];
                dx += d[k] * x[k];
                dy += d[k] * y[k];
            }

            Finish(rows[first], rows, j, start + whole, Total(ax), Total(ay));
            Finish(rows[first + 1], rows, j, start + whole, Total(bx), Total(by));
            Finish(rows[first + 2], rows, j, start + whole, Total(cx), Total(cy));
            Finish(rows[first + 3], rows, j, start + whole, Total(dx), Total(dy));
        }

        return j;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<double>> InFours(double[] row, int start, int length) =>
        MemoryMarshal.Cast<double, Vector256<double>>(new ReadOnlySpan<double>(row, start, length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> sums) => sums[0] + sums[1] + (sums[2] + sums[3]);

    // Adds the terms that fill no vector, for column j and then for the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(double[] row, double[][] rows, int j, int from, double sum, double nextSum)
    {
        var above = rows[j];
        for (var k = from; k < j; k++)
            sum += row[k] * above[k];
        row[j] = (row[j] - sum) / above[j];
        above = rows[j + 1];
        for (var k = from; k <= j; k++)
            nextSum += row[k] * above[k];
        row[j + 1] = (row[j + 1] - nextSum) / above[j + 1];
    }
}
