namespace ReliabilityDsl.Numerics;

/// <summary>The regularised incomplete gamma functions P(a, x) and Q(a, x), for any shape and any depth of tail.</summary>
internal static class IncompleteGamma
{
    // Near the mean, the series and the fraction take about √a terms. From this shape on, two terms of Temme's expansion do
    // within this share of the mean.
    private const double LargeShape = 1e5;
    private const double NearMean = 0.15;

    // Below this shape P is so near 1 that Q cannot be had from it.
    private const double SmallShape = 0.1;

    public static (double Below, double Above) Tails(double a, double x)
    {
        var tails = Log(a, x, Math.Log(x));
        return (Math.Exp(tails.Below), Math.Exp(tails.Above));
    }

    /// <summary>ln(xᵃ e⁻ˣ/Γ(a)).</summary>
    public static double LogKernel(double a, double x, double logX) => Stirling.LogPeak(a) - Stirling.Deviance(a, x, logX);

    /// <summary>ln P and ln Q, given ln x too because x may have underflowed.</summary>
    public static LogTails Log(double a, double x, double logX)
    {
        if (!double.IsFinite(x))
            return LogTails.FromAbove(-x);
        if (a > LargeShape && Math.Abs(x - a) < NearMean * a)
            return Uniform(a, x, logX);
        if (x >= a + 1)
            return LogTails.FromAbove(LogKernel(a, x, logX) - Math.Log(Fraction(a, x)));
        var below = LogKernel(a, x, logX) + Math.Log(Series(a, x));
        return a < SmallShape && below > -0.1 ? LogTails.FromAbove(Math.Log(AboveOfSmallShape(a, x, logX))) : LogTails.FromBelow(below);
    }

    // Σ xⁿ/(a(a + 1)…(a + n)).
    private static double Series(double a, double x)
    {
        var term = 1 / a;
        var sum = 1 / a;
        for (var n = 1; term > 1e-17 * sum; n++)
        {
            term *= x / (a + n);
            sum += term;
        }

        return sum;
    }

    // Legendre's continued fraction x + 1 − a − 1(1 − a)/(x + 3 − a − …).
    private static double Fraction(double a, double x)
    {
        var fraction = new ContinuedFraction(x - a + 1);
        for (var n = 1; n < 100_000; n++)
        {
            if (!fraction.Extend(numerator: n * (a - n), denominator: x - a + 1 + 2 * n))
                break;
        }

        return fraction.Value;
    }

    // Q = 1 − xᵃ/Γ(1 + a)·(1 + a Σ (−x)ⁿ/(n!(a + n))), with the leading 1 cancelled by hand.
    private static double AboveOfSmallShape(double a, double x, double logX)
    {
        var term = 1.0;
        var sum = 0.0;
        for (var n = 1; n < 25; n++)
        {
            term *= -x / n;
            sum += term / (a + n);
        }

        var lead = a * logX - Special.LogGamma1p(a);
        return -Special.Expm1(lead) - Math.Exp(lead) * a * sum;
    }

    // Temme's uniform expansion: Q = Φ(−z) + φ(z)·(c₀(η) + c₁(η)/a)/√a, with z²/2 the deviance and η = z/√a.
    private static LogTails Uniform(double a, double x, double logX)
    {
        var z = Math.CopySign(Math.Sqrt(2 * Stirling.Deviance(a, x, logX)), x - a);
        var e = z / Math.Sqrt(a);
        var c0 = -1.0 / 3 + e * (1.0 / 12 + e * (-2.0 / 135 + e * (1.0 / 864 + e * (1.0 / 2835 + e * (-139.0 / 777600 + e / 25515)))));
        var c1 = -1.0 / 540 + e * (-1.0 / 288 + e * (1.0 / 378 - e * 77 / 77760));
        var correction = StandardNormal.Hazard(Math.Abs(z)) * (c0 + c1 / a) / Math.Sqrt(a);
        return z > 0
            ? LogTails.FromAbove(StandardNormal.LogCdf(-z) + Special.Log1p(correction))
            : LogTails.FromBelow(StandardNormal.LogCdf(z) + Special.Log1p(-correction));
    }
}
