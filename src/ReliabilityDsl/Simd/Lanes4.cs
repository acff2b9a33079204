using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Four lanes, on AVX2 with FMA.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Lanes4(Vector256<double> lanes) : ILanes<Lanes4>
{
    private readonly Vector256<double> v = lanes;

    public static int Count => 4;

    [MethodImpl(Inline)]
    public static implicit operator Lanes4(double value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator &(Lanes4 a, Lanes4 b) => new((a.v.AsUInt64() & b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 operator |(Lanes4 a, Lanes4 b) => new((a.v.AsUInt64() | b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 operator ^(Lanes4 a, Lanes4 b) => new((a.v.AsUInt64() ^ b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 operator <<(Lanes4 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 operator >>>(Lanes4 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 Bits(ulong bits) => new(Vector256.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 AddBits(Lanes4 a, Lanes4 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 RotateLeft(Lanes4 a, byte bits) => (a << bits) | (a >>> (64 - bits));

    [MethodImpl(Inline)]
    public static Lanes4 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes4 value) => value.v.Store(target);

    [MethodImpl(Inline)]
    public static Lanes4 MulAdd(Lanes4 a, Lanes4 b, Lanes4 c) => new(Vector256.FusedMultiplyAdd(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes4 Sqrt(Lanes4 a) => new(Vector256.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Lanes4 Floor(Lanes4 a) => new(Vector256.Floor(a.v));

    [MethodImpl(Inline)]
    public static Lanes4 Min(Lanes4 a, Lanes4 b) => new(Vector256.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector256.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 Lesser(Lanes4 a, Lanes4 b) => new(Avx.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 Greater(Lanes4 a, Lanes4 b) => new(Avx.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 IfLess(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static Lanes4 IfAtMost(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static Lanes4 IfEqual(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes4 a, Lanes4 b) => Vector256.LessThan(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes4 a) => Vector256.IsNaN(a.v).ExtractMostSignificantBits();

    // Each lane loads the row of its piece, and the rows are transposed: faster than a gather on most processors.
    public static int CoefficientIndex(int piece, int power) => (piece * 12) + power;

    [MethodImpl(Inline)]
    public static Lanes4 Piecewise(double* coefficients, Lanes4 piece, Lanes4 t)
    {
        var row = Avx2.Multiply(piece.v.AsUInt32() & Vector256.Create(15u), Vector256.Create(12u));
        var a = coefficients + row.GetElement(0);
        var b = coefficients + row.GetElement(1);
        var c = coefficients + row.GetElement(2);
        var d = coefficients + row.GetElement(3);
        var square = t.v * t.v;
        var fourth = square * square;
        var upper = Fma.MultiplyAdd(Cubic(a + 8, b + 8, c + 8, d + 8, t.v), fourth, Cubic(a + 4, b + 4, c + 4, d + 4, t.v));
        return new(Fma.MultiplyAdd(upper, fourth, Cubic(a, b, c, d, t.v)));
    }

    [MethodImpl(Inline)]
    private static Vector256<double> Cubic(double* a, double* b, double* c, double* d, Vector256<double> t)
    {
        var (even, odd) = (Pairs(a + 2, c + 2), Pairs(b + 2, d + 2));
        var sum = Fma.MultiplyAdd(Avx.UnpackHigh(even, odd), t, Avx.UnpackLow(even, odd));
        (even, odd) = (Pairs(a, c), Pairs(b, d));
        return Fma.MultiplyAdd(Fma.MultiplyAdd(sum, t, Avx.UnpackHigh(even, odd)), t, Avx.UnpackLow(even, odd));
    }

    [MethodImpl(Inline)]
    private static Vector256<double> Pairs(double* low, double* high) =>
        Avx.InsertVector128(Vector128.Load(low).ToVector256Unsafe(), Vector128.Load(high), 1);
}
