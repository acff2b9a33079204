using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Two lanes, through the portable vector API: Arm's Neon, SSE, or no vector unit at all.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Lanes2(Vector128<double> lanes) : ILanes<Lanes2>
{
    private readonly Vector128<double> v = lanes;

    public static int Count => 2;

    [MethodImpl(Inline)]
    public static implicit operator Lanes2(double value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator &(Lanes2 a, Lanes2 b) => new((a.v.AsUInt64() & b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 operator |(Lanes2 a, Lanes2 b) => new((a.v.AsUInt64() | b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 operator ^(Lanes2 a, Lanes2 b) => new((a.v.AsUInt64() ^ b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 operator <<(Lanes2 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 operator >>>(Lanes2 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 Bits(ulong bits) => new(Vector128.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 AddBits(Lanes2 a, Lanes2 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 RotateLeft(Lanes2 a, byte bits) => (a << bits) | (a >>> (64 - bits));

    [MethodImpl(Inline)]
    public static Lanes2 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes2 value) => value.v.Store(target);

    [MethodImpl(Inline)]
    public static Lanes2 MulAdd(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.FusedMultiplyAdd(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes2 Sqrt(Lanes2 a) => new(Vector128.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Lanes2 Floor(Lanes2 a) => new(Vector128.Floor(a.v));

    [MethodImpl(Inline)]
    public static Lanes2 Min(Lanes2 a, Lanes2 b) => new(Vector128.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes2 Max(Lanes2 a, Lanes2 b) => new(Vector128.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes2 Lesser(Lanes2 a, Lanes2 b) => IfLess(a, b, a, b);

    [MethodImpl(Inline)]
    public static Lanes2 Greater(Lanes2 a, Lanes2 b) => IfLess(b, a, a, b);

    [MethodImpl(Inline)]
    public static Lanes2 IfLess(Lanes2 a, Lanes2 b, Lanes2 then, Lanes2 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static Lanes2 IfAtMost(Lanes2 a, Lanes2 b, Lanes2 then, Lanes2 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static Lanes2 IfEqual(Lanes2 a, Lanes2 b, Lanes2 then, Lanes2 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes2 a, Lanes2 b) => Vector128.LessThan(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes2 a) => Vector128.IsNaN(a.v).ExtractMostSignificantBits();

    public static int CoefficientIndex(int piece, int power) => (piece * 12) + power;

    [MethodImpl(Inline)]
    public static Lanes2 Piecewise(double* coefficients, Lanes2 piece, Lanes2 t)
    {
        var a = coefficients + ((piece.v.AsUInt64().GetElement(0) & 15) * 12);
        var b = coefficients + ((piece.v.AsUInt64().GetElement(1) & 15) * 12);
        var square = t.v * t.v;
        var fourth = square * square;
        var upper = Vector128.FusedMultiplyAdd(Cubic(a + 8, b + 8, t.v), fourth, Cubic(a + 4, b + 4, t.v));
        return new(Vector128.FusedMultiplyAdd(upper, fourth, Cubic(a, b, t.v)));
    }

    [MethodImpl(Inline)]
    private static Vector128<double> Cubic(double* a, double* b, Vector128<double> t)
    {
        var sum = Vector128.FusedMultiplyAdd(Vector128.Create(a[3], b[3]), t, Vector128.Create(a[2], b[2]));
        sum = Vector128.FusedMultiplyAdd(sum, t, Vector128.Create(a[1], b[1]));
        return Vector128.FusedMultiplyAdd(sum, t, Vector128.Create(a[0], b[0]));
    }
}
