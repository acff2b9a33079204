using MathNet.Numerics.Distributions;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.RareEvents;

/// <summary>Regions that no slope leads to.</summary>
internal sealed class HiddenRegionTests
{
    // Each of the seven links makes a region of its own with the ball. The two modes are independent, and pf is the product of
    // scipy.stats.ncx2.cdf(0.04, 4, 4 * 1.2**2) and 1 − exp(−7·0.092^4.6).
    [Test]
    public void ImportanceFindsEveryRegionOfAParallelSystem()
    {
        var result = Run("""
            let X[1..4] ~ Normal(0, 1)
            let R[1..7] ~ Weibull(shape = 4.6, scale = 100)
            let well = exp(-3) - exp(-75 * sum [for x in X -> (x + 1.2)^2])
            let r = importance(parallel [well; min(R) - 9.2], cov = 5%, seed = 216)
            """);

        Assert.That(result.Pf, Is.EqualTo(1.353e-9).Within(15).Percent);
    }

    // The first mode fails where R < 70. With a direction for each mode, lines integrate both planes all but exactly.
    [Test]
    public void LinesRunTowardsAStaircase([Range(1, 4)] int seed)
    {
        var result = Run($"""
            let R ~ Normal(100, 8)
            let X, Y ~ Normal(0, 1)
            let r = line(series [floor(R / 10) - 6.5; 3.85 - 0.6 * X - 0.8 * Y], cov = 5%, samples = 3e5, seed = {seed})
            """);

        Assert.That(result.Pf, Is.EqualTo(1 - (Normal.CDF(0, 1, 3.75) * Normal.CDF(0, 1, 3.85))).Within(3).Percent);
        Assert.That(result.Cov, Is.LessThan(0.01));
    }

    // Three awkward modes, and too few samples for them. They are independent, with the probabilities 2^−15, a noncentral χ² and
    // a difference of Φ, which give pf = 1.074e-8.
    [Test]
    public void AMethodWhoseCheckDidNotSettleSaysSo([Values("subset", "line")] string method)
    {
        var result = Run($"""
            let L ~ Exponential(rate = 1)
            let N ~ Poisson(mean = L)
            let X[1..4] ~ Normal(0, 1)
            let Q ~ Normal(100, 10)
            let well = exp(-3) - exp(-12 * sum [for x in X -> (x + 1.38484)^2])
            let r = {method}(kOutOfN(2, [14 - N; well; abs(Q - 130.2624) - 0.03]), cov = 10%, samples = 3e5, seed = 804)
            """);

        var isHeld = result.Ci95 is { Low: < 1.074e-8, High: > 1.074e-8 };
        var isDoubted = result.Warnings.Any(warning => warning.Code != "precision-not-reached");
        Assert.That(isHeld || isDoubted, $"{result.Ci95} is given with no doubt.");
    }

    private static SamplingResult Run(string script) => (SamplingResult)Script.Run(script)["r"];
}
