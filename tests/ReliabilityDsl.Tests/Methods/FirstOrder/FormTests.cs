using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

internal sealed class FormTests
{
    [Test]
    public void SolvesTheCableAsOpenTurnsDoes()
    {
        var result = Analyse<FormResult>(Cable, "form g");

        Assert.That(result.Beta, Is.EqualTo(1.892553233096).Within(1e-9));
        Assert.That(result.DesignPoint!.Values, Is.EqualTo(new[] { 29.61059, 56.360, 1462.8616, 205.98 }).Within(0.005).Percent);
        Assert.That(result.History[^1].Beta, Is.EqualTo(result.Beta));
        Assert.That(result.Warnings, Is.Empty);
    }

    // For a linear g of normals the shares are (∂g/∂x · sd)² = 1, 4 and 9, whatever the correlation.
    [TestCase(0.6)]
    [TestCase(1)]
    [TestCase(-1)]
    public void ImportanceIgnoresTheOrderOfDeclaration(double rho)
    {
        string[] declarations = ["let A ~ Normal(0, 1)", "let B ~ Normal(0, 2)", "let C ~ Normal(0, 3)"];
        foreach (var order in new[] { declarations, [.. declarations.Reverse()] })
        {
            var result = Analyse<FormResult>(
                FormattableString.Invariant($"{string.Join('\n', order)}\ncorr(A, B) = {rho}"), "form(10 - A - B - C)");

            Assert.That(result.Beta, Is.EqualTo(10 / Math.Sqrt(14 + (4 * rho))).Within(1e-9));
            Assert.That("ABC".Select(name => result.Importance![name.ToString()]),
                Is.EqualTo(new[] { 1 / 14.0, 4 / 14.0, 9 / 14.0 }).Within(1e-9));
        }
    }

    [Test]
    public void FollowsAConditionalVariable() => Assert.That(
        Analyse<FormResult>("let H ~ Normal(2, 3)\nlet T ~ Normal(H, 4)", "form(T > 17)").Beta, Is.EqualTo(3).Within(1e-9));

    [TestCase("if x + y > 3 then -1 else 1", 2.1213203435596)]
    [TestCase("if x < 1 then 5 - y else 2 - y", 2.2360679774998)]
    [TestCase("3 - y + 1000 * (x - 0.5)^2", 3.0413744)]
    [TestCase("3 - y - x^4", 1.3079337)]
    [TestCase("4 - y + sin(3 * x + 1)", 3.1157834)]
    [TestCase("min(8 - 4 * x, 3 - y) * 1e-20", 2)]
    public void FindsTheNearestOfAllPoints(string g, double betaFromAPolarScanInNumPy) =>
        Assert.That(Analyse<FormResult>(Plane, $"form({g})").Beta, Is.EqualTo(betaFromAPolarScanInNumPy).Within(1e-7));

    // The reference is SciPy's SLSQP from five starts.
    [Test]
    public void StaysExactFarInTheTails()
    {
        const string Model = """
            let a ~ Weibull(mean = 0.913, sd = 0.044)
            let b ~ LogNormal(mean = 0.94, sd = 0.045)
            let c ~ Weibull(mean = 1.032, sd = 0.082)
            let d ~ Weibull(mean = 0.994, sd = 0.147)
            corr(a, b, c, d) = [[1; 0.22; 0; 0]; [0.22; 1; -0.01; 0]; [0; -0.01; 1; 0.03]; [0; 0; 0.03; 1]]
            """;

        Assert.That(Analyse<FormResult>(Model, "form(a + b - 0.265 * (c^2 + d) * 1.1)").Beta, Is.EqualTo(11.4803096446).Within(1e-9));
    }

    [TestCase("3 - x * y", "several-design-points")]
    [TestCase("max(3 - x, 2 - y)", "design-point-corner")]
    [TestCase("9 - x^2 - y^2", "design-point-not-isolated")]
    [TestCase("(x - 2)^2 - 1e-4", "thin-failure-region")]
    [TestCase("3 - x + 5 * y^2", "strongly-curved")]
    [TestCase("2 - sqrt(x + 1)", "form-undefined")]
    public void SaysWhenTheProbabilityIsInDoubt(string g, string code)
    {
        var result = Analyse<FormResult>(Plane, $"form({g})");

        Assert.That(result.Converged, Is.True);
        Assert.That(result.Codes(), Does.Contain(code));
    }

    // By the central limit theorem the true β is about 3; FORM's is 6.3.
    [Test]
    public void WarnsWhereManySlightCurvaturesAddUp() => Assert.That(
        Analyse<FormResult>("let X[1..1000] ~ LogNormal(mean = 1, cov = 0.2)", "form(1020 - sum X)").Warnings.Single().Message,
        Does.Contain("times higher"));

    [TestCase("form(S >= 1)", "may be impossible")]
    [TestCase("form(R - S)", "may be impossible")]
    [TestCase("form(S - R)", "may be certain")]
    [TestCase("form(R - 1 - S)", "zero")]
    [TestCase("form(S + 1 - R)", "zero")]
    [TestCase("form(1 - 2)", "no random variable")]
    [TestCase("form(sqrt(S - R))", "sqrt")]
    [TestCase("form(R - 2.5 * S, maxIterations = 1)", "1 iteration")]
    public void GivesAReasonInPlaceOfANumber(string call, string reason)
    {
        var result = Analyse<FormResult>("let R ~ Uniform(2, 3)\nlet S ~ Uniform(0, 1)", call);

        Assert.That((result.Converged, result.Pf, result.Beta), Is.EqualTo((false, (double?)null, (double?)null)));
        Assert.That(result.Warnings[0].Message, Does.Contain(reason));
    }

    [TestCase(0.0292, 0.0385, "24% below", "unsafe")]
    [TestCase(0.1, 0.02, "5 times", "the safe")]
    public void WordsADisagreement(double pf, double sampled, string size, string side) =>
        Assert.That(Compare(pf, sampled, 0.01)?.Message, Does.Contain(size).And.Contain(side));

    [TestCase(0.0375, 0.001)]
    [TestCase(0.03, 0.2)]
    public void LetsASmallOrChanceDifferencePass(double pf, double halfWidth) => Assert.That(Compare(pf, 0.0385, halfWidth), Is.Null);

    private static ResultWarning? Compare(double pf, double sampled, double halfWidth) => Disagreement.Between(
        new FormResult { Converged = true, Pf = pf },
        new SamplingResult("mcs") { Converged = true, Pf = sampled, Ci95 = new(sampled * (1 - halfWidth), sampled * (1 + halfWidth)) });
}
