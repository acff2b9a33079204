using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Eight lanes, on AVX-512.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Lanes8(Vector512<double> lanes) : ILanes<Lanes8>
{
    private readonly Vector512<double> v = lanes;

    public static int Count => 8;

    [MethodImpl(Inline)]
    public static implicit operator Lanes8(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator &(Lanes8 a, Lanes8 b) => new((a.v.AsUInt64() & b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 operator |(Lanes8 a, Lanes8 b) => new((a.v.AsUInt64() | b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 operator ^(Lanes8 a, Lanes8 b) => new((a.v.AsUInt64() ^ b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 operator <<(Lanes8 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 operator >>>(Lanes8 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 Bits(ulong bits) => new(Vector512.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 AddBits(Lanes8 a, Lanes8 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 RotateLeft(Lanes8 a, byte bits) =>
        new(Avx512F.RotateLeftVariable(a.v.AsUInt64(), Vector512.Create((ulong)bits)).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes8 value) => value.v.Store(target);

    [MethodImpl(Inline)]
    public static Lanes8 MulAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.FusedMultiplyAdd(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Lanes8 Floor(Lanes8 a) => new(Vector512.Floor(a.v));

    [MethodImpl(Inline)]
    public static Lanes8 Min(Lanes8 a, Lanes8 b) => new(Vector512.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector512.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 Lesser(Lanes8 a, Lanes8 b) => new(Avx512F.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 Greater(Lanes8 a, Lanes8 b) => new(Avx512F.Max(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 IfLess(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static Lanes8 IfAtMost(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static Lanes8 IfEqual(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes8 a, Lanes8 b) => (uint)Vector512.LessThan(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes8 a) => (uint)Vector512.IsNaN(a.v).ExtractMostSignificantBits();

    // The 16 coefficients of one power fill two registers, from which one permutation picks for every lane.
    public static int CoefficientIndex(int piece, int power) => (power * 16) + piece;

    [MethodImpl(Inline)]
    public static Lanes8 Piecewise(double* coefficients, Lanes8 piece, Lanes8 t)
    {
        var index = piece.v.AsInt64();
        var square = t.v * t.v;
        var fourth = square * square;
        var upper = Avx512F.FusedMultiplyAdd(Cubic(coefficients + 128, index, t.v), fourth, Cubic(coefficients + 64, index, t.v));
        return new(Avx512F.FusedMultiplyAdd(upper, fourth, Cubic(coefficients, index, t.v)));
    }

    [MethodImpl(Inline)]
    private static Vector512<double> Cubic(double* c, Vector512<long> index, Vector512<double> t)
    {
        var sum = Avx512F.FusedMultiplyAdd(Pick(c + 48, index), t, Pick(c + 32, index));
        sum = Avx512F.FusedMultiplyAdd(sum, t, Pick(c + 16, index));
        return Avx512F.FusedMultiplyAdd(sum, t, Pick(c, index));
    }

    [MethodImpl(Inline)]
    private static Vector512<double> Pick(double* c, Vector512<long> index) =>
        Avx512F.PermuteVar8x64x2(Vector512.Load(c), index, Vector512.Load(c + 8));
}
