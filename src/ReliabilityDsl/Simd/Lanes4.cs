using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Four lanes, through the portable vector API: Arm's Neon, SSE, or no vector unit at all.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct Lanes4(Vector128<double> low, Vector128<double> high) : ILanes<Lanes4>
{
    private Vector128<double> low = low, high = high;

    public static int Count => 4;

    [MethodImpl(Inline)]
    public static implicit operator Lanes4(double value)
    {
        var lanes = Vector128.Create(value);
        return new(lanes, lanes);
    }

    [MethodImpl(Inline)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator &(Lanes4 a, Lanes4 b) => new(a.low & b.low, a.high & b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator |(Lanes4 a, Lanes4 b) => new(a.low | b.low, a.high | b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator ^(Lanes4 a, Lanes4 b) => new(a.low ^ b.low, a.high ^ b.high);

    [MethodImpl(Inline)]
    public static Lanes4 operator <<(Lanes4 a, int bits) =>
        new((a.low.AsUInt64() << bits).AsDouble(), (a.high.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 operator >>>(Lanes4 a, int bits) =>
        new((a.low.AsUInt64() >>> bits).AsDouble(), (a.high.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 Bits(ulong bits) => new(Vector128.Create(bits).AsDouble(), Vector128.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 AddBits(Lanes4 a, Lanes4 b) =>
        new((a.low.AsUInt64() + b.low.AsUInt64()).AsDouble(), (a.high.AsUInt64() + b.high.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 RotateLeft(Lanes4 a, byte bits) => (a << bits) | (a >>> (64 - bits));

    [MethodImpl(Inline)]
    public static Lanes4 Xor(Lanes4 a, Lanes4 b, Lanes4 c) => new(a.low ^ b.low ^ c.low, a.high ^ b.high ^ c.high);

    [MethodImpl(Inline)]
    public static Lanes4 Load(double* source) => new(Vector128.Load(source), Vector128.Load(source + 2));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes4 value)
    {
        value.low.Store(target);
        value.high.Store(target + 2);
    }

    [MethodImpl(Inline)]
    public static Lanes4 MulAdd(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Vector128.FusedMultiplyAdd(a.low, b.low, c.low), Vector128.FusedMultiplyAdd(a.high, b.high, c.high));

    [MethodImpl(Inline)]
    public static void AddProduct(ref Lanes4 sum, Lanes4 a, Lanes4 b)
    {
        sum.low = Vector128.FusedMultiplyAdd(a.low, b.low, sum.low);
        sum.high = Vector128.FusedMultiplyAdd(a.high, b.high, sum.high);
    }

    [MethodImpl(Inline)]
    public static Lanes4 Sqrt(Lanes4 a) => new(Vector128.Sqrt(a.low), Vector128.Sqrt(a.high));

    [MethodImpl(Inline)]
    public static Lanes4 Floor(Lanes4 a) => new(Vector128.Floor(a.low), Vector128.Floor(a.high));

    [MethodImpl(Inline)]
    public static Lanes4 Min(Lanes4 a, Lanes4 b) => new(Vector128.Min(a.low, b.low), Vector128.Min(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector128.Max(a.low, b.low), Vector128.Max(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes4 Lesser(Lanes4 a, Lanes4 b) => IfLess(a, b, a, b);

    [MethodImpl(Inline)]
    public static Lanes4 Greater(Lanes4 a, Lanes4 b) => IfLess(b, a, a, b);

    [MethodImpl(Inline)]
    public static Lanes4 IfLess(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) => new(
        Vector128.ConditionalSelect(Vector128.LessThan(a.low, b.low), then.low, otherwise.low),
        Vector128.ConditionalSelect(Vector128.LessThan(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes4 IfAtMost(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) => new(
        Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a.low, b.low), then.low, otherwise.low),
        Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes4 IfEqual(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) => new(
        Vector128.ConditionalSelect(Vector128.Equals(a.low, b.low), then.low, otherwise.low),
        Vector128.ConditionalSelect(Vector128.Equals(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes4 a, Lanes4 b) =>
        Vector128.LessThan(a.low, b.low).ExtractMostSignificantBits()
        | (Vector128.LessThan(a.high, b.high).ExtractMostSignificantBits() << 2);

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes4 a) =>
        Vector128.IsNaN(a.low).ExtractMostSignificantBits()
        | (Vector128.IsNaN(a.high).ExtractMostSignificantBits() << 2);

    public static int CoefficientIndex(int piece, int power) => (piece * 12) + power;

    [MethodImpl(Inline)]
    public static Lanes4 Cubic(double* coefficients, int power, Lanes4 piece, Lanes4 t) =>
        new(Cubic(coefficients + power, piece.low, t.low), Cubic(coefficients + power, piece.high, t.high));

    [MethodImpl(Inline)]
    private static Vector128<double> Cubic(double* coefficients, Vector128<double> piece, Vector128<double> t)
    {
        var a = coefficients + ((piece.AsUInt64().GetElement(0) & 15) * 12);
        var b = coefficients + ((piece.AsUInt64().GetElement(1) & 15) * 12);
        var sum = Vector128.FusedMultiplyAdd(Vector128.Create(a[3], b[3]), t, Vector128.Create(a[2], b[2]));
        sum = Vector128.FusedMultiplyAdd(sum, t, Vector128.Create(a[1], b[1]));
        return Vector128.FusedMultiplyAdd(sum, t, Vector128.Create(a[0], b[0]));
    }
}
