using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.Design;

internal sealed class SensitivityTests
{
    // The second mode is remote, so β = (crest − 102.6)/√(0.3² + 0.1²).
    [Test]
    public void StepsByTheScatterWhereTheConstantOfASystemIsLarge()
    {
        const string Model = "let crest = 103.5\nlet H ~ Normal(102.6, 0.3)\nlet C ~ Normal(crest, 0.1)\nlet P ~ Normal(107, 0.8)";

        var result = Analyse<SensitivityResult>(Model, "sensitivity(series [C - H; P - H], to = [crest])");

        Assert.That(result.DBeta!["crest"], Is.EqualTo(1 / Math.Sqrt(0.1)).Within(0.1).Percent);
    }

    // The second mode is remote, so β = 3k up to the jump of 0.06, which is half a per cent away.
    [Test]
    public void DoesNotStepAcrossAJumpOfASystem()
    {
        const string Model = "let k = 1\nlet A, B ~ Normal(0, 1)\nlet drop = if k > 1.005 then 0.06 else 0";

        var result = Analyse<SensitivityResult>(Model, "sensitivity(series [3 * k - drop - A; 8 - B], to = [k])");

        Assert.That(result.DBeta!["k"], Is.EqualTo(3).Within(0.1).Percent);
    }

    [Test]
    public void MatchesTheClosedFormForLogNormals()
    {
        var result = Analyse<SensitivityResult>(LogNormalCable, "sensitivity(g, to = [a; load])");

        Assert.That(result.DBeta!.Values, Is.EqualTo(new[] { 1 / (50 * LogSd), -1 / (1200 * LogSd) }).Within(1e-7).Percent);
        Assert.That(result.Elasticity!["a"], Is.EqualTo(1 / (LogSd * LogNormalBeta(50))).Within(1e-9));
        Assert.That(result.OmissionFactor!["Y"], Is.EqualTo(LogSd / Math.Sqrt(Math.Log(1.01))).Within(1e-7));
    }

    // β = 15/√(9 + 16 − 24ρ), in kN.
    [Test]
    public void CarriesUnitsAndCorrelations()
    {
        const string Model = "let rho = 0\nlet R ~ Normal(20<kN>, 3<kN>)\nlet S ~ Normal(5000<N>, 4000<N>)\ncorr(R, S) = rho";
        var result = Analyse<SensitivityResult>(Model, "sensitivity(R - S, to = rho)");

        Assert.That(result.DBeta!["rho"], Is.EqualTo(1.44).Within(1e-9));
        Assert.That(result.DBetaDMean!.Values, Is.EqualTo(new[] { 0.2, -0.0002 }).Within(1e-7).Percent);
        Assert.That(result.DBetaDSd!["R"], Is.EqualTo(-0.36).Within(1e-9));
        Assert.That(result.DBetaDSd.UnitOf("R"), Is.EqualTo("1/kN"));
    }

    // The moments' formula never evaluates g; the constants' binds the script again, Nataf's correlation included.
    [TestCase("Y * 60 - Q - D")]
    [TestCase("max(Y * 60 - Q - D, 230 - D)")]
    public void TheTwoWaysAgree(string g)
    {
        const string Model = """
            let m = 1200
            let s = 240
            let Y ~ Weibull(mean = 38, cov = 15%)
            let Q ~ Gumbel(mean = m, sd = s)
            let D ~ LogNormal(mean = 200, cov = 10%)
            corr(Q, D) = 0.4
            corr(Y, Q) = -0.3
            """;
        var result = Analyse<SensitivityResult>(Model, $"sensitivity({g}, to = [m; s], method = form)");

        Assert.That(new[] { result.DBetaDMean!["Q"], result.DBetaDSd!["Q"] }, Is.EqualTo(result.DBeta!.Values).Within(1e-4).Percent);
    }

    [TestCase("let a = 1e-12", "3 + a - x", 1)]
    [TestCase("let a = 1e6", "3 + sin(a - 1e6) - x", 1)]
    [TestCase("let a = 0", "3 + sqrt(a)^2 - x", 1)]
    [TestCase("let a = 3", "max(a - x, 4 - y)", 0.6)]
    [TestCase("let a = 3", "if x > a then -1 else 1", 1)]
    public void FindsItsOwnStep(string constant, string g, double slope) => Assert.That(
        Analyse<SensitivityResult>($"{constant}\n{Plane}", $"sensitivity({g}, to = a, method = form)").DBeta!["a"],
        Is.EqualTo(slope).Within(1e-6));

    // Φ(β) = Φ(a)², so φ(β)·dβ/da = 2Φ(a)·φ(a).
    [Test]
    public void DifferentiatesASystem()
    {
        var result = Analyse<SensitivityResult>("let a = 3\n" + Plane, "sensitivity(series [a - x; a - y], to = a)");

        Assert.That(result.DBeta!["a"], Is.EqualTo(2 * Phi(3) * Math.Exp((Math.Pow(result.Beta!.Value, 2) - 9) / 2)).Within(0.1).Percent);
        Assert.That(result.DBetaDMean!["x"], Is.EqualTo(-result.DBeta["a"] / 2).Within(0.1).Percent);
    }

    // The design point is the corner x = −1.5, y = a − 4 of a step, so β = √(1.5² + (a − 4)²).
    [Test]
    public void StaysOnItsStepOfAStaircase()
    {
        var result = Analyse<SensitivityResult>("let a = 5\n" + Plane, "sensitivity(a + 2 * floor(x + 0.5) - y, to = a, method = form)");

        Assert.That(result.DBeta!["a"], Is.EqualTo(1 / double.Hypot(1.5, 1)).Within(0.1).Percent);
    }

    // To scale R by k is to scale its mean and its sd, so dβ/dk at k = 1 is mean·∂β/∂mean + sd·∂β/∂sd.
    [TestCase("2<kN> * k * R - max(Q, S)")]
    [TestCase("2.4<kN> * k * R * (if F > 0.1 then 1 else 0.8) - max(Q, S)")]
    public void MomentsUnderACopulaAgreeWithAConstantAtBranchesAndCorners(string g)
    {
        const string Model = """
            let k = 1
            let R ~ Gamma(mean = 100, sd = 11)
            let F ~ Uniform(0, 1)
            let Q ~ Gumbel(mean = 100<kN>, cov = 18%)
            let S ~ Gamma(mean = 100<kN>, cov = 17%)
            copula(R, Q) = Clayton(theta = 1)
            """;

        var result = Analyse<SensitivityResult>(Model, $"sensitivity({g}, to = [k], method = form)");

        var byMoments = (100 * result.DBetaDMean!["R"]) + (11 * result.DBetaDSd!["R"]);
        Assert.That(byMoments, Is.EqualTo(result.DBeta!["k"]).Within(0.1).Percent);
    }

    [Test]
    public void SaysWhichDerivativesDoNotExist()
    {
        var result = Analyse<SensitivityResult>(
            "let a = 9\nlet H ~ Normal(0, 3)\nlet T ~ Normal(H, 4)", "sensitivity(floor a - T, to = a)");

        Assert.That(result.DBetaDMean!.Values, Is.EqualTo(new[] { -0.2, double.NaN }).Within(1e-9));
        Assert.That(result.Warnings.Single().Message, Does.Contain("the moments of T or a"));
    }
}
