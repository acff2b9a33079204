using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReliabilityDsl.Simd.JitHints;
using Register = System.Runtime.Intrinsics.Vector512<double>;

namespace ReliabilityDsl.Simd;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Avx512Set : IInstructionSet<Register>
{
    public static int Count => 8;

    public static Register Broadcast(double value) => Vector512.Create(value);

    [MethodImpl(Inline)]
    public static Register Bits(ulong bits) => Vector512.Create(bits).AsDouble();

    public static Register Add(Register a, Register b) => a + b;

    public static Register Subtract(Register a, Register b) => a - b;

    public static Register Multiply(Register a, Register b) => a * b;

    public static Register Divide(Register a, Register b) => a / b;

    public static Register And(Register a, Register b) => a & b;

    public static Register Or(Register a, Register b) => a | b;

    public static Register Xor(Register a, Register b) => a ^ b;

    [MethodImpl(Inline)]
    public static Register ShiftLeft(Register a, int bits) => (a.AsUInt64() << bits).AsDouble();

    [MethodImpl(Inline)]
    public static Register ShiftRight(Register a, int bits) => (a.AsUInt64() >>> bits).AsDouble();

    [MethodImpl(Inline)]
    public static Register AddBits(Register a, Register b) => (a.AsUInt64() + b.AsUInt64()).AsDouble();

    [MethodImpl(Inline)]
    public static Register RotateLeft(Register a, byte bits) =>
        Avx512F.RotateLeftVariable(a.AsUInt64(), Vector512.Create((ulong)bits)).AsDouble();

    public static Register Xor(Register a, Register b, Register c) => Avx512F.TernaryLogic(a, b, c, 0x96);

    public static Register Load(double* source) => Vector512.Load(source);

    public static void Store(double* target, Register value) => value.Store(target);

    public static Register MulAdd(Register a, Register b, Register c) => Vector512.FusedMultiplyAdd(a, b, c);

    public static Register FusedMulAdd(Register a, Register b, Register c) => Vector512.FusedMultiplyAdd(a, b, c);

    public static Register Sqrt(Register a) => Vector512.Sqrt(a);

    public static Register Floor(Register a) => Vector512.Floor(a);

    public static Register Min(Register a, Register b) => Vector512.Min(a, b);

    public static Register Max(Register a, Register b) => Vector512.Max(a, b);

    public static Register Lesser(Register a, Register b) => Avx512F.Min(a, b);

    public static Register Greater(Register a, Register b) => Avx512F.Max(a, b);

    [MethodImpl(Inline)]
    public static Register IfLess(Register a, Register b, Register then, Register otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static Register IfAtMost(Register a, Register b, Register then, Register otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static Register IfEqual(Register a, Register b, Register then, Register otherwise) =>
        Vector512.ConditionalSelect(Vector512.Equals(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static uint LessLanes(Register a, Register b) => (uint)Vector512.LessThan(a, b).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Register a) => (uint)Vector512.IsNaN(a).ExtractMostSignificantBits();

    // The 16 coefficients of one power fill two registers, from which one permutation picks for every lane.
    public static int CoefficientIndex(int piece, int power) => (power * 16) + piece;

    [MethodImpl(Inline)]
    public static Register Cubic(double* coefficients, int power, Register piece, Register t)
    {
        var sum = MulAdd(Coefficient(coefficients, power + 3, piece), t, Coefficient(coefficients, power + 2, piece));
        sum = MulAdd(sum, t, Coefficient(coefficients, power + 1, piece));
        return MulAdd(sum, t, Coefficient(coefficients, power, piece));
    }

    [MethodImpl(Inline)]
    public static Register Coefficient(double* coefficients, int power, Register piece)
    {
        var first = Vector512.Load(coefficients + (power * 16));
        var second = Vector512.Load(coefficients + ((power * 16) + 8));
        return Avx512F.PermuteVar8x64x2(first, piece.AsInt64(), second);
    }
}
