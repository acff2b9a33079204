using MathNet.Numerics;

namespace ReliabilityDsl.Numerics;

/// <summary>Elementary and gamma functions that keep their digits where the plain formula cancels.</summary>
internal static class Special
{
    public const double EulerGamma = 0.57721566490153286;
    public const double LogSqrtTwoPi = 0.91893853320467274;
    public const double Ln2 = 0.69314718055994531;

    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>ζ(2) to ζ(18).</summary>
    private static ReadOnlySpan<double> Zeta =>
    [
        1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.0369277551433699, 1.0173430619844491, 1.0083492773819228,
        1.0040773561979443, 1.0020083928260822, 1.0009945751278181, 1.0004941886041195, 1.0002460865533080, 1.0001227133475785,
        1.0000612481350587, 1.0000305882363070, 1.0000152822594087, 1.0000076371976379, 1.0000038172932650,
    ];

    /// <summary>ln(1 + x). Kahan's quotient cancels the rounding of 1 + x.</summary>
    public static double Log1p(double x)
    {
        var u = 1 + x;
        return u == 1 ? x : x > 1e17 ? Math.Log(x) : Math.Log(u) * (x / (u - 1));
    }

    /// <summary>eˣ − 1. Kahan's quotient cancels the rounding of eˣ.</summary>
    public static double Expm1(double x)
    {
        var u = Math.Exp(x);
        return u == 1 ? x : Math.Abs(x) > 0.7 ? u - 1 : (u - 1) * (x / Math.Log(u));
    }

    /// <summary>(e^(a·x) − 1)/a, which is x at a = 0.</summary>
    public static double Expm1Over(double a, double x) => a == 0 ? x : Expm1(a * x) / a;

    /// <summary>ln(1 + a·x)/a, the inverse of <see cref="Expm1Over"/>; infinite where 1 + a·x is not positive.</summary>
    public static double Log1pOver(double a, double x) => a == 0 ? x : Log1p(Math.Max(-1, a * x)) / a;

    /// <summary>ln(1 − eˣ) for x ≤ 0.</summary>
    public static double Log1mExp(double x) => x > -Ln2 ? Math.Log(-Expm1(x)) : Log1p(-Math.Exp(x));

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static double LogSum(double a, double b) =>
        a == b ? a + Ln2 : Math.Max(a, b) + Log1p(Math.Exp(-Math.Abs(a - b)));

    /// <summary>ln Γ(x) for x &gt; 0.</summary>
    public static double LogGamma(double x) => x < 0.05 ? LogGamma1p(x) - Math.Log(x) : SpecialFunctions.GammaLn(x);

    /// <summary>ln Γ(1 + t) = −γt + Σ ζ(k)(−t)ᵏ/k.</summary>
    public static double LogGamma1p(double t) => Math.Abs(t) < 0.1 ? ZetaSeries(t) - EulerGamma * t : SpecialFunctions.GammaLn(1 + t);

    /// <summary>ln[Γ(1 + 2t)/Γ(1 + t)²], which is ln(1 + cov²) of a unit exponential raised to the power t.</summary>
    public static double LogGammaSpread(double t) =>
        Math.Abs(t) < 0.05 ? ZetaSeries(2 * t) - 2 * ZetaSeries(t) : LogGamma1p(2 * t) - 2 * LogGamma1p(t);

    /// <summary>The distance from x to the next double away from zero.</summary>
    public static double Ulp(double x) => Math.BitIncrement(Math.Abs(x)) - Math.Abs(x);

    private static double ZetaSeries(double t)
    {
        var sum = 0.0;
        for (var k = Zeta.Length + 1; k >= 2; k--)
            sum = Zeta[k - 2] / k - t * sum;
        return t * t * sum;
    }
}
