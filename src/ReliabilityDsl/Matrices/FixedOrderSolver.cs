using System.Runtime.CompilerServices;
using ReliabilityDsl.Simd;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Matrices;

/// <summary>
/// Solves K·x = f for a vector of samples by the steps of an <see cref="Elimination"/>, and says in which lanes that cannot be trusted.
/// </summary>
/// <remarks>
/// With the pivots fixed, scaling K changes no digit of the answer, so K is factorised as it is. Both tests of trust are made on
/// K[i, j] / √|K[i, i]·K[j, j]|, which for a stiffness matrix is the same in all units.
/// </remarks>
internal static unsafe class FixedOrderSolver<TV>
    where TV : unmanaged, ILanes<TV>
{
    // The largest L[i, k]²·|pivot k| or U[k, j]²/|pivot k|, scaled. In a positive definite matrix it is at most 1; this loses one digit.
    private const double LargestGrowth = 16;

    // Nearer to the limit than this, the pivoting solver judges whether the matrix is singular.
    private const double LargestInverse = PivotingSolver.LargestCondition / 10;

    /// <summary>Writes x. Returns a bit for each lane that needs other pivots, may be singular, or holds what is no number.</summary>
    /// <param name="plan">The order and the slots.</param>
    /// <param name="arguments">The entries of K, and then f.</param>
    /// <param name="x">The unknowns.</param>
    /// <param name="scratch">A vector for each slot, and three for each unknown.</param>
    [MethodImpl(Hot)]
    public static uint Solve(Elimination plan, TV* arguments, TV* x, TV* scratch)
    {
        var size = plan.Size;
        var factors = scratch;
        var scales = factors + plan.Columns.Length;
        var inverseDiagonal = scales + size;
        var work = inverseDiagonal + size;

        var slots = plan.Slots;
        new Span<double>(factors, plan.Columns.Length * TV.Count).Clear();
        for (var entry = 0; entry < slots.Length; entry++)
            factors[slots[entry]] = arguments[entry];
        for (var i = 0; i < size; i++)
        {
            var diagonal = Abs(factors[plan.Diagonal[i]]);
            scales[i] = TV.Sqrt(diagonal);
            inverseDiagonal[i] = 1.0 / diagonal;
        }

        var growth = Factorise(plan, factors, inverseDiagonal, work);
        var inverse = SquaredSizeOfInverse(plan, factors, scales, work);

        var loads = arguments + slots.Length;
        for (var i = 0; i < size; i++)
            work[i] = loads[plan.Order[i]];
        Substitute(plan, factors, work);
        TV zeroIfFinite = 0.0;
        for (var i = 0; i < size; i++)
        {
            x[plan.Order[i]] = work[i] + 0.0;
            zeroIfFinite += work[i] * 0.0;
        }

        var trusted = TV.LessLanes(growth, LargestGrowth) & TV.LessLanes(inverse + zeroIfFinite, LargestInverse * LargestInverse);
        return ~trusted & ((1u << TV.Count) - 1);
    }

    [MethodImpl(Inline)]
    private static TV Abs(TV a) => a & TV.Bits(long.MaxValue);

    // Doolittle's method, row by row. Each pivot's slot is left holding its reciprocal. Returns the growth.
    [MethodImpl(Hot)]
    private static TV Factorise(Elimination plan, TV* factors, TV* inverseDiagonal, TV* row)
    {
        TV growth = 0.0;
        fixed (int* start = plan.RowStart, diagonal = plan.Diagonal, columns = plan.Columns)
        {
            for (var i = 0; i < plan.Size; i++)
            {
                for (var slot = start[i]; slot < start[i + 1]; slot++)
                    row[columns[slot]] = factors[slot];
                for (var slot = start[i]; slot < diagonal[i]; slot++)
                {
                    var k = columns[slot];
                    var multiplier = row[k] * factors[diagonal[k]];
                    factors[slot] = multiplier;
                    growth = TV.Greater(Abs(multiplier * row[k]) * inverseDiagonal[i], growth);
                    for (int above = diagonal[k] + 1, end = start[k + 1]; above < end; above++)
                    {
                        var target = row + columns[above];
                        *target -= multiplier * factors[above];
                    }
                }

                var reciprocal = 1.0 / row[i];
                factors[diagonal[i]] = reciprocal;
                for (var slot = diagonal[i] + 1; slot < start[i + 1]; slot++)
                {
                    var entry = row[columns[slot]];
                    factors[slot] = entry;
                    growth = TV.Greater(Abs(entry * reciprocal * entry) * inverseDiagonal[columns[slot]], growth);
                }
            }
        }

        return growth;
    }

    // Forward through L and back through U, in place.
    [MethodImpl(Hot)]
    private static void Substitute(Elimination plan, TV* factors, TV* x)
    {
        fixed (int* start = plan.RowStart, diagonal = plan.Diagonal, columns = plan.Columns)
        {
            for (var i = 0; i < plan.Size; i++)
            {
                var rest = x[i];
                for (int slot = start[i], end = diagonal[i]; slot < end; slot++)
                    rest -= factors[slot] * x[columns[slot]];
                x[i] = rest;
            }

            for (var i = plan.Size - 1; i >= 0; i--)
            {
                var rest = x[i];
                for (int slot = start[i + 1] - 1, end = diagonal[i]; slot > end; slot--)
                    rest -= factors[slot] * x[columns[slot]];
                x[i] = rest * factors[diagonal[i]];
            }
        }
    }

    // Two steps of inverse iteration on the scaled matrix. The first turns a probe towards any mechanism, and the second measures it.
    // A small pivot alone would not do: a long cantilever has one too, and a mechanism's may be rounding grown large.
    [MethodImpl(Hot)]
    private static TV SquaredSizeOfInverse(Elimination plan, TV* factors, TV* scales, TV* probe)
    {
        const int Steps = 2;
        for (var i = 0; i < plan.Size; i++)
            probe[i] = scales[i] * Probe.At(i);
        TV before = plan.Size;
        TV magnification = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            Substitute(plan, factors, probe);
            TV squares = 0.0;
            for (var i = 0; i < plan.Size; i++)
            {
                var scaled = probe[i] * scales[i];
                squares += scaled * scaled;
                probe[i] = scaled * scales[i];
            }

            magnification += squares / before;
            before = squares;
        }

        return magnification;
    }
}
