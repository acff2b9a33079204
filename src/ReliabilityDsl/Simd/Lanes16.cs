using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Sixteen lanes, on AVX-512.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct Lanes16(Vector512<double> low, Vector512<double> high) : ILanes<Lanes16>
{
    private Vector512<double> low = low, high = high;

    public static int Count => 16;

    [MethodImpl(Inline)]
    public static implicit operator Lanes16(double value)
    {
        var lanes = Vector512.Create(value);
        return new(lanes, lanes);
    }

    [MethodImpl(Inline)]
    public static Lanes16 operator +(Lanes16 a, Lanes16 b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator -(Lanes16 a, Lanes16 b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator *(Lanes16 a, Lanes16 b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator /(Lanes16 a, Lanes16 b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator &(Lanes16 a, Lanes16 b) => new(a.low & b.low, a.high & b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator |(Lanes16 a, Lanes16 b) => new(a.low | b.low, a.high | b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator ^(Lanes16 a, Lanes16 b) => new(a.low ^ b.low, a.high ^ b.high);

    [MethodImpl(Inline)]
    public static Lanes16 operator <<(Lanes16 a, int bits) =>
        new((a.low.AsUInt64() << bits).AsDouble(), (a.high.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes16 operator >>>(Lanes16 a, int bits) =>
        new((a.low.AsUInt64() >>> bits).AsDouble(), (a.high.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes16 Bits(ulong bits) => new(Vector512.Create(bits).AsDouble(), Vector512.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes16 AddBits(Lanes16 a, Lanes16 b) =>
        new((a.low.AsUInt64() + b.low.AsUInt64()).AsDouble(), (a.high.AsUInt64() + b.high.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes16 RotateLeft(Lanes16 a, byte bits) => new(
        Avx512F.RotateLeftVariable(a.low.AsUInt64(), Vector512.Create((ulong)bits)).AsDouble(),
        Avx512F.RotateLeftVariable(a.high.AsUInt64(), Vector512.Create((ulong)bits)).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes16 Xor(Lanes16 a, Lanes16 b, Lanes16 c) =>
        new(Avx512F.TernaryLogic(a.low, b.low, c.low, 0x96), Avx512F.TernaryLogic(a.high, b.high, c.high, 0x96));

    [MethodImpl(Inline)]
    public static Lanes16 Load(double* source) => new(Vector512.Load(source), Vector512.Load(source + 8));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes16 value)
    {
        value.low.Store(target);
        value.high.Store(target + 8);
    }

    [MethodImpl(Inline)]
    public static Lanes16 MulAdd(Lanes16 a, Lanes16 b, Lanes16 c) =>
        new(Vector512.FusedMultiplyAdd(a.low, b.low, c.low), Vector512.FusedMultiplyAdd(a.high, b.high, c.high));

    [MethodImpl(Inline)]
    public static void AddProduct(ref Lanes16 sum, Lanes16 a, Lanes16 b)
    {
        sum.low = Vector512.FusedMultiplyAdd(a.low, b.low, sum.low);
        sum.high = Vector512.FusedMultiplyAdd(a.high, b.high, sum.high);
    }

    [MethodImpl(Inline)]
    public static Lanes16 Sqrt(Lanes16 a) => new(Vector512.Sqrt(a.low), Vector512.Sqrt(a.high));

    [MethodImpl(Inline)]
    public static Lanes16 Floor(Lanes16 a) => new(Vector512.Floor(a.low), Vector512.Floor(a.high));

    [MethodImpl(Inline)]
    public static Lanes16 Min(Lanes16 a, Lanes16 b) => new(Vector512.Min(a.low, b.low), Vector512.Min(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes16 Max(Lanes16 a, Lanes16 b) => new(Vector512.Max(a.low, b.low), Vector512.Max(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes16 Lesser(Lanes16 a, Lanes16 b) => new(Avx512F.Min(a.low, b.low), Avx512F.Min(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes16 Greater(Lanes16 a, Lanes16 b) => new(Avx512F.Max(a.low, b.low), Avx512F.Max(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes16 IfLess(Lanes16 a, Lanes16 b, Lanes16 then, Lanes16 otherwise) => new(
        Vector512.ConditionalSelect(Vector512.LessThan(a.low, b.low), then.low, otherwise.low),
        Vector512.ConditionalSelect(Vector512.LessThan(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes16 IfAtMost(Lanes16 a, Lanes16 b, Lanes16 then, Lanes16 otherwise) => new(
        Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a.low, b.low), then.low, otherwise.low),
        Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes16 IfEqual(Lanes16 a, Lanes16 b, Lanes16 then, Lanes16 otherwise) => new(
        Vector512.ConditionalSelect(Vector512.Equals(a.low, b.low), then.low, otherwise.low),
        Vector512.ConditionalSelect(Vector512.Equals(a.high, b.high), then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes16 a, Lanes16 b) =>
        (uint)Vector512.LessThan(a.low, b.low).ExtractMostSignificantBits()
        | ((uint)Vector512.LessThan(a.high, b.high).ExtractMostSignificantBits() << 8);

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes16 a) =>
        (uint)Vector512.IsNaN(a.low).ExtractMostSignificantBits()
        | ((uint)Vector512.IsNaN(a.high).ExtractMostSignificantBits() << 8);

    // The 16 coefficients of one power fill two registers, from which one permutation picks for every lane.
    public static int CoefficientIndex(int piece, int power) => (power * 16) + piece;

    [MethodImpl(Inline)]
    public static Lanes16 Cubic(double* coefficients, int power, Lanes16 piece, Lanes16 t)
    {
        var sum = MulAdd(Pick(coefficients, power + 3, piece), t, Pick(coefficients, power + 2, piece));
        return MulAdd(MulAdd(sum, t, Pick(coefficients, power + 1, piece)), t, Pick(coefficients, power, piece));
    }

    [MethodImpl(Inline)]
    private static Lanes16 Pick(double* coefficients, int power, Lanes16 piece)
    {
        var first = Vector512.Load(coefficients + (power * 16));
        var second = Vector512.Load(coefficients + ((power * 16) + 8));
        return new(
            Avx512F.PermuteVar8x64x2(first, piece.low.AsInt64(), second), Avx512F.PermuteVar8x64x2(first, piece.high.AsInt64(), second));
    }
}
