using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>
/// exp, log, sin and cos without branches, for arguments in their usual range. The runtime's own differ between instruction sets.
/// The polynomials are Chebyshev interpolants (mpmath's <c>chebyfit</c> at 50 digits), each within 3e-17 on its interval.
/// </summary>
internal static class Elementary<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>1.5·2⁵². Adding it rounds a number to a whole one, which then stands in the low bits.</summary>
    public const double Rounder = 6755399441055744;

    // ln 2 and π as sums. The first part of ln 2 has 32 bits, so that its whole multiples are exact.
    private const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;
    private const double PiMiddle = 1.2246467991473532e-16, PiLow = -2.9947698097183397e-33;

    private const ulong OneBits = 0x3FF0000000000000, RootHalfBits = 0x3FE6A09E667F3BCD, FractionBits = 0x000FFFFFFFFFFFFF;

    /// <summary>The value where |x| is below the limit, and NaN elsewhere.</summary>
    [MethodImpl(Inline)]
    public static TV Within(TV x, double limit, TV value) => TV.IfLess(x & TV.Bits(long.MaxValue), limit, value, double.NaN);

    /// <summary>The value where x is positive, finite and not subnormal, and NaN elsewhere.</summary>
    [MethodImpl(Inline)]
    public static TV WherePositive(TV x, TV value) => TV.IfLess(1e-307, x, TV.IfLess(x, 1e308, value, double.NaN), double.NaN);

    /// <summary>exp(x + small) = 2ⁿ·exp(r), with |r| ≤ ½ ln 2.</summary>
    [MethodImpl(Inline)]
    public static TV Exp(TV x, TV small) => TV.AddBits(ReducedExpm1(x, small, out var exponent) + 1.0, exponent);

    /// <summary>exp(x) − 1 = 2ⁿ·(exp(r) − 1) + (2ⁿ − 1), which keeps its digits near 0.</summary>
    [MethodImpl(Inline)]
    public static TV Expm1(TV x)
    {
        var reduced = ReducedExpm1(x, 0.0, out var exponent);
        var power = TV.AddBits(1.0, exponent);
        return TV.MulAdd(power, reduced, power - 1.0);
    }

    [MethodImpl(Inline)]
    public static TV Log(TV x)
    {
        var f = Split(x, out var n);
        var square = f * f;
        return TV.MulAdd(n, Ln2High + Ln2Low, TV.MulAdd(TV.MulAdd(LogSeries(f, square), f, -0.5), square, f));
    }

    /// <summary>ln x and the error of its rounding, which a large exponent would magnify.</summary>
    [MethodImpl(Inline)]
    public static TV Log(TV x, out TV error)
    {
        var f = Split(x, out var n);
        var square = f * f;
        var rest = TV.MulAdd(TV.MulAdd(LogSeries(f, square), f, -0.5), square, n * Ln2Low);
        var whole = n * Ln2High;
        var leading = whole + f;
        rest += whole - leading + f;
        var log = leading + rest;
        error = leading - log + rest;
        return log;
    }

    /// <summary>sin x = (−1)ⁿ·sin(x − nπ).</summary>
    [MethodImpl(Inline)]
    public static TV Sin(TV x)
    {
        var rounded = TV.MulAdd(x, 1 / Math.PI, Rounder);
        return ShiftedSin(x, rounded - Rounder) ^ (rounded << 63);
    }

    /// <summary>cos x = (−1)ⁿ·sin(x − (n − ½)π).</summary>
    [MethodImpl(Inline)]
    public static TV Cos(TV x)
    {
        var rounded = TV.MulAdd(x, 1 / Math.PI, 0.5) + Rounder;
        return ShiftedSin(x, rounded - Rounder - 0.5) ^ (rounded << 63);
    }

    /// <summary>Both, for |x| ≤ π/4.</summary>
    [MethodImpl(Inline)]
    public static TV SmallSin(TV x, out TV cos)
    {
        var q = x * x;
        var even = Cubic(q, 2.480158729876569e-05, -2.7557317271729793e-07, 2.08761462684032e-09, -1.1382632425521717e-11);
        even = TV.MulAdd(TV.MulAdd(even, q, -0.0013888888888887398), q, 0.041666666666666664);
        cos = TV.MulAdd(TV.MulAdd(even, q, -0.5), q, 1.0);
        var odd = Cubic(q, -0.00019841269836758574, 2.755731610255244e-06, -2.5051131845003624e-08, 1.5918129294866608e-10);
        odd = TV.MulAdd(TV.MulAdd(odd, q, 0.008333333333330948), q, -0.16666666666666666);
        return TV.MulAdd(odd, q * x, x);
    }

    [MethodImpl(Inline)]
    public static TV Cubic(TV x, double c0, double c1, double c2, double c3) => TV.MulAdd(TV.MulAdd(TV.MulAdd(x, c3, c2), x, c1), x, c0);

    /// <summary>exp(r) − 1 of x + small = n·ln 2 + r. The exponent is n, in the bits where a double holds it.</summary>
    [MethodImpl(Inline)]
    private static TV ReducedExpm1(TV x, TV small, out TV exponent)
    {
        var rounded = TV.MulAdd(x, 1.4426950408889634, Rounder);
        exponent = rounded << 52;
        var n = rounded - Rounder;
        var r = TV.MulAdd(n, -Ln2High, x) + TV.MulAdd(n, -Ln2Low, small);
        var square = r * r;
        var fourth = square * square;
        var sum = TV.MulAdd(r, 2.5100375832561234e-08, 2.7620075879983367e-07);
        sum = TV.MulAdd(
            sum, fourth, Cubic(r, 0.0013888888917196719, 0.00019841269863040545, 2.4801521322368692e-05, 2.7557268480310024e-06));
        sum = TV.MulAdd(sum, fourth, Cubic(r, 0.5000000000000001, 0.16666666666666669, 0.041666666666624164, 0.008333333333330065));
        return TV.MulAdd(sum, square, r);
    }

    [MethodImpl(Inline)]
    private static TV ShiftedSin(TV x, TV halfTurns)
    {
        var r = TV.MulAdd(halfTurns, -PiLow, TV.FusedMulAdd(halfTurns, -PiMiddle, TV.FusedMulAdd(halfTurns, -Math.PI, x)));
        var q = r * r;
        var square = q * q;
        var upper = Cubic(q, -2.505210761669045e-08, 1.6058977292642743e-10, -7.643969663988074e-13, 2.7314368769379893e-15);
        var lower = Cubic(q, -0.16666666666666666, 0.008333333333333316, -0.00019841269841254966, 2.7557319219160833e-06);

        // Rounding must not carry it past 1, where asin or sqrt(1 − sin²) would be undefined.
        return TV.Lesser(1.0, TV.Greater(-1.0, TV.MulAdd(TV.MulAdd(upper, square * square, lower), q * r, r)));
    }

    /// <summary>The f and n of x = 2ⁿ·(1 + f), with 1 + f between √½ and √2.</summary>
    [MethodImpl(Inline)]
    private static TV Split(TV x, out TV n)
    {
        var shifted = TV.AddBits(x, TV.Bits(OneBits - RootHalfBits));
        n = ((shifted >>> 52) | Rounder) - (Rounder + 1023);
        return TV.AddBits(shifted & TV.Bits(FractionBits), TV.Bits(RootHalfBits)) - 1.0;
    }

    /// <summary>(ln(1 + f) − f + f²/2)/f³.</summary>
    [MethodImpl(Inline)]
    private static TV LogSeries(TV f, TV square)
    {
        var fourth = square * square;
        var sum = Cubic(f, 0.0537187789066478, -0.06129561980727906, 0.0566642324205218, -0.025061228095282464);
        sum = TV.MulAdd(sum, fourth, Cubic(f, 0.06671985555271291, -0.06265031869518063, 0.05837018351464999, -0.05368280388050548));
        sum = TV.MulAdd(sum, fourth, Cubic(f, 0.09090919875998202, -0.08333345056413204, 0.0769198812013375, -0.0714223204915847));
        sum = TV.MulAdd(sum, fourth, Cubic(f, 0.1428571428759174, -0.12499999997109267, 0.11111110909841072, -0.0999999999631727));
        return TV.MulAdd(sum, fourth, Cubic(f, 0.33333333333333337, -0.2499999999999993, 0.19999999999993223, -0.16666666666697305));
    }
}
