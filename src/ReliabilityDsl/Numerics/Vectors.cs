using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ReliabilityDsl.Numerics;

/// <summary>Arithmetic on points of standard normal space. Sums run in a fixed order, so every processor gives the same bits.</summary>
internal static class Vectors
{
    // Below this length a call to the vector loop gains nothing. That loop is not compiled ahead of time, so a small problem that
    // never calls it also starts sooner.
    private const int ShortestForVectors = 16;

    /// <summary>Σ a[i]·b[i] over the length of a, in four partial sums whatever the width of the processor's vectors.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var whole = a.Length & ~3;
        var total = whole == 0 ? 0 : whole < ShortestForVectors ? ShortDot(a[..whole], b) : LongDot(a[..whole], b);
        for (var i = whole; i < a.Length; i++)
            total += a[i] * b[i];
        return total;
    }

    /// <summary>|a|, right also where the squares of its entries overflow or underflow.</summary>
    public static double Norm(double[] a)
    {
        var squares = Dot(a, a);
        if (squares is > 1e-280 and < 1e280 || double.IsNaN(squares))
            return Math.Sqrt(squares);
        var largest = 0.0;
        foreach (var entry in a)
            largest = Math.Max(largest, Math.Abs(entry));
        return largest == 0 || double.IsInfinity(largest) ? largest : largest * Norm(Divided(a, largest));
    }

    public static double Distance(double[] a, double[] b) => Norm(Plus(a, -1, b));

    public static double Sum(double[] a)
    {
        var total = 0.0;
        foreach (var entry in a)
            total += entry;
        return total;
    }

    public static double[] Filled(int dimension, double value)
    {
        var result = new double[dimension];
        for (var i = 0; i < dimension; i++)
            result[i] = value;
        return result;
    }

    public static double[] Scaled(double factor, double[] a)
    {
        var result = new double[a.Length];
        for (var i = 0; i < a.Length; i++)
            result[i] = (factor * a[i]) + 0.0;
        return result;
    }

    /// <summary>a/divisor, where 1/divisor might overflow. Adding zero turns −0 into 0.</summary>
    public static double[] Divided(double[] a, double divisor)
    {
        var result = new double[a.Length];
        for (var i = 0; i < a.Length; i++)
            result[i] = (a[i] / divisor) + 0.0;
        return result;
    }

    public static double[] Normalised(double[] a) => Divided(a, Norm(a));

    /// <summary>a + factor·b.</summary>
    public static double[] Plus(double[] a, double factor, double[] b)
    {
        var result = new double[a.Length];
        for (var i = 0; i < a.Length; i++)
            result[i] = a[i] + (factor * b[i]);
        return result;
    }

    /// <summary>a ← a + factor·b.</summary>
    public static void Accumulate(double[] a, double factor, double[] b)
    {
        for (var i = 0; i < a.Length; i++)
            a[i] += factor * b[i];
    }

    /// <summary>The part of a at right angles to a unit vector.</summary>
    public static double[] Across(double[] a, double[] unit) => Plus(a, -Dot(a, unit), unit);

    /// <summary>The same in place of a, which is returned.</summary>
    public static double[] MakeAcross(double[] a, double[] unit)
    {
        Accumulate(a, -Dot(a, unit), unit);
        return a;
    }

    public static double[] Axis(int dimension, int index, double length = 1)
    {
        var axis = new double[dimension];
        axis[index] = length;
        return axis;
    }

    /// <summary>The <paramref name="index"/>-th of a fixed sequence of unit vectors that share no symmetry with any limit state.</summary>
    public static double[] Generic(int dimension, int index)
    {
        var vector = new double[dimension];
        var state = (ulong)(index + 1) * 0xD1B54A32D192ED03;
        for (var i = 0; i < dimension; i++)
        {
            state = (state ^ (state >> 29)) * 0xBF58476D1CE4E5B9 + 0x9E3779B97F4A7C15;
            var uniform = (long)state / (double)long.MaxValue;
            vector[i] = uniform + Math.CopySign(0.1, uniform);
        }

        return Normalised(vector);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShortDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double first = 0, second = 0, third = 0, fourth = 0;
        for (var i = 0; i + 3 < a.Length; i += 4)
        {
            first += a[i] * b[i];
            second += a[i + 1] * b[i + 1];
            third += a[i + 2] * b[i + 2];
            fourth += a[i + 3] * b[i + 3];
        }

        return first + second + (third + fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double LongDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < a.Length; i += 4)
            sums += Vector256.Create(a.Slice(i, 4)) * Vector256.Create(b.Slice(i, 4));
        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }
}
