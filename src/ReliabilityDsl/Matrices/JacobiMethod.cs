using System.Runtime.CompilerServices;
using ReliabilityDsl.Simd;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Matrices;

/// <summary>K·v = λ·M·v for a vector of samples, by Cholesky's factor of M and Jacobi's rotations.</summary>
/// <remarks>
/// Every sample takes the rotations in one order, and one that has converged is left exactly as it is, so no lane depends on another.
/// An entry counts as small only beside its own two diagonal entries, which keeps the low modes of a badly scaled matrix accurate.
/// Matrices are square arrays by rows. Each method that can fail returns a bit for each lane where it did.
/// </remarks>
internal static unsafe class JacobiMethod<TV>
    where TV : unmanaged, ILanes<TV>
{
    // Convergence is quadratic, and takes about ten sweeps.
    private const int MostSweeps = 50;
    private const double Negligible = 1e-17;

    private static uint AllLanes => (1u << TV.Count) - 1;

    /// <summary>Makes a equal to its transpose. It fails where they differ by more than rounding, or an entry is not finite.</summary>
    [MethodImpl(Hot)]
    public static uint Symmetrise(TV* a, int n)
    {
        var sound = AllLanes;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var lower = a[(i * n) + j];
                var upper = a[(j * n) + i];
                var size = Abs(lower) + GeometricMean(a[(i * n) + i], a[(j * n) + j]);
                sound &= TV.LessLanes(Abs(upper - lower), (size * EigenProblem.LargestAsymmetry) + double.Epsilon);
                a[(i * n) + j] = a[(j * n) + i] = (lower + upper) * 0.5;
            }
        }

        return ~sound & AllLanes;
    }

    /// <summary>Writes L of M = L·Lᵀ over M's lower triangle. It fails where M is not positive definite beyond rounding.</summary>
    [MethodImpl(Hot)]
    public static uint Cholesky(TV* m, int n)
    {
        var sound = AllLanes;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var entry = m[(i * n) + j];
                var rest = entry;
                for (var k = 0; k < j; k++)
                    rest -= m[(i * n) + k] * m[(j * n) + k];
                m[(i * n) + j] = j < i ? rest / m[(j * n) + j] : TV.Sqrt(rest);
                if (j == i)
                    sound &= TV.LessLanes(Abs(entry) * EigenProblem.SmallestPivot, rest);
            }
        }

        return ~sound & AllLanes;
    }

    /// <summary>Replaces a by L⁻¹·a.</summary>
    [MethodImpl(Hot)]
    public static void Divide(TV* a, TV* l, int n)
    {
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                var rest = a[(i * n) + j];
                for (var k = 0; k < i; k++)
                    rest -= l[(i * n) + k] * a[(k * n) + j];
                a[(i * n) + j] = rest / l[(i * n) + i];
            }
        }
    }

    [MethodImpl(Hot)]
    public static void Transpose(TV* a, int n)
    {
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < i; j++)
                (a[(i * n) + j], a[(j * n) + i]) = (a[(j * n) + i], a[(i * n) + j]);
        }
    }

    /// <summary>Rotates a, given by its lower triangle, until it is diagonal. The rows of any modes turn with it.</summary>
    [MethodImpl(Hot)]
    public static uint Diagonalise(TV* a, TV* modes, int n)
    {
        var turning = AllLanes;
        for (var sweep = 0; sweep < MostSweeps && turning != 0; sweep++)
        {
            turning = 0;
            for (var q = 1; q < n; q++)
            {
                for (var p = 0; p < q; p++)
                    turning |= Annihilate(a, modes, n, p, q);
            }
        }

        return turning;
    }

    /// <summary>Puts the values in rising order, and the rows of <paramref name="modes"/>, unless null, with them.</summary>
    [MethodImpl(Hot)]
    public static void Sort(TV* values, TV* modes, int n)
    {
        for (var last = n - 1; last > 0; last--)
        {
            for (var i = 0; i < last; i++)
            {
                var first = values[i];
                var second = values[i + 1];
                Exchange(values + i, values + i + 1, first, second);
                for (var k = 0; modes != null && k < n; k++)
                    Exchange(modes + (i * n) + k, modes + ((i + 1) * n) + k, first, second);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Exchange(TV* x, TV* y, TV first, TV second)
    {
        var kept = *x;
        *x = TV.IfLess(second, first, *y, kept);
        *y = TV.IfLess(second, first, kept, *y);
    }

    // The rotation that makes a[q, p] zero. Returns the lanes that it turns.
    [MethodImpl(Hot)]
    private static uint Annihilate(TV* a, TV* modes, int n, int p, int q)
    {
        var rowP = a + (p * n);
        var rowQ = a + (q * n);
        var coupling = rowQ[p];
        rowQ[p] = 0.0;
        var threshold = GeometricMean(rowP[p], rowQ[q]) * Negligible;
        var turning = TV.LessLanes(threshold, Abs(coupling));
        if (turning == 0)
            return 0;

        // The tangent is the smaller root of t² + 2·t·cot 2θ − 1 = 0.
        var cotangent = (rowQ[q] - rowP[p]) / (coupling + coupling);
        var root = (1.0 / (Abs(cotangent) + TV.Sqrt((cotangent * cotangent) + 1.0))) | (cotangent & -0.0);
        var tangent = TV.IfLess(threshold, Abs(coupling), root, 0.0);
        var cosine = 1.0 / TV.Sqrt((tangent * tangent) + 1.0);
        var sine = tangent * cosine;
        rowP[p] -= tangent * coupling;
        rowQ[q] += tangent * coupling;
        for (var k = 0; k < n; k++)
        {
            if (k != p && k != q)
                Rotate(k < p ? rowP + k : a + (k * n) + p, k < q ? rowQ + k : a + (k * n) + q, cosine, sine);
        }

        for (var k = 0; modes != null && k < n; k++)
            Rotate(modes + (p * n) + k, modes + (q * n) + k, cosine, sine);
        return turning;
    }

    [MethodImpl(Inline)]
    private static void Rotate(TV* x, TV* y, TV cosine, TV sine)
    {
        var kept = *x;
        *x = (cosine * kept) - (sine * *y);
        *y = (sine * kept) + (cosine * *y);
    }

    [MethodImpl(Inline)]
    private static TV GeometricMean(TV a, TV b) => TV.Sqrt(Abs(a)) * TV.Sqrt(Abs(b));

    [MethodImpl(Inline)]
    private static TV Abs(TV a) => a & TV.Bits(long.MaxValue);
}
