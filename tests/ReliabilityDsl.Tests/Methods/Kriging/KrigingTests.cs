using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Kriging;

public class KrigingTests
{
    private const string Two = "let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\n";

    private const string FourBranch =
        "min(3 + 0.1*(x-y)^2 - (x+y)/sqrt 2, 3 + 0.1*(x-y)^2 + (x+y)/sqrt 2, x - y + 7/sqrt 2, y - x + 7/sqrt 2)";

    private const string Cable = """
        let Y ~ Weibull(mean = 38, cov = 15%)
        let A ~ Normal(mean = 60, cov = 10%)
        let Q ~ Gumbel(mean = 1200, cov = 20%)
        let D ~ Normal(mean = 200, cov = 10%)
        corr(Q, D) = 0.2

        """;

    // The first three by quadrature; then Φ(−4.5), Φ(3) and Φ(−2)·Φ(−2).
    [TestCase(Two + "kriging(" + FourBranch + ")", 2.222795064e-3, 150)]
    [TestCase(Cable + "kriging(Y * A - Q - D)", 0.03848380574, 60)]
    [TestCase("let x ~ Normal(78064, 11710)\nlet y ~ Normal(0.0104, 0.00156)\nkriging(x * y - 146.14)", 1.453294655e-7, 60)]
    [TestCase("let X[1..10] ~ LogNormal(muLn = 0, sigmaLn = 0.1)\nkriging(exp(0.45 * sqrt 10) - product X)", 3.397673125e-6, 150)]
    [TestCase(Two + "kriging(x - 3)", 0.998650102, 30)]
    [TestCase(Two + "kriging(x > 2 && 1e9 * y > 2e9)", 5.175685037e-4, 30)]
    public void TheIntervalHoldsTheExactAnswer(string script, double exact, int mostEvaluations)
    {
        var result = Solve(script);
        Assert.That(exact, Is.InRange(result.Ci95!.Value.Low, result.Ci95.Value.High));
        Assert.That(result.Pf, Is.EqualTo(exact).Within(5).Percent);
        Assert.That(result.Evaluations, Is.AtMost(mostEvaluations));
    }

    [Test]
    public void TheSeedAloneDecidesTheAnswer()
    {
        var script = Two + "kriging(3 - x - 0.1 * y^2, cov = 10%)";
        Assert.That(Solve(script, new() { Threads = 1 }).Pf, Is.EqualTo(Solve(script, new() { Threads = 3 }).Pf));
        Assert.That(Solve(script, new() { Seed = 2 }).Pf, Is.Not.EqualTo(Solve(script).Pf));
    }

    [TestCase(Two + "kriging(2 - x + sin(9 * x * y), samples = 30)", "kriging-unsettled", 30)]
    [TestCase(Two + "kriging(3 - x - 9 * exp(-((x + 1.3)^2 + (y - 0.9)^2) / 0.02))", "kriging-unsettled", 300)]
    [TestCase(Two + "kriging(40 - x - y)", "kriging-unsettled", 60)]
    [TestCase(Two + "kriging(3 - y + 0 * sqrt(x + 1), samples = 50)", "kriging-undefined", 50)]
    [TestCase(Two + "kriging(3 - x - y, samples = 5)", "kriging-too-large", 0)]
    [TestCase("let X[1..31] ~ Normal(0, 1)\nkriging(20 - sum X)", "kriging-too-large", 0)]
    public void WithoutASettledSurrogateThereIsNoPf(string script, string code, int mostEvaluations)
    {
        var result = Solve(script);
        Assert.That((result.Converged, result.Pf, result.Warnings[0].Code), Is.EqualTo((false, (double?)null, code)));
        Assert.That(result.Evaluations, Is.AtMost(mostEvaluations));
    }

    // Φ(−1.5); the places without a value have a probability of Φ(−3.4), which the interval must allow for.
    [Test]
    public void ARemoteRegionWithoutAValueOnlyWidensTheInterval()
    {
        var result = Solve(Two + "kriging(1.5 - y + 0 * sqrt(x + 3.4))");
        Assert.That(result.Ci95!.Value.Low, Is.LessThan(0.06680720127));
        Assert.That(result.Ci95.Value.High, Is.GreaterThan(0.06680720127));
        Assert.That(result.Warnings.Single().Code, Is.EqualTo("kriging-undefined"));
    }

    [TestCase("kriging(1 - 2)", 1)]
    [TestCase("let x ~ Uniform(0, 1)\nkriging(2 - x)", 0)]
    public void WhatChanceCannotChangeIsExact(string script, double pf) => Assert.That(Solve(script).Pf, Is.EqualTo(pf));

    private static KrigingResult Solve(string script, RunOptions? options = null) => (KrigingResult)Scripts.Run(script, options).Results[0];
}
