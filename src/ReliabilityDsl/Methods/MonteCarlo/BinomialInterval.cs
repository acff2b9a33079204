using MathNet.Numerics;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>The exact (Clopper–Pearson) 95% interval for a probability, from a count of events in independent trials.</summary>
internal static class BinomialInterval
{
    // The probability beyond each end.
    private const double Tail = 0.025;

    // From this count on, the Cornish–Fisher expansion of the beta quantile is right to nine digits.
    private const long LargeCount = 10_000;

    // Newton's method stops at this relative step. It takes a handful of iterations, so the cap is only a guard.
    private const double Tolerance = 1e-10;
    private const int MostIterations = 100;

    // A smaller share of a sum does not change it in double precision.
    private const double NegligibleTerm = 1e-17;

    public static Interval Of(long events, long trials)
    {
        if (events > trials - events)
        {
            var mirrored = Of(trials - events, trials);
            return new Interval(1 - mirrored.High, 1 - mirrored.Low);
        }

        var low = events == 0 ? 0 : End(events, trials, side: -1);
        var high = events == trials ? 1 : End(events + 1, trials, side: 1);
        return new Interval(low, high);
    }

    /// <summary>
    /// The p at which k or more events have probability 2.5% (side −1) or 97.5% (side 1): a quantile of Beta(k, n − k + 1).
    /// </summary>
    private static double End(long k, long n, int side)
    {
        var guess = CornishFisher(k, n - k + 1.0, side * StandardNormal.Quantile975);
        if (k >= LargeCount)
            return guess;
        var logChoose = 0.0;
        for (var i = 1; i < k; i++)
            logChoose += Math.Log((n - i + 1.0) / i);

        // Newton's method on P(fewer than k), which falls as p rises, kept within a bracket.
        var low = 0.0;
        var high = 1.0;
        var p = guess is > 0 and < 1 ? guess : k / (n + 1.0);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var last = Math.Exp(logChoose + ((k - 1) * Math.Log(p)) + ((n - k + 1) * SpecialFunctions.Log1p(-p)));
            var excess = (last * SumOfRatios(k - 1, n, p)) - (side < 0 ? 1 - Tail : Tail);
            var step = excess * (1 - p) / (last * (n - k + 1));
            if (Math.Abs(step) <= Tolerance * p)
                return p + step;
            if (excess > 0)
                low = p;
            else
                high = p;
            var newton = p + step;
            var isInside = newton > low && newton < Math.Min(high, 2 * p);
            p = isInside ? newton : Math.Min((low + high) / 2, 2 * p);
        }

        return p;
    }

    /// <summary>P(at most j events) ÷ P(exactly j).</summary>
    private static double SumOfRatios(long j, long n, double p)
    {
        var sum = 1.0;
        var term = 1.0;
        for (; j > 0 && term > NegligibleTerm * sum; j--)
        {
            term *= j * (1 - p) / ((n - j + 1) * p);
            sum += term;
        }

        return sum;
    }

    /// <summary>The quantile of Beta(a, b) at the normal score z, from its first four moments.</summary>
    private static double CornishFisher(double a, double b, double z)
    {
        var s = a + b;
        var skewness = 2 * (b - a) * Math.Sqrt(s + 1) / ((s + 2) * Math.Sqrt(a * b));
        var kurtosis = 6 * (((a - b) * (a - b) * (s + 1)) - (a * b * (s + 2))) / (a * b * (s + 2) * (s + 3));
        var w = z
            + (((z * z) - 1) * skewness / 6)
            + (z * ((z * z) - 3) * kurtosis / 24)
            - (z * ((2 * z * z) - 5) * skewness * skewness / 36);
        return (a + (w * Math.Sqrt(a * b / (s + 1)))) / s;
    }
}
