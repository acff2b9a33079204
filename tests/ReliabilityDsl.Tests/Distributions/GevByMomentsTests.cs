namespace ReliabilityDsl.Tests.Distributions;

internal sealed class GevByMomentsTests
{
    // SciPy's genextreme, moved and stretched to these moments.
    [TestCase(0.1, 169.09496264)]
    [TestCase(-0.3, 143.53154098)]
    [TestCase(0, 162.73336860)]
    public void HasSciPysQuantile(double xi, double expected)
    {
        var quantile = FormattableString.Invariant($"isf(GEV(mean = 100, cov = 20%, xi = {xi}), 1%)");
        Assert.That(Scripts.Value(quantile), Is.EqualTo(expected).Within(1e-7));
    }

    // A random mean only moves the distribution, so it stands for a sum.
    [Test]
    public void ARandomMeanKeepsTheShape()
    {
        var run = Scripts.Run("""
            let m ~ Normal(100<kN>, 5<kN>)
            let S ~ GEV(mean = m, sd = 20<kN>, xi = 0.1)
            let T ~ GEV(mean = 0<kN>, sd = 20<kN>, xi = 0.1)
            let a = form(200<kN> - S)
            let b = form(200<kN> - m - T)
            """);
        Assert.That(run["a"].Beta, Is.EqualTo(run["b"].Beta).Within(1e-6));
    }

    [Test]
    public void NeedsAShapeThatHasAnSd() =>
        Assert.That(Scripts.Error("let S ~ GEV(mean = 100, sd = 20, xi = 0.5)").Message, Does.Contain("has no sd"));
}
