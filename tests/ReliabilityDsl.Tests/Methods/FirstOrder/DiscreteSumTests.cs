using MathNet.Numerics.Distributions;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

/// <summary>Each g is linear in normals once the discrete values are given, so the sums are exact.</summary>
internal sealed class DiscreteSumTests
{
    private const string Impacts = "let n ~ Poisson(mean = 0.5)\nlet R ~ Normal(10, 1)";

    [TestCase("form")]
    [TestCase("sorm")]
    public void SumsOverTheValues(string method)
    {
        var result = Analyse<FormResult>(Impacts, $"{method}(R - 2 - 1.5 * n)");

        Assert.That(result.Pf, Is.EqualTo(Enumerable.Range(0, 40).Sum(n => Poisson.PMF(0.5, n) * Phi((1.5 * n) - 8))).Within(1e-6).Percent);
        Assert.That(result.DesignPoint!["n"], Is.EqualTo(result.Cases[0].Values["n"]));
    }

    [Test]
    public void CountsValuesThatSettleTheMatter() => Assert.That(
        Analyse<FormResult>("let b ~ Bernoulli(p = 0.1)\nlet S ~ Uniform(0, 1)", "form(2 - 1.25 * b - S)").Pf,
            Is.EqualTo(0.025).Within(1e-10));

    // With b = 1 the first mode is 47 standard deviations into failure, or is a constant that has failed.
    [Test]
    public void CountsValuesThatSettleASystem([Values("form", "sorm")] string method, [Values("3 - x - 50 * b", "0.5 - b")] string mode)
    {
        var result = Analyse<FormResult>("let b ~ Bernoulli(p = 0.001)\nlet x, y ~ Normal(0, 1)", $"{method}(series [{mode}; 3 - y])");

        var survival = 0.999 * Phi(3) * (mode.Contains('x', StringComparison.Ordinal) ? Phi(3) : 1);
        Assert.That(result.Pf, Is.EqualTo(1 - survival).Within(0.01).Percent);
    }

    [Test]
    public void IsExactWithoutContinuousVariables() => Assert.That(
        Analyse<FormResult>("let n ~ Binomial(n = 10, p = 0.5)", "form(n >= 9)").Pf, Is.EqualTo(11.0 / 1024).Within(1e-15));

    [Test]
    public void LetsADiscreteVariableGovernOthers()
    {
        const string Model = "let b ~ Bernoulli(p = 0.2)\nlet c ~ Bernoulli(p = 0.1 + 0.4 * b)\nlet S ~ Normal(c, 1)";

        Assert.That(Analyse<FormResult>(Model, "form(3 - S)").Pf, Is.EqualTo((0.18 * Phi(-2)) + (0.82 * Phi(-3))).Within(1e-12));
    }

    [TestCase("let n[1..14] ~ Bernoulli(p = 0.1)", "sum n > 3")]
    [TestCase(Impacts + "\ncorr(n, R) = 0.3", "R - n")]
    [TestCase("let L ~ Uniform(1, 2)\nlet n ~ Poisson(mean = L)", "n > 5")]
    public void PointsToSolveWhereItCannotSum(string model, string g)
    {
        var result = Analyse<FormResult>(model, $"form({g})");

        Assert.That(result.Pf, Is.Null);
        Assert.That(result.Warnings[0].Message, Does.Contain("`solve`"));
    }
}
