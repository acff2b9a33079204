namespace ReliabilityDsl.Simd;

/// <summary>
/// A vector of doubles on one instruction set. Everything above this interface is written once, and every member is exact or
/// correctly rounded, so all instruction sets give the same bits, but for <see cref="MulAdd"/> on a processor that cannot fuse.
/// </summary>
/// <remarks>It is two registers wide. The chains of dependent operations in one are too long to keep the processor busy.</remarks>
internal unsafe interface ILanes<TV>
    where TV : unmanaged, ILanes<TV>
{
    static abstract int Count { get; }

    static abstract implicit operator TV(double value);

    static abstract TV operator +(TV a, TV b);

    static abstract TV operator -(TV a, TV b);

    static abstract TV operator *(TV a, TV b);

    static abstract TV operator /(TV a, TV b);

    // These see each lane as 64 bits.
    static abstract TV operator &(TV a, TV b);

    static abstract TV operator |(TV a, TV b);

    static abstract TV operator ^(TV a, TV b);

    static abstract TV operator <<(TV a, int bits);

    static abstract TV operator >>>(TV a, int bits);

    static abstract TV Bits(ulong bits);

    static abstract TV AddBits(TV a, TV b);

    static abstract TV RotateLeft(TV a, byte bits);

    static abstract TV Xor(TV a, TV b, TV c);

    static abstract TV Load(double* source);

    static abstract void Store(double* target, TV value);

    /// <summary>
    /// a·b + c, rounded once even if that takes software: for where c cancels the product, and only its last bits are left.
    /// </summary>
    static abstract TV FusedMulAdd(TV a, TV b, TV c);

    /// <summary>a·b + c, rounded once if the processor can fuse the two, and otherwise twice.</summary>
    static abstract TV MulAdd(TV a, TV b, TV c);

    /// <summary>The same in place, which spares the copies between registers that a running sum otherwise costs.</summary>
    static abstract void AddProduct(ref TV sum, TV a, TV b);

    static abstract TV Sqrt(TV a);

    static abstract TV Floor(TV a);

    /// <summary>As <see cref="Math.Min(double, double)"/>.</summary>
    static abstract TV Min(TV a, TV b);

    /// <summary>As <see cref="Math.Max(double, double)"/>.</summary>
    static abstract TV Max(TV a, TV b);

    /// <summary>a &lt; b ? a : b.</summary>
    static abstract TV Lesser(TV a, TV b);

    /// <summary>a &gt; b ? a : b.</summary>
    static abstract TV Greater(TV a, TV b);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    static abstract TV IfLess(TV a, TV b, TV then, TV otherwise);

    static abstract TV IfAtMost(TV a, TV b, TV then, TV otherwise);

    static abstract TV IfEqual(TV a, TV b, TV then, TV otherwise);

    /// <summary>A bit for each lane where a &lt; b.</summary>
    static abstract uint LessLanes(TV a, TV b);

    /// <summary>A bit for each lane that is NaN.</summary>
    static abstract uint UndefinedLanes(TV a);

    /// <summary>Where <see cref="Cubic"/> looks for a coefficient.</summary>
    static abstract int CoefficientIndex(int piece, int power);

    /// <summary>
    /// In each lane, four coefficients from <paramref name="power"/> on, as a cubic in t by Horner's rule. They are those of the one
    /// of 16 polynomials of degree 11 that the low four bits of <paramref name="piece"/> name.
    /// </summary>
    static abstract TV Cubic(double* coefficients, int power, TV piece, TV t);

    /// <summary>In each lane, the one coefficient of an even <paramref name="power"/>.</summary>
    static abstract TV Coefficient(double* coefficients, int power, TV piece);
}
