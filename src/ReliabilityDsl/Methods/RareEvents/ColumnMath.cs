using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Lane-by-lane arithmetic on the columns of a <see cref="PointBlock"/>, whose length is a multiple of every vector's.</summary>
internal static class ColumnMath
{
    /// <summary>y ← a·y + b, on any part of a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleAndShift(Span<double> y, double a, double b)
    {
        var ys = Vectors(y);
        var shift = new Vector<double>(b);
        for (var i = 0; i < ys.Length; i++)
            ys[i] = (a * ys[i]) + shift;
        for (var i = ys.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] = (a * y[i]) + b;
    }

    /// <summary>y ← a·y, turned back at ±<paramref name="wall"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleAndReflect(Span<double> y, double a, double wall)
    {
        var ys = Vectors(y);
        var low = new Vector<double>(-wall);
        var high = new Vector<double>(wall);
        for (var i = 0; i < ys.Length; i++)
        {
            var scaled = a * ys[i];
            ys[i] = Vector.ClampNative((2 * Vector.ClampNative(scaled, low, high)) - scaled, low, high);
        }
    }

    /// <summary>y ← y + a·x, on any part of a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x)
    {
        var ys = Vectors(y);
        var xs = Vectors(x);
        for (var i = 0; i < ys.Length; i++)
            ys[i] += a * xs[i];
        for (var i = ys.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] += a * x[i];
    }

    /// <summary>y ← y + a·x + b·x².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddQuadratic(Span<double> y, double a, double b, ReadOnlySpan<double> x)
    {
        var ys = Vectors(y);
        var xs = Vectors(x);
        var linear = new Vector<double>(a);
        for (var i = 0; i < ys.Length; i++)
            ys[i] += (linear + (b * xs[i])) * xs[i];
    }

    /// <summary>y ← y + a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var ys = Vectors(y);
        var first = Vectors(a);
        var second = Vectors(b);
        for (var i = 0; i < ys.Length; i++)
            ys[i] += first[i] * second[i];
    }

    /// <summary>y ← y + exp(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddExp(Span<double> y, ReadOnlySpan<double> x)
    {
        var ys = Vectors(y);
        var xs = Vectors(x);

        // Beyond ±700 the exponential leaves its vector path.
        var least = new Vector<double>(-700);
        var most = new Vector<double>(700);
        for (var i = 0; i < ys.Length; i++)
            ys[i] += Vector.Exp(Vector.MinNative(Vector.MaxNative(xs[i], least), most));
    }

    /// <summary>y ← a·y + b·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(double a, Span<double> y, double b, ReadOnlySpan<double> x)
    {
        var ys = Vectors(y);
        var xs = Vectors(x);
        for (var i = 0; i < ys.Length; i++)
            ys[i] = (a * ys[i]) + (b * xs[i]);
    }

    /// <summary>y ← a·y + b·x, with a and b of each lane's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(ReadOnlySpan<double> a, Span<double> y, ReadOnlySpan<double> b, ReadOnlySpan<double> x)
    {
        var ys = Vectors(y);
        var xs = Vectors(x);
        var first = Vectors(a);
        var second = Vectors(b);
        for (var i = 0; i < ys.Length; i++)
            ys[i] = (first[i] * ys[i]) + (second[i] * xs[i]);
    }

    /// <summary>y ← x in the lanes where <paramref name="mask"/> has all its bits set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyWhere(ReadOnlySpan<long> mask, Span<double> y, ReadOnlySpan<double> x)
    {
        var ys = Vectors(y);
        var xs = Vectors(x);
        var masks = MemoryMarshal.Cast<long, Vector<long>>(mask);
        for (var i = 0; i < ys.Length; i++)
            ys[i] = Vector.ConditionalSelect(masks[i], xs[i], ys[i]);
    }

    /// <summary>y ← y², on any part of a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Square(Span<double> y)
    {
        var ys = Vectors(y);
        for (var i = 0; i < ys.Length; i++)
            ys[i] *= ys[i];
        for (var i = ys.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] *= y[i];
    }

    /// <summary>How many of some rising numbers, the last apart, are below x: a binary search without branches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountBelow(double[] rising, double x)
    {
        var low = 0;
        for (var length = rising.Length; length > 1; length -= length >> 1)
            low += (length >> 1) & -Unsafe.BitCast<bool, byte>(rising[low + (length >> 1) - 1] < x);
        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Vectors(Span<double> column) => MemoryMarshal.Cast<double, Vector<double>>(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> column) => MemoryMarshal.Cast<double, Vector<double>>(column);
}
