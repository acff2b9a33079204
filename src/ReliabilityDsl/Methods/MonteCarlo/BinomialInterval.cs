using MathNet.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>The exact (Clopper–Pearson) 95% interval for a probability, from a count of events in independent trials.</summary>
internal static class BinomialInterval
{
    private const double Tail = 0.025;
    private const double NormalQuantile = 1.959963984540054;

    // From this count on, the Cornish–Fisher expansion of the beta quantile is right to nine digits.
    private const long LargeCount = 10_000;

    public static Interval Of(long events, long trials)
    {
        if (events <= trials - events)
            return new Interval(events == 0 ? 0 : End(events, trials, -1), events == trials ? 1 : End(events + 1, trials, 1));
        var mirrored = Of(trials - events, trials);
        return new Interval(1 - mirrored.High, 1 - mirrored.Low);
    }

    /// <summary>
    /// The p at which k or more events have probability 2.5% (side −1) or 97.5% (side 1): a quantile of Beta(k, n − k + 1).
    /// </summary>
    private static double End(long k, long n, int side)
    {
        var guess = CornishFisher(k, n - k + 1.0, side * NormalQuantile);
        if (k >= LargeCount)
            return guess;
        var logChoose = 0.0;
        for (var i = 1; i < k; i++)
            logChoose += Math.Log((n - i + 1.0) / i);

        // Newton's method on P(fewer than k), which falls as p rises, kept within a bracket.
        var (low, high, p) = (0.0, 1.0, guess is > 0 and < 1 ? guess : k / (n + 1.0));
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var last = Math.Exp(logChoose + ((k - 1) * Math.Log(p)) + ((n - k + 1) * SpecialFunctions.Log1p(-p)));
            var excess = (last * SumOfRatios(k - 1, n, p)) - (side < 0 ? 1 - Tail : Tail);
            var step = excess * (1 - p) / (last * (n - k + 1));
            if (Math.Abs(step) <= 1e-10 * p)
                return p + step;
            (low, high) = excess > 0 ? (p, high) : (low, p);
            p = p + step > low && p + step < Math.Min(high, 2 * p) ? p + step : Math.Min((low + high) / 2, 2 * p);
        }

        return p;
    }

    /// <summary>P(at most j events) ÷ P(exactly j).</summary>
    private static double SumOfRatios(long j, long n, double p)
    {
        var (sum, term) = (1.0, 1.0);
        for (; j > 0 && term > 1e-17 * sum; j--)
            sum += term *= j * (1 - p) / ((n - j + 1) * p);
        return sum;
    }

    private static double CornishFisher(double a, double b, double z)
    {
        var s = a + b;
        var skewness = 2 * (b - a) * Math.Sqrt(s + 1) / ((s + 2) * Math.Sqrt(a * b));
        var kurtosis = 6 * (((a - b) * (a - b) * (s + 1)) - (a * b * (s + 2))) / (a * b * (s + 2) * (s + 3));
        var w =
            z + (((z * z) - 1) * skewness / 6) + (z * ((z * z) - 3) * kurtosis / 24) - (z * ((2 * z * z) - 5) * skewness * skewness / 36);
        return (a + (w * Math.Sqrt(a * b / (s + 1)))) / s;
    }
}
