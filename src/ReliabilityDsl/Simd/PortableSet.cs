using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Wasm;
using static ReliabilityDsl.Simd.JitHints;
using Register = System.Runtime.Intrinsics.Vector128<double>;

namespace ReliabilityDsl.Simd;

/// <summary>The portable vector API: Arm's Neon, SSE, or no vector unit at all.</summary>
internal readonly unsafe struct PortableSet : IInstructionSet<Register>
{
    public static int Count => 2;

    public static Register Broadcast(double value) => Vector128.Create(value);

    [MethodImpl(Inline)]
    public static Register Bits(ulong bits) => Vector128.Create(bits).AsDouble();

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

    public static Register Load(double* source) => Vector128.Load(source);

    public static void Store(double* target, Register value) => value.Store(target);

    // Fused where the processor can, and a plain multiply and add where it cannot (WebAssembly, x86 before 2013). Fusing in software
    // would keep the last bit the same everywhere, but slows sampling many times over. The browser's runtime would take the
    // general form a lane at a time.
    [MethodImpl(Inline)]
    public static Register MulAdd(Register a, Register b, Register c) =>
        PackedSimd.IsSupported ? (a * b) + c : Vector128.MultiplyAddEstimate(a, b, c);

    public static Register FusedMulAdd(Register a, Register b, Register c) => Vector128.FusedMultiplyAdd(a, b, c);

    public static Register Sqrt(Register a) => Vector128.Sqrt(a);

    public static Register Floor(Register a) => Vector128.Floor(a);

    public static Register Min(Register a, Register b) => Vector128.Min(a, b);

    public static Register Max(Register a, Register b) => Vector128.Max(a, b);

    public static Register Lesser(Register a, Register b) => IfLess(a, b, a, b);

    public static Register Greater(Register a, Register b) => IfLess(b, a, a, b);

    [MethodImpl(Inline)]
    public static Register IfLess(Register a, Register b, Register then, Register otherwise) =>
        Vector128.ConditionalSelect(Vector128.LessThan(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static Register IfAtMost(Register a, Register b, Register then, Register otherwise) =>
        Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static Register IfEqual(Register a, Register b, Register then, Register otherwise) =>
        Vector128.ConditionalSelect(Vector128.Equals(a, b), then, otherwise);

    [MethodImpl(Inline)]
    public static uint LessLanes(Register a, Register b) => Vector128.LessThan(a, b).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint UndefinedLanes(Register a) => Vector128.IsNaN(a).ExtractMostSignificantBits();

    public static int CoefficientIndex(int piece, int power) => (piece * 12) + power;

    [MethodImpl(Inline)]
    public static Register Cubic(double* coefficients, int power, Register piece, Register t)
    {
        coefficients += power;
        var a = coefficients + ((piece.AsUInt64().GetElement(0) & 15) * 12);
        var b = coefficients + ((piece.AsUInt64().GetElement(1) & 15) * 12);
        var sum = MulAdd(Vector128.Create(a[3], b[3]), t, Vector128.Create(a[2], b[2]));
        sum = MulAdd(sum, t, Vector128.Create(a[1], b[1]));
        return MulAdd(sum, t, Vector128.Create(a[0], b[0]));
    }

    [MethodImpl(Inline)]
    public static Register Coefficient(double* coefficients, int power, Register piece) => Vector128.Create(
        coefficients[((piece.AsUInt64().GetElement(0) & 15) * 12) + (ulong)power],
        coefficients[((piece.AsUInt64().GetElement(1) & 15) * 12) + (ulong)power]);
}
