namespace ReliabilityDsl.Numerics;

/// <summary>The regularised incomplete beta function Iₓ(a, b) and its complement, for any shapes and any depth of tail.</summary>
internal static class IncompleteBeta
{
    /// <summary>Iₓ(a, b) and 1 − Iₓ(a, b), given y = 1 − x.</summary>
    public static (double Below, double Above) Tails(double a, double b, double x, double y)
    {
        var tails = Log(a, b, Share.Of(x, y));
        return (Math.Exp(tails.Below), Math.Exp(tails.Above));
    }

    /// <summary>ln(xᵃ yᵇ/B(a, b)).</summary>
    public static double LogKernel(double a, double b, Share share)
    {
        var n = a + b;
        var logN = Math.Log(n);
        return Stirling.LogPeak(a) + Stirling.LogPeak(b) - Stirling.LogPeak(n)
            - Stirling.Deviance(a, n * share.X, logN + share.LogX) - Stirling.Deviance(b, n * share.Y, logN + share.LogY);
    }

    public static LogTails Log(double a, double b, Share share) =>
        share.X * (b + 1) < share.Y * (a + 1)
            ? LogTails.FromBelow(LogKernel(a, b, share) - Math.Log(Fraction(a, b, share.X, share.Y)))
            : LogTails.FromAbove(LogKernel(a, b, share) - Math.Log(Fraction(b, a, share.Y, share.X)));

    // The continued fraction of DiDonato and Morris. Written in a·y − b·x, it does not cancel where x is near 1.
    private static double Fraction(double a, double b, double x, double y)
    {
        var lambda = a * y - b * x + 1;
        var fraction = new ContinuedFraction(a * lambda / (a + 1));
        for (var m = 1.0; m < 1e6; m++)
        {
            var odd = a + (2 * m - 1);
            var shared = m * (b - m) * x / odd;
            var numerator = (a + (m - 1)) / odd * (a + b + (m - 1)) * x * shared;
            var denominator = m + shared + (a + m) * (lambda + m * (1 + y)) / (odd + 2);
            if (!fraction.Extend(numerator, denominator))
                break;
        }

        return fraction.Value;
    }

    /// <summary>x and y = 1 − x, with their logarithms because either may have underflowed.</summary>
    public readonly record struct Share(double X, double Y, double LogX, double LogY)
    {
        public static Share Of(double x, double y) => new(x, y, Math.Log(x), Math.Log(y));

        /// <summary>From t = ln(x/y).</summary>
        public static Share OfLogit(double t) =>
            new(1 / (1 + Math.Exp(-t)), 1 / (1 + Math.Exp(t)), -Special.LogSum(0, -t), -Special.LogSum(0, t));
    }
}
