using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Eight lanes, on AVX2 with FMA.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct Lanes8(Vector256<double> low, Vector256<double> high) : ILanes<Lanes8>
{
    private Vector256<double> low = low, high = high;

    public static int Count => 8;

    [MethodImpl(Inline)]
    public static implicit operator Lanes8(double value)
    {
        var lanes = Vector256.Create(value);
        return new(lanes, lanes);
    }

    [MethodImpl(Inline)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator &(Lanes8 a, Lanes8 b) => new(a.low & b.low, a.high & b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator |(Lanes8 a, Lanes8 b) => new(a.low | b.low, a.high | b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator ^(Lanes8 a, Lanes8 b) => new(a.low ^ b.low, a.high ^ b.high);

    [MethodImpl(Inline)]
    public static Lanes8 operator <<(Lanes8 a, int bits) =>
        new((a.low.AsUInt64() << bits).AsDouble(), (a.high.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 operator >>>(Lanes8 a, int bits) =>
        new((a.low.AsUInt64() >>> bits).AsDouble(), (a.high.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 Bits(ulong bits) => new(Vector256.Create(bits).AsDouble(), Vector256.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 AddBits(Lanes8 a, Lanes8 b) =>
        new((a.low.AsUInt64() + b.low.AsUInt64()).AsDouble(), (a.high.AsUInt64() + b.high.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 RotateLeft(Lanes8 a, byte bits) => (a << bits) | (a >>> (64 - bits));

    [MethodImpl(Inline)]
    public static Lanes8 Xor(Lanes8 a, Lanes8 b, Lanes8 c) => new(a.low ^ b.low ^ c.low, a.high ^ b.high ^ c.high);

    [MethodImpl(Inline)]
    public static Lanes8 Load(double* source) => new(Vector256.Load(source), Vector256.Load(source + 4));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes8 value)
    {
        value.low.Store(target);
        value.high.Store(target + 4);
    }

    [MethodImpl(Inline)]
    public static Lanes8 MulAdd(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Vector256.FusedMultiplyAdd(a.low, b.low, c.low), Vector256.FusedMultiplyAdd(a.high, b.high, c.high));

    [MethodImpl(Inline)]
    public static void AddProduct(ref Lanes8 sum, Lanes8 a, Lanes8 b)
    {
        sum.low = Vector256.FusedMultiplyAdd(a.low, b.low, sum.low);
        sum.high = Vector256.FusedMultiplyAdd(a.high, b.high, sum.high);
    }

    [MethodImpl(Inline)]
    public static Lanes8 Sqrt(Lanes8 a) => new(Vector256.Sqrt(a.low), Vector256.Sqrt(a.high));

    [MethodImpl(Inline)]
    public static Lanes8 Floor(Lanes8 a) => new(Vector256.Floor(a.low), Vector256.Floor(a.high));

    [MethodImpl(Inline)]
    public static Lanes8 Min(Lanes8 a, Lanes8 b) => new(Vector256.Min(a.low, b.low), Vector256.Min(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector256.Max(a.low, b.low), Vector256.Max(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes8 Lesser(Lanes8 a, Lanes8 b) => new(Avx.Min(a.low, b.low), Avx.Min(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes8 Greater(Lanes8 a, Lanes8 b) => new(Avx.Max(a.low, b.low), Avx.Max(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes8 IfLess(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) => new(
        Vector256.ConditionalSelect(Vector256.LessThan(a.low, b.low), then.low, otherwise.low),
        Vector256.ConditionalSelect(Vector256.LessThan(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes8 IfAtMost(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) => new(
        Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a.low, b.low), then.low, otherwise.low),
        Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes8 IfEqual(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) => new(
        Vector256.ConditionalSelect(Vector256.Equals(a.low, b.low), then.low, otherwise.low),
        Vector256.ConditionalSelect(Vector256.Equals(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes8 a, Lanes8 b) =>
        Vector256.LessThan(a.low, b.low).ExtractMostSignificantBits()
        | (Vector256.LessThan(a.high, b.high).ExtractMostSignificantBits() << 4);

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes8 a) =>
        Vector256.IsNaN(a.low).ExtractMostSignificantBits()
        | (Vector256.IsNaN(a.high).ExtractMostSignificantBits() << 4);

    // Each lane loads from the row of its piece, and the rows are transposed: a gather is slow on many processors.
    public static int CoefficientIndex(int piece, int power) => (piece * 12) + power;

    [MethodImpl(Inline)]
    public static Lanes8 Cubic(double* coefficients, int power, Lanes8 piece, Lanes8 t) =>
        new(Cubic(coefficients + power, piece.low, t.low), Cubic(coefficients + power, piece.high, t.high));

    [MethodImpl(Inline)]
    private static Vector256<double> Cubic(double* coefficients, Vector256<double> piece, Vector256<double> t)
    {
        var rows = Avx2.Multiply(piece.AsUInt32() & Vector256.Create(15u), Vector256.Create(12u));
        ulong a = rows.GetElement(0), b = rows.GetElement(1), c = rows.GetElement(2), d = rows.GetElement(3);
        Vector256<double> even = Halves(coefficients + 2, a, c), odd = Halves(coefficients + 2, b, d);
        var sum = Fma.MultiplyAdd(Avx.UnpackHigh(even, odd), t, Avx.UnpackLow(even, odd));
        even = Halves(coefficients, a, c);
        odd = Halves(coefficients, b, d);
        return Fma.MultiplyAdd(Fma.MultiplyAdd(sum, t, Avx.UnpackHigh(even, odd)), t, Avx.UnpackLow(even, odd));
    }

    [MethodImpl(Inline)]
    private static Vector256<double> Halves(double* start, ulong lower, ulong upper) =>
        Avx.InsertVector128(Vector128.Load(start + lower).ToVector256Unsafe(), Vector128.Load(start + upper), 1);
}
