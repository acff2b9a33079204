using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>One sum Σ weights[i]·(term i), over as many of the shared terms as it has weights, and the column that it goes to.</summary>
internal sealed record SumRow(double[] Weights, int Result);

/// <summary>Weighted sums of the same columns, such as the rows of a Cholesky factor. Each adds its terms in order.</summary>
internal static unsafe class WeightedSums<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <param name="columns">The working memory.</param>
    /// <param name="terms">The columns to add.</param>
    /// <param name="rows">Shortest first.</param>
    /// <param name="count">The number of samples.</param>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public static void Run(Columns columns, int[] terms, SumRow[] rows, int count)
    {
        // One vector of each term, laid side by side, stays in the first-level cache while every row passes over it.
        var room = stackalloc double[(terms.Length * TV.Count) + 8];
        var strip = (double*)(((nint)room + 63) & ~63);
        for (var lane = 0; lane < count; lane += TV.Count)
        {
            for (var i = 0; i < terms.Length; i++)
                TV.Store(strip + (i * TV.Count), TV.Load(columns.Start(terms[i]) + lane));
            var row = 0;
            for (; row < rows.Length % 4; row++)
                Finish(rows[row], 0, 0.0, strip, columns, lane);
            for (; row < rows.Length; row += 4)
                FourRows(rows[row], rows[row + 1], rows[row + 2], rows[row + 3], strip, columns, lane);
        }
    }

    // Four independent sums keep the multiply–add units busy, on one load of samples.
    [MethodImpl(Hot)]
    private static void FourRows(SumRow a, SumRow b, SumRow c, SumRow d, double* strip, Columns columns, int lane)
    {
        TV sumA = 0.0, sumB = 0.0, sumC = 0.0, sumD = 0.0;
        var shared = a.Weights.Length;
        fixed (double* weightsA = a.Weights, weightsB = b.Weights, weightsC = c.Weights, weightsD = d.Weights)
        {
            var next = strip;
            for (nint i = 0, end = shared; i < end; i++, next += TV.Count)
            {
                var term = TV.Load(next);
                TV.AddProduct(ref sumA, weightsA[i], term);
                TV.AddProduct(ref sumB, weightsB[i], term);
                TV.AddProduct(ref sumC, weightsC[i], term);
                TV.AddProduct(ref sumD, weightsD[i], term);
            }
        }

        Finish(a, shared, sumA, strip, columns, lane);
        Finish(b, shared, sumB, strip, columns, lane);
        Finish(c, shared, sumC, strip, columns, lane);
        Finish(d, shared, sumD, strip, columns, lane);
    }

    [MethodImpl(Inline)]
    private static void Finish(SumRow row, int from, TV sum, double* strip, Columns columns, int lane)
    {
        var weights = row.Weights;
        for (var i = from; i < weights.Length; i++)
            TV.AddProduct(ref sum, weights[i], TV.Load(strip + (i * TV.Count)));
        TV.Store(columns.Start(row.Result) + lane, sum);
    }
}
