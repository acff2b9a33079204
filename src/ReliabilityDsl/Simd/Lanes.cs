using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>Two registers of one instruction set, worked on side by side.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct Lanes<TR, TSet>(TR low, TR high) : ILanes<Lanes<TR, TSet>>
    where TR : unmanaged
    where TSet : struct, IInstructionSet<TR>
{
    private TR low = low, high = high;

    public static int Count
    {
        [MethodImpl(Inline)]
        get => 2 * TSet.Count;
    }

    [MethodImpl(Inline)]
    public static implicit operator Lanes<TR, TSet>(double value)
    {
        var register = TSet.Broadcast(value);
        return new(register, register);
    }

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Bits(ulong bits) => new(TSet.Bits(bits), TSet.Bits(bits));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator +(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Add(a.low, b.low), TSet.Add(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator -(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Subtract(a.low, b.low), TSet.Subtract(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator *(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Multiply(a.low, b.low), TSet.Multiply(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator /(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Divide(a.low, b.low), TSet.Divide(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator &(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.And(a.low, b.low), TSet.And(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator |(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Or(a.low, b.low), TSet.Or(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator ^(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Xor(a.low, b.low), TSet.Xor(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator <<(Lanes<TR, TSet> a, int bits) =>
        new(TSet.ShiftLeft(a.low, bits), TSet.ShiftLeft(a.high, bits));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> operator >>>(Lanes<TR, TSet> a, int bits) =>
        new(TSet.ShiftRight(a.low, bits), TSet.ShiftRight(a.high, bits));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> AddBits(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.AddBits(a.low, b.low), TSet.AddBits(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> RotateLeft(Lanes<TR, TSet> a, byte bits) =>
        new(TSet.RotateLeft(a.low, bits), TSet.RotateLeft(a.high, bits));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Xor(Lanes<TR, TSet> a, Lanes<TR, TSet> b, Lanes<TR, TSet> c) =>
        new(TSet.Xor(a.low, b.low, c.low), TSet.Xor(a.high, b.high, c.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Load(double* source) => new(TSet.Load(source), TSet.Load(source + TSet.Count));

    [MethodImpl(Inline)]
    public static void Store(double* target, Lanes<TR, TSet> value)
    {
        TSet.Store(target, value.low);
        TSet.Store(target + TSet.Count, value.high);
    }

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> MulAdd(Lanes<TR, TSet> a, Lanes<TR, TSet> b, Lanes<TR, TSet> c) =>
        new(TSet.MulAdd(a.low, b.low, c.low), TSet.MulAdd(a.high, b.high, c.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> FusedMulAdd(Lanes<TR, TSet> a, Lanes<TR, TSet> b, Lanes<TR, TSet> c) =>
        new(TSet.FusedMulAdd(a.low, b.low, c.low), TSet.FusedMulAdd(a.high, b.high, c.high));

    [MethodImpl(Inline)]
    public static void AddProduct(ref Lanes<TR, TSet> sum, Lanes<TR, TSet> a, Lanes<TR, TSet> b)
    {
        sum.low = TSet.MulAdd(a.low, b.low, sum.low);
        sum.high = TSet.MulAdd(a.high, b.high, sum.high);
    }

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Sqrt(Lanes<TR, TSet> a) => new(TSet.Sqrt(a.low), TSet.Sqrt(a.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Floor(Lanes<TR, TSet> a) => new(TSet.Floor(a.low), TSet.Floor(a.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Min(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Min(a.low, b.low), TSet.Min(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Max(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Max(a.low, b.low), TSet.Max(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Lesser(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Lesser(a.low, b.low), TSet.Lesser(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Greater(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        new(TSet.Greater(a.low, b.low), TSet.Greater(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> IfLess(Lanes<TR, TSet> a, Lanes<TR, TSet> b, Lanes<TR, TSet> then, Lanes<TR, TSet> otherwise) =>
        new(TSet.IfLess(a.low, b.low, then.low, otherwise.low), TSet.IfLess(a.high, b.high, then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> IfAtMost(Lanes<TR, TSet> a, Lanes<TR, TSet> b, Lanes<TR, TSet> then, Lanes<TR, TSet> otherwise) =>
        new(TSet.IfAtMost(a.low, b.low, then.low, otherwise.low), TSet.IfAtMost(a.high, b.high, then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> IfEqual(Lanes<TR, TSet> a, Lanes<TR, TSet> b, Lanes<TR, TSet> then, Lanes<TR, TSet> otherwise) =>
        new(TSet.IfEqual(a.low, b.low, then.low, otherwise.low), TSet.IfEqual(a.high, b.high, then.high, otherwise.high));

    [MethodImpl(Inline)]
    public static uint LessLanes(Lanes<TR, TSet> a, Lanes<TR, TSet> b) =>
        TSet.LessLanes(a.low, b.low) | (TSet.LessLanes(a.high, b.high) << TSet.Count);

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Lanes<TR, TSet> a) =>
        TSet.UndefinedLanes(a.low) | (TSet.UndefinedLanes(a.high) << TSet.Count);

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Cubic(double* coefficients, int power, Lanes<TR, TSet> piece, Lanes<TR, TSet> t) =>
        new(TSet.Cubic(coefficients, power, piece.low, t.low), TSet.Cubic(coefficients, power, piece.high, t.high));

    [MethodImpl(Inline)]
    public static Lanes<TR, TSet> Coefficient(double* coefficients, int power, Lanes<TR, TSet> piece) =>
        new(TSet.Coefficient(coefficients, power, piece.low), TSet.Coefficient(coefficients, power, piece.high));

    public static int CoefficientIndex(int piece, int power) => TSet.CoefficientIndex(piece, power);
}
