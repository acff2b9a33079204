using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>The inverse trigonometric functions, each as the angle of a point.</summary>
internal static class Angles<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const double TanOfEighthPi = 0.41421356237309503;

    /// <summary>The angle of (x, y). NaN where the larger coordinate is 0, infinite or nearly either.</summary>
    [MethodImpl(Inline)]
    public static TV Atan2(TV y, TV x)
    {
        var height = y & TV.Bits(long.MaxValue);
        var width = x & TV.Bits(long.MaxValue);

        // With the operands in these orders, a NaN in either comes through in one of the two.
        var shorter = TV.Lesser(height, width);
        var longer = TV.Greater(width, height);

        // Up to π/4 first. Past π/8, atan(s/l) = π/4 + atan((s − l)/(s + l)).
        var turn = TV.IfLess(longer * TanOfEighthPi, shorter, 1.0, 0.0);
        var tangent = (shorter - (turn * longer)) / (longer + (turn * shorter));
        var angle = TV.MulAdd(turn, Math.PI / 4, SmallAtan(tangent));

        // Then mirrored in the diagonal, in the y axis and in the x axis.
        angle = TV.IfLess(width, height, (Math.PI / 2) - angle, angle);
        angle = TV.IfLess(x, 0.0, Math.PI - angle, angle);
        return Elementary<TV>.WherePositive(longer, angle | (y & -0.0));
    }

    /// <summary>√(1 − x²), as a product that keeps its digits near ±1.</summary>
    [MethodImpl(Inline)]
    public static TV OtherLeg(TV x) => TV.Sqrt((1.0 - x) * (1.0 + x));

    /// <summary>atan t = t + t³·P(t²) for |t| ≤ tan(π/8). P is mpmath's <c>chebyfit</c> at 50 digits, within 2e-18.</summary>
    [MethodImpl(Inline)]
    private static TV SmallAtan(TV t)
    {
        var q = t * t;
        var square = q * q;
        var fourth = square * square;
        var lower = Elementary<TV>.Cubic(q, -0.3333333333333333, 0.19999999999999804, -0.14285714285659748, 0.11111111105147764);
        var middle = Elementary<TV>.Cubic(q, -0.09090908753118594, 0.07692296363979952, -0.066664246872465, 0.05878926715756726);
        var upper = Elementary<TV>.Cubic(q, -0.052304374642516874, 0.045515165635903104, -0.0345685906686069, 0.01628357235648259);
        return TV.MulAdd(TV.MulAdd(TV.MulAdd(upper, fourth, middle), fourth, lower), q * t, t);
    }
}
