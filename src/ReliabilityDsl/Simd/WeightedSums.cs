using System.Numerics;
using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Evaluates a <see cref="SumMatrix"/>. Each sum adds its terms in order.</summary>
internal static unsafe class WeightedSums<TV>
    where TV : unmanaged, ILanes<TV>
{
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    public static void Run(Columns columns, SumMatrix matrix, int count)
    {
        // One vector of each term, laid side by side, stays in the first-level cache while every tile passes over it.
        var terms = matrix.Terms;
        var room = stackalloc double[(terms.Length * TV.Count) + 8];
        var strip = (double*)(((nint)room + 63) & ~63);
        fixed (double* weights = matrix.Weights)
        {
            for (var lane = 0; lane < count; lane += TV.Count)
            {
                var spoilt = Gather(columns, terms, strip, lane);
                Tiles(columns, matrix, weights, strip, lane);

                // A filling zero times an infinite term would spoil a sum that does not have that term.
                for (; spoilt != 0; spoilt &= spoilt - 1)
                    OneSample(columns, matrix, lane + BitOperations.TrailingZeroCount(spoilt));
            }
        }
    }

    // Copies one vector of each term into the strip. Returns a bit for each lane in which some term is not finite.
    [MethodImpl(Hot)]
    private static uint Gather(Columns columns, int[] terms, double* strip, int lane)
    {
        TV total = 0.0;
        foreach (var column in terms)
        {
            var term = TV.Load(columns.Start(column) + lane);
            TV.Store(strip, term);
            strip += TV.Count;
            total += term;
        }

        return TV.UndefinedLanes(total * 0.0);
    }

    // Six independent sums keep the multiply–add units busy on one load of samples, and just fit AVX2's registers.
    [MethodImpl(Hot)]
    private static void Tiles(Columns columns, SumMatrix matrix, double* weights, double* strip, int lane)
    {
        var results = matrix.Results;
        var row = matrix.FirstRow(0);
        foreach (var length in matrix.TileLengths)
        {
            TV a = 0.0, b = 0.0, c = 0.0, d = 0.0, e = 0.0, f = 0.0;
            for (double* next = strip, end = strip + (length * TV.Count); next < end; next += TV.Count, weights += SumMatrix.TileRows)
            {
                var term = TV.Load(next);
                TV.AddProduct(ref a, weights[0], term);
                TV.AddProduct(ref b, weights[1], term);
                TV.AddProduct(ref c, weights[2], term);
                TV.AddProduct(ref d, weights[3], term);
                TV.AddProduct(ref e, weights[4], term);
                TV.AddProduct(ref f, weights[5], term);
            }

            // Missing rows go to row 0's column, before row 0 does.
            TV.Store(columns.Start(results[Math.Max(0, row++)]) + lane, a);
            TV.Store(columns.Start(results[Math.Max(0, row++)]) + lane, b);
            TV.Store(columns.Start(results[Math.Max(0, row++)]) + lane, c);
            TV.Store(columns.Start(results[Math.Max(0, row++)]) + lane, d);
            TV.Store(columns.Start(results[Math.Max(0, row++)]) + lane, e);
            TV.Store(columns.Start(results[row++]) + lane, f);
        }
    }

    private static void OneSample(Columns columns, SumMatrix matrix, int lane)
    {
        for (var row = 0; row < matrix.Rows.Length; row++)
        {
            var weights = matrix.Rows[row];
            var sum = 0.0;
            for (var i = 0; i < weights.Length; i++)
                sum = double.MultiplyAddEstimate(weights[i], columns.At(matrix.Terms[i], lane), sum);
            columns[matrix.Results[row]][lane] = sum;
        }
    }
}
