namespace ReliabilityDsl.Numerics;

/// <summary>The parts of ln Γ that Loader's saddle-point form needs, so that large shapes and counts lose no digits.</summary>
internal static class Stirling
{
    /// <summary>ln(aᵃ e⁻ᵃ/Γ(a)), which is ln √(a/2π) less the remainder of Stirling's series.</summary>
    public static double LogPeak(double a)
    {
        if (a < 15)
            return a * Math.Log(a) - a - Special.LogGamma(a);
        var s = 1 / (a * a);
        return 0.5 * Math.Log(a) - Special.LogSqrtTwoPi - (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / a;
    }

    /// <summary>a·ln(a/x) + x − a, given ln x too because x may have underflowed.</summary>
    public static double Deviance(double a, double x, double logX)
    {
        var v = (a - x) / (a + x);
        if (!(Math.Abs(v) < 0.2))
            return double.IsInfinity(x) ? x : a * (a / x is > 1e-300 and < 1e300 ? Math.Log(a / x) : Math.Log(a) - logX) + x - a;

        // ln(a/x) = 2·atanh v.
        var series = 0.0;
        for (var k = 25; k >= 3; k -= 2)
            series = v * v * (1.0 / k + series);
        return v * (a - x + 2 * a * series);
    }
}
