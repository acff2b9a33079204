using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>The hyperbolic functions, from exp − 1 so that nothing cancels near 0. sinh and cosh are NaN near overflow.</summary>
internal static class Hyperbolic<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const double NearOverflow = 700;

    // From here on tanh rounds to 1.
    private const double Saturated = 20;

    /// <summary>sinh |x| = (e + e/(e + 1))/2, with e = exp |x| − 1.</summary>
    [MethodImpl(Inline)]
    public static TV Sinh(TV x)
    {
        var e = Elementary<TV>.Expm1(x & TV.Bits(long.MaxValue));
        return Elementary<TV>.Within(x, NearOverflow, ((e + (e / (e + 1.0))) * 0.5) | (x & -0.0));
    }

    /// <summary>cosh x = 1 + e²/(2(e + 1)), which no rounding takes below 1.</summary>
    [MethodImpl(Inline)]
    public static TV Cosh(TV x)
    {
        var e = Elementary<TV>.Expm1(x & TV.Bits(long.MaxValue));
        return Elementary<TV>.Within(x, NearOverflow, TV.MulAdd(e * 0.5, e / (e + 1.0), 1.0));
    }

    /// <summary>tanh |x| = e/(e + 2) = 1 − 2/(e + 2), with e = exp |2x| − 1. The form with the smaller fraction is taken.</summary>
    [MethodImpl(Inline)]
    public static TV Tanh(TV x)
    {
        var e = Elementary<TV>.Expm1(TV.Lesser(Saturated, x & TV.Bits(long.MaxValue)) * 2.0);
        var fraction = TV.Lesser(2.0, e) / (e + 2.0);
        return TV.IfLess(e, 2.0, fraction, 1.0 - fraction) | (x & -0.0);
    }
}
