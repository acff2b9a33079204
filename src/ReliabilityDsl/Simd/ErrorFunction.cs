using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>erf: a polynomial near 0, and elsewhere 1 − erfc, so that 1 − erf keeps all the digits that rounding leaves it.</summary>
internal static class ErrorFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    // From here on erf rounds to 1.
    private const double Saturated = 6;

    private const double RelativeError = 1e-13;

    private static readonly Panel<TV> TailFactor = new(a => SpecialFunctions.Erfc(a) * Math.Exp(a * a), 0, 2, RelativeError);

    /// <summary>erfc a = m(a)·exp(−a²), where m varies slowly.</summary>
    [MethodImpl(Inline)]
    public static TV Erf(TV x)
    {
        var a = TV.Lesser(Saturated, x & TV.Bits(long.MaxValue));
        var square = a * a;
        var tail = TailFactor.At(a) * Elementary<TV>.Exp(square ^ -0.0, 0.0);
        var size = TV.IfAtMost(1.0, a, 1.0 - tail, a * OverArgument(square));
        return TV.IfLess(x, 0.0, size ^ -0.0, size);
    }

    /// <summary>erf(a)/a of q = a², for a ≤ 1. It is mpmath's <c>chebyfit</c> at 50 digits, within 8e-18.</summary>
    [MethodImpl(Inline)]
    private static TV OverArgument(TV q)
    {
        var square = q * q;
        var fourth = square * square;
        var lower = Elementary<TV>.Cubic(q, 1.1283791670955126, -0.37612638903183543, 0.11283791670945006, -0.02686617064323777);
        var middle = Elementary<TV>.Cubic(q, 5.2239776071164225e-3, -8.548325975389692e-4, 1.2055294904839707e-4, -1.492473690741966e-5);
        var upper = Elementary<TV>.Cubic(q, 1.6447424703317362e-6, -1.6208483801871705e-7, 1.3720064546777686e-8, -7.795898827002142e-10);
        return TV.MulAdd(TV.MulAdd(upper, fourth, middle), fourth, lower);
    }
}
