namespace ReliabilityDsl.Simd;

/// <summary>The operations of <see cref="ILanes{TV}"/> on one register.</summary>
internal unsafe interface IInstructionSet<TR>
    where TR : unmanaged
{
    static abstract int Count { get; }

    static abstract TR Broadcast(double value);

    static abstract TR Bits(ulong bits);

    static abstract TR Add(TR a, TR b);

    static abstract TR Subtract(TR a, TR b);

    static abstract TR Multiply(TR a, TR b);

    static abstract TR Divide(TR a, TR b);

    static abstract TR And(TR a, TR b);

    static abstract TR Or(TR a, TR b);

    static abstract TR Xor(TR a, TR b);

    static abstract TR ShiftLeft(TR a, int bits);

    static abstract TR ShiftRight(TR a, int bits);

    static abstract TR AddBits(TR a, TR b);

    static abstract TR RotateLeft(TR a, byte bits);

    static abstract TR Xor(TR a, TR b, TR c);

    static abstract TR Load(double* source);

    static abstract void Store(double* target, TR value);

    static abstract TR MulAdd(TR a, TR b, TR c);

    static abstract TR FusedMulAdd(TR a, TR b, TR c);

    static abstract TR Sqrt(TR a);

    static abstract TR Floor(TR a);

    static abstract TR Min(TR a, TR b);

    static abstract TR Max(TR a, TR b);

    static abstract TR Lesser(TR a, TR b);

    static abstract TR Greater(TR a, TR b);

    static abstract TR IfLess(TR a, TR b, TR then, TR otherwise);

    static abstract TR IfAtMost(TR a, TR b, TR then, TR otherwise);

    static abstract TR IfEqual(TR a, TR b, TR then, TR otherwise);

    static abstract uint LessLanes(TR a, TR b);

    static abstract uint UndefinedLanes(TR a);

    static abstract int CoefficientIndex(int piece, int power);

    static abstract TR Cubic(double* coefficients, int power, TR piece, TR t);

    static abstract TR Coefficient(double* coefficients, int power, TR piece);
}
