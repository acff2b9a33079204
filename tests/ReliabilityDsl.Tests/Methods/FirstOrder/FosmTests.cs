using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

/// <summary>Every expected β is g(μ)/√(∇gᵀC∇g) worked by hand.</summary>
internal sealed class FosmTests
{
    [Test]
    public void LinearisesAtTheMeans()
    {
        var result = Analyse<FosmResult>(Cable, "fosm g");

        Assert.That(result.Beta,
            Is.EqualTo(880 / Math.Sqrt((342 * 342) + (228 * 228) + (240 * 240) + (20 * 20) + (0.4 * 240 * 20))).Within(1e-10));
        Assert.That(result.Codes(), Is.EqualTo(new[] { "fosm-approximate" }));
    }

    [Test]
    public void IsExactForALinearMarginWithUnits()
    {
        var result = Analyse<FosmResult>("let R ~ Normal(20<kN>, 3<kN>)\nlet S ~ Normal(5000<N>, 4000<N>)", "fosm(R - S)");

        Assert.That(result.Beta, Is.EqualTo(3).Within(1e-12));
        Assert.That(result.Warnings, Is.Empty);
    }

    // Two lognormals whose logarithms have sd 1 and correlation r have the Pearson correlation (eʳ − 1)/(e − 1).
    [Test]
    public void TurnsANormalCorrelationIntoPearsons()
    {
        var result = Analyse<FosmResult>("let X[1..2] ~ LogNormal(muLn = 0, sigmaLn = 1)\ncorr(X, kind = \"normal\") = 0.5", "fosm(sum X)");

        Assert.That(result.Sd, Is.EqualTo(Math.Sqrt(2 * Math.E * (Math.E + Math.Exp(0.5) - 2))).Within(1e-9));
    }

    [Test]
    public void IntegratesTheMomentsOfAConditionalVariable() => Assert.That(
        Analyse<FosmResult>("let H ~ Normal(2, 1.5)\nlet T ~ Normal(H, 4)", "fosm(19 - H - T)").Beta, Is.EqualTo(3).Within(1e-9));

    [TestCase(Plane, "3 - x * y")]
    [TestCase(Plane, "ln(x - 1)")]
    [TestCase("let x ~ StudentT(df = 2)", "3 - x")]
    public void SaysWhenItHasNoAnswer(string model, string g) =>
        Assert.That(Analyse<FosmResult>(model, $"fosm({g})").Codes(), Is.EqualTo(new[] { "fosm-no-answer" }));
}
