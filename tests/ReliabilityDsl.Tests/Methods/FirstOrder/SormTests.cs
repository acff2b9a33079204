using MathNet.Numerics;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

internal sealed class SormTests
{
    [Test]
    public void SolvesTheCableAsOpenTurnsDoes()
    {
        var result = Analyse<SormResult>(Cable, "sorm g");

        Assert.That(new[] { result.Breitung, result.Hohenbichler, result.Tvedt },
            Is.EqualTo(new[] { 0.03748298, 0.03995827, 0.03911472 }).Within(1e-7));
        Assert.That(result.Pf, Is.EqualTo(result.Tvedt));
        Assert.That(Phi(-result.Beta!.Value), Is.EqualTo(result.Pf).Within(1e-14));
    }

    [Test]
    public void FindsTheCurvaturesOfAParaboloid()
    {
        var result = Analyse<SormResult>(
            "let X[1..5] ~ Normal(0, 1)", "sorm(3 - 0.6 * X[1] - 0.8 * X[2] + 0.1 * X[3]^2 + 0.1 * X[4] * X[5])");

        Assert.That(result.Curvatures, Is.EqualTo(new[] { -0.1, 0, 0.1, 0.2 }).Within(1e-9));
        Assert.That(result.Breitung, Is.EqualTo(Phi(-3) / Math.Sqrt(0.7 * 1.3 * 1.6)).Within(1e-12));
    }

    [Test]
    public void GivesTheComplementForTheOppositeSign() => Assert.That(
        Analyse<SormResult>(Plane, "sorm(y - 3 - 0.1 * x^2)").Pf,
            Is.EqualTo(1 - Analyse<SormResult>(Plane, "sorm(3 - y + 0.1 * x^2)").Pf).Within(1e-14));

    [Test]
    public void FallsBackWhereTvedtDoesNotHold()
    {
        var result = Analyse<SormResult>(Plane, "sorm(3 - y - 0.13 * x^2)");

        Assert.That((result.Tvedt, result.Pf), Is.EqualTo(((double?)null, result.Hohenbichler)));
        Assert.That(result.Codes(), Does.Contain("sorm-formula"));
    }

    [TestCase(Plane, "9 - x^2 - y^2", "sorm-formula")]
    [TestCase(Plane, "max(3 - x, 2 - y)", "sorm-no-curvature")]
    [TestCase("let X[1..100] ~ Normal(0, 1)", "0.1 * sum [for i in [2..100] -> X[i]^2] - 4.5 - X[1]", "sorm-formula")]
    public void WithholdsANumberThatWouldBeWrong(string model, string g, string code)
    {
        var result = Analyse<SormResult>(model, $"sorm({g})");

        Assert.That((result.Converged, result.Pf), Is.EqualTo((false, (double?)null)));
        Assert.That(result.Codes(), Does.Contain(code));
    }

    // The modes share no variable, so they fail independently.
    [Test]
    public void CorrectsEachModeOfASystem()
    {
        const string Model = "let X[1..4] ~ Normal(0, 1)\nlet mode a b = 3 - a + 0.1 * b^2";
        var one = Analyse<SormResult>(Model, "sorm(mode X[1] X[2])").Pf!.Value;

        Assert.That(Analyse<SormResult>(Model, "sorm(series [mode X[1] X[2]; mode X[3] X[4]])").Pf,
            Is.EqualTo(one * (2 - one)).Within(0.1).Percent);
    }

    [TestCase(3, 0.5)]
    [TestCase(0.5, -1)]
    [TestCase(6, -0.15)]
    public void ExactProbabilityMatchesQuadrature(double beta, double curvature)
    {
        var integral =
            Integrate.GaussLegendre(v => Math.Exp(-v * v / 2) * Phi(-beta - (curvature * v * v / 2)), -20, 20, 512) / Constants.Sqrt2Pi;

        Assert.That(new Paraboloid(beta, [curvature]).Exact() * Phi(-beta), Is.EqualTo(integral).Within(1e-3).Percent);
    }
}
