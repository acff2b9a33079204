using MathNet.Numerics;

namespace ReliabilityDsl.Numerics;

/// <summary>φ, Φ and Φ⁻¹, with relative accuracy in both tails.</summary>
internal static class StandardNormal
{
    /// <summary>Past this |z|, Φ(−|z|) is too small for a double to hold all its digits.</summary>
    public const double Reach = 37.5;

    /// <summary>Φ⁻¹(0.975): a 95% interval reaches this many standard errors each way.</summary>
    public const double Quantile975 = 1.959963984540054;

    private const double Sqrt2 = 1.4142135623730951;

    public static double Pdf(double z) => 0.3989422804014327 * Math.Exp(-0.5 * z * z);

    public static double LogPdf(double z) => -0.5 * z * z - Special.LogSqrtTwoPi;

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Sqrt2);

    public static double Sf(double z) => Cdf(-z);

    /// <summary>Φ(b) − Φ(a), through the nearer tail; 0 where b is not above a.</summary>
    public static double Between(double a, double b) => a >= b ? 0 : a > 0 ? Sf(a) - Sf(b) : Cdf(b) - Cdf(a);

    /// <summary>ln Φ(z), for any z.</summary>
    public static double LogCdf(double z) =>
        z > 0 ? Special.Log1p(-Sf(z)) : z > -30 ? Math.Log(Cdf(z)) : LogPdf(z) - Math.Log(Hazard(-z));

    /// <summary>φ(z)/Φ(−z), for any z; far out by Laplace's continued fraction z + 1/(z + 2/(z + …)).</summary>
    public static double Hazard(double z)
    {
        if (z < 10)
            return Pdf(z) / Sf(z);
        var fraction = z;
        for (var k = 16; k >= 1; k--)
            fraction = z + k / fraction;
        return fraction;
    }

    /// <summary>Φ⁻¹(p); NaN outside [0, 1]. For an upper-tail probability q, take −Quantile(q).</summary>
    public static double Quantile(double p) =>
        p is not (>= 0 and <= 1) ? double.NaN
        : p < 0.5 ? -Sqrt2 * SpecialFunctions.ErfcInv(2 * p)
        : Sqrt2 * SpecialFunctions.ErfcInv(2 * (1 - p));

    /// <summary>The z with Φ(z) = <paramref name="below"/> and Φ(−z) = <paramref name="above"/>, from whichever is smaller.</summary>
    public static double FromTails(double below, double above) => below <= above ? Quantile(below) : -Quantile(above);

    /// <summary>The same from the logarithms of the two tails, which may be far below the range of a double.</summary>
    public static double FromLogTails(double below, double above) => below <= above ? QuantileOfLog(below) : -QuantileOfLog(above);

    /// <summary>The inverse of <see cref="LogCdf"/>.</summary>
    public static double QuantileOfLog(double logP)
    {
        if (logP > -Special.Ln2)
            return -Quantile(-Special.Expm1(logP));
        if (logP > -700 || !double.IsFinite(logP))
            return Quantile(Math.Exp(logP));
        var z = -Sqrt2 * Math.Sqrt(-logP);
        for (var step = 0; step < 4; step++)
            z -= (LogCdf(z) - logP) / Hazard(-z);
        return z;
    }
}
