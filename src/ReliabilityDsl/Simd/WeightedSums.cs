using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>One sum Σ weights[i]·(term i), over as many of the shared terms as it has weights, and the column that it goes to.</summary>
internal sealed record SumRow(double[] Weights, int Result);

/// <summary>Weighted sums of the same columns: one sum, or the rows of a Cholesky factor. Each adds its terms in order.</summary>
internal static unsafe class WeightedSums<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <param name="columns">The working memory.</param>
    /// <param name="terms">The columns to add.</param>
    /// <param name="rows">Shortest first.</param>
    /// <param name="count">The number of samples.</param>
    [MethodImpl(Hot)]
    public static void Run(Columns columns, int[] terms, SumRow[] rows, int count)
    {
        // A strip two vectors wide, laid side by side, stays in the first-level cache while every row passes over it.
        var room = stackalloc double[(terms.Length * 2 * TV.Count) + 8];
        var strip = (double*)(((nint)room + 63) & ~63);
        for (var lane = 0; lane < count; lane += 2 * TV.Count)
        {
            for (var i = 0; i < terms.Length; i++)
            {
                var source = columns.Start(terms[i]) + lane;
                TV.Store(strip + (2 * i * TV.Count), TV.Load(source));
                TV.Store(strip + (((2 * i) + 1) * TV.Count), TV.Load(source + TV.Count));
            }

            var row = 0;
            for (; row < rows.Length % 4; row++)
                Finish(rows[row], 0, 0.0, 0.0, strip, columns, lane);
            for (; row < rows.Length; row += 4)
                FourRows(rows[row], rows[row + 1], rows[row + 2], rows[row + 3], strip, columns, lane);
        }
    }

    /// <summary>One sum of a few terms, read where they lie.</summary>
    [MethodImpl(Hot)]
    public static void Run(Columns columns, int[] terms, SumRow row, int count)
    {
        var weights = row.Weights;
        var sources = stackalloc double*[terms.Length];
        for (var i = 0; i < terms.Length; i++)
            sources[i] = columns.Start(terms[i]);
        var result = columns.Start(row.Result);
        for (nint lane = 0; lane < count; lane += 2 * TV.Count)
        {
            TV left = 0.0, right = 0.0;
            for (var i = 0; i < weights.Length; i++)
                Accumulate(weights[i], TV.Load(sources[i] + lane), TV.Load(sources[i] + lane + TV.Count), ref left, ref right);
            TV.Store(result + lane, left);
            TV.Store(result + lane + TV.Count, right);
        }
    }

    // Eight independent sums keep both multiply–add units busy, on two loads of samples.
    [MethodImpl(Hot)]
    private static void FourRows(SumRow a, SumRow b, SumRow c, SumRow d, double* strip, Columns columns, int lane)
    {
        TV a0 = 0.0, a1 = 0.0, b0 = 0.0, b1 = 0.0, c0 = 0.0, c1 = 0.0, d0 = 0.0, d1 = 0.0;
        var shared = a.Weights.Length;
        fixed (double* weightsA = a.Weights, weightsB = b.Weights, weightsC = c.Weights, weightsD = d.Weights)
        {
            var term = strip;
            for (nint i = 0; i < shared; i++, term += 2 * TV.Count)
            {
                TV left = TV.Load(term), right = TV.Load(term + TV.Count);
                Accumulate(weightsA[i], left, right, ref a0, ref a1);
                Accumulate(weightsB[i], left, right, ref b0, ref b1);
                Accumulate(weightsC[i], left, right, ref c0, ref c1);
                Accumulate(weightsD[i], left, right, ref d0, ref d1);
            }
        }

        Finish(a, shared, a0, a1, strip, columns, lane);
        Finish(b, shared, b0, b1, strip, columns, lane);
        Finish(c, shared, c0, c1, strip, columns, lane);
        Finish(d, shared, d0, d1, strip, columns, lane);
    }

    [MethodImpl(Inline)]
    private static void Finish(SumRow row, int from, TV left, TV right, double* strip, Columns columns, int lane)
    {
        var weights = row.Weights;
        var term = strip + (from * 2 * TV.Count);
        for (var i = from; i < weights.Length; i++, term += 2 * TV.Count)
            Accumulate(weights[i], TV.Load(term), TV.Load(term + TV.Count), ref left, ref right);
        var result = columns.Start(row.Result) + lane;
        TV.Store(result, left);
        TV.Store(result + TV.Count, right);
    }

    [MethodImpl(Inline)]
    private static void Accumulate(TV weight, TV left, TV right, ref TV leftSum, ref TV rightSum)
    {
        leftSum = TV.MulAdd(weight, left, leftSum);
        rightSum = TV.MulAdd(weight, right, rightSum);
    }
}
