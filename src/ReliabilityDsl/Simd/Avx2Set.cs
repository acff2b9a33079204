using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReliabilityDsl.Simd.JitHints;
using Register = System.Runtime.Intrinsics.Vector256<double>;

namespace ReliabilityDsl.Simd;

/// <summary>AVX2 with FMA.</summary>
internal readonly unsafe struct Avx2Set : IInstructionSet<Register>
{
    public static int Count => 4;

    public static Register Broadcast(double value) => Vector256.Create(value);

    [MethodImpl(Inline)]
    public static Register Bits(ulong bits) => Vector256.Create(bits).AsDouble();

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
    public static Register RotateLeft(Register a, byte bits) => ShiftLeft(a, bits) | ShiftRight(a, 64 - bits);

    public static Register Xor(Register a, Register b, Register c) => a ^ b ^ c;

    public static Register Load(double* source) => Vector256.Load(source);

    public static void Store(double* target, Register value) => value.Store(target);

    public static Register MulAdd(Register a, Register b, Register c) => Vector256.FusedMultiplyAdd(a, b, c);

    public static Register FusedMulAdd(Register a, Register b, Register c) => Vector256.FusedMultiplyAdd(a, b, c);

    public static Register Sqrt(Register a) => Vector256.Sqrt(a);

    public static Register Floor(Register a) => Vector256.Floor(a);

    public static Register Min(Register a, Register b) => Vector256.Min(a, b);

    public static Register Max(Register a, Register b) => Vector256.Max(a, b);

    public static Register Lesser(Register a, Register b) => Avx.Min(a, b);

    public static Register Greater(Register a, Register b) => Avx.Max(a, b);

    [MethodImpl(Inline)]
    public static Register IfLess(Register a, Register b, Register then, Register otherwise) =>
        Vector256.ConditionalSelect(Vector256.LessThan(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static Register IfAtMost(Register a, Register b, Register then, Register otherwise) =>
        Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static Register IfEqual(Register a, Register b, Register then, Register otherwise) =>
        Vector256.ConditionalSelect(Vector256.Equals(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static uint LessLanes(Register a, Register b) => Vector256.LessThan(a, b).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Register a) => Vector256.IsNaN(a).ExtractMostSignificantBits();

    // Each lane loads from the row of its piece, and the rows are transposed: a gather is slow on many processors.
    public static int CoefficientIndex(int piece, int power) => (piece * 12) + power;

    [MethodImpl(Inline)]
    public static Register Cubic(double* coefficients, int power, Register piece, Register t)
    {
        coefficients += power;
        var rows = Avx2.Multiply(piece.AsUInt32() & Vector256.Create(15u), Vector256.Create(12u));
        ulong a = rows.GetElement(0), b = rows.GetElement(1), c = rows.GetElement(2), d = rows.GetElement(3);
        Register even = Halves(coefficients + 2, a, c), odd = Halves(coefficients + 2, b, d);
        var sum = Fma.MultiplyAdd(Avx.UnpackHigh(even, odd), t, Avx.UnpackLow(even, odd));
        even = Halves(coefficients, a, c);
        odd = Halves(coefficients, b, d);
        return Fma.MultiplyAdd(Fma.MultiplyAdd(sum, t, Avx.UnpackHigh(even, odd)), t, Avx.UnpackLow(even, odd));
    }

    [MethodImpl(Inline)]
    public static Register Coefficient(double* coefficients, int power, Register piece)
    {
        coefficients += power;
        var rows = Avx2.Multiply(piece.AsUInt32() & Vector256.Create(15u), Vector256.Create(12u));
        var even = Halves(coefficients, rows.GetElement(0), rows.GetElement(2));
        return Avx.UnpackLow(even, Halves(coefficients, rows.GetElement(1), rows.GetElement(3)));
    }

    [MethodImpl(Inline)]
    private static Register Halves(double* start, ulong lower, ulong upper) =>
        Avx.InsertVector128(Vector128.Load(start + lower).ToVector256Unsafe(), Vector128.Load(start + upper), 1);
}
