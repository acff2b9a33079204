using ReliabilityDsl.Dependence;
using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Tests.Dependence;

internal sealed class NatafTests
{
    private static readonly Distribution Normal = Distribution.Create("Normal", ("mean", 0), ("sd", 1));
    private static readonly Distribution Uniform = Distribution.Create("Uniform", ("lower", 0), ("upper", 1));

    // Closed form for lognormals: ρ = (e^(r·σ₁σ₂) − 1)/√((e^σ₁² − 1)(e^σ₂² − 1)).
    [Test]
    public void MatchesTheLognormalFormula([Values(-0.99, -0.3, 0.001, 0.7, 0.9999)] double r, [Values(0.05, 1, 2.5)] double sigma)
    {
        var stated = (Math.Exp(r * sigma * 0.8) - 1) / Math.Sqrt((Math.Exp(sigma * sigma) - 1) * (Math.Exp(0.64) - 1));
        Assert.That(Solve(stated, LogNormal(sigma), LogNormal(0.8)), Is.EqualTo(r).Within(1e-9));
    }

    // Closed forms: ρ = (6/π)·asin(r/2) for uniforms, and r·√(3/π) for a uniform and a normal.
    [Test]
    public void MatchesTheUniformFormulas([Values(-0.9999, -0.5, 0.2, 0.9999)] double r) => Assert.Multiple(() =>
    {
        Assert.That(Solve(6 / Math.PI * Math.Asin(r / 2), Uniform, Uniform), Is.EqualTo(r).Within(1e-11));
        Assert.That(Solve(r * Math.Sqrt(3 / Math.PI), Uniform, Normal), Is.EqualTo(r).Within(1e-11));
    });

    // Sheppard's formula for fair coins: ρ = (2/π)·asin r.
    [Test]
    public void MatchesSheppardForDiscreteVariables([Values(-0.9999, -0.6, 0.3, 0.99, 0.9999)] double r)
    {
        var coin = Distribution.Create("Bernoulli", ("p", 0.5));
        Assert.That(Solve(2 / Math.PI * Math.Asin(r), coin, coin), Is.EqualTo(r).Within(1e-6));
    }

    // With a normal, ρ = r·E[Z·x(Z)]/sd. The expectations are from mpmath's quad.
    [TestCase("Laplace(location = 0, scale = 1)", 0.9813440816345)]
    [TestCase("StudentT(df = 2.5)", 0.804312966487)]
    [TestCase("Triangular(lower = 0, mode = 0.2, upper = 1)", 0.9828776305403)]
    [TestCase("Poisson(mean = 2)", 0.9594467359154)]
    public void HandlesKinksJumpsAndHeavyTails(string distribution, double slope)
    {
        var run = Scripts.Run($"let A ~ {distribution}\nlet B ~ Normal(0, 1)\ncorr(A, B) = 0.5");
        Assert.That(run.Correlations[0].Normal, Is.EqualTo(0.5 / slope).Within(1e-8));
    }

    [Test]
    public void PerfectCorrelationLeavesOneDegreeOfFreedom()
    {
        // B = 2A exactly, so A + B > 3·isf(A, Φ(−3)) has β = 3.
        var run = Scripts.Run("""
            let A ~ Gumbel(mean = 10, sd = 2)
            let B ~ Gumbel(mean = 20, sd = 4)
            corr(A, B) = 1
            let r = form(3 * isf(A, Phi(-3)) - A - B)
            """);
        Assert.That(run["r"].Beta, Is.EqualTo(3).Within(1e-7));
    }

    [TestCase("spearman", 0.5176380902050415)]
    [TestCase("kendall", 0.7071067811865475)]
    [TestCase("normal", 0.5)]
    public void RankCorrelationsFollowTheirSineFormulas(string kind, double normal)
    {
        var run = Scripts.Run($"let A ~ Exponential(rate = 1)\nlet B ~ StudentT(df = 1)\ncorr(A, B, kind = \"{kind}\") = 0.5");
        Assert.That(run.Correlations[0].Normal, Is.EqualTo(normal).Within(1e-15));
    }

    [Test]
    public void UnusedVariableInAGroupDropsOut()
    {
        // Var(A + C) = 2 + 2·0.3.
        var run = Scripts.Run(
            "let A, B, C ~ Normal(0, 1)\ncorr(C, B, A) = [[1; 0.5; 0.3]; [0.5; 1; 0.2]; [0.3; 0.2; 1]]\nlet r = form(3 - A - C)");
        Assert.Multiple(() =>
        {
            Assert.That(run["r"].Beta, Is.EqualTo(3 / Math.Sqrt(2.6)).Within(1e-9));
            Assert.That(run["r"].Problem!.Names, Is.EqualTo(new[] { "A", "C" }));
        });
    }

    private static Distribution LogNormal(double sigma) => Distribution.Create("LogNormal", ("muLn", 0), ("sigmaLn", sigma));

    private static double? Solve(double stated, Distribution a, Distribution b) =>
        Nataf.NormalCorrelation(CorrelationKind.Pearson, stated, a, b);
}
