using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>What ten times the size costs, for the whole script.</summary>
internal static class ScalingRows
{
    public static void Scaling()
    {
        Tenfold("10,000 variables, 1e5 samples", "1,000", factor => Sampled("variables", 1e5, null, ("size", 1000 * factor)));
        Tenfold("10,000 terms, 1e6 samples", "1,000", factor => Sampled("terms", 1e6, null, ("size", 1000 * factor)));
        Tenfold("5e8 samples of the cable", "5e7", factor => Sampled("cable", 5e7 * factor));
    }

    private static void Tenfold(string work, string smaller, Func<double, Measurement> run)
    {
        run(3);
        var runs = Series.Interleaved(3, () => run(10) with { Work = 1 }, () => run(1) with { Work = 1 });
        AtMost(work, Time(runs[0].Seconds), $"time, over that of {smaller} ({Time(runs[1].Seconds)})", runs[1].Over(runs[0]), 12);
    }
}
