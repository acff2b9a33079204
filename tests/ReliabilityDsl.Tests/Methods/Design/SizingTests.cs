using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.Design;

/// <summary>Every expected value is the root of a closed form for β.</summary>
internal sealed class SizingTests
{
    private const string Margin = "let R ~ Normal(10, 1)\nlet S ~ Normal(5, 1)";

    private static readonly double Area = 1200.0 / 38 * Math.Exp((3 * LogSd) + (LogSd * LogSd / 2));

    [TestCase("g, beta = 3", 1)]
    [TestCase("g, pf = Phi(-3)", 1)]
    [TestCase("g, beta = 3, method = sorm", 1)]
    [TestCase("g, beta = 3, lower = 52, upper = 58", 1)]
    [TestCase("Y * A - load * 1e9, beta = 3", 1e9)]
    [TestCase("Y * A - load * 1e-6, beta = 3", 1e-6)]
    public void SizesTheCable(string arguments, double scale) =>
        Assert.That(Analyse<DesignResult>(LogNormalCable, $"design({arguments}, vary = a)").Value,
            Is.EqualTo(Area * scale).Within(1e-7).Percent);

    [TestCase("let a = 2\n" + Margin, "R - S + a", 2, 2 * 1.4142135623731 - 5)]
    [TestCase("let a = 0\n" + Margin, "R - S + a * 1e-9", 5, 5e9 * (1.4142135623731 - 1))]
    [TestCase("let a = 10\n" + Margin, "R * a^2 - S", 2, 0.86602540378444)]
    [TestCase("let a = 1\n" + Margin, "R - S + max(a - 30, 0)", 5, 25 + (5 * 1.4142135623731))]
    [TestCase("let a = 0.1\n" + Margin + "\ncorr(R, S) = a", "R - S", 20, 0.96875)]
    [TestCase("let a = 0\nlet R ~ Normal(10, a)\nlet S ~ Normal(5, 1)", "R - S", 3, 4.0 / 3)]
    [TestCase("let a = 5\nlet R ~ Uniform(a, a + 1)", "R - 1", 0, 0.5)]
    public void NeedsNoBoundsOrGoodStart(string model, string g, int beta, double value) =>
        Assert.That(Analyse<DesignResult>(model, $"design({g}, vary = a, beta = {beta})").Value, Is.EqualTo(value).Within(1e-6).Percent);

    [TestCase("a * R - S, beta = 12", "highest β found is 10")]
    [TestCase("a * R - S, beta = 5, upper = 1", "highest β found is 3.536")]
    [TestCase("R - S, beta = 5", "every value")]
    [TestCase("floor a * R - S, beta = 5", "jumps from 3.536 to 6.708 at a = 2")]
    public void SaysWhenTheTargetIsUnreachable(string arguments, string reason)
    {
        var result = Analyse<DesignResult>("let a = 1\n" + Margin, $"design({arguments}, vary = a)");

        Assert.That((result.Converged, result.Value, result.Pf), Is.EqualTo((false, (double?)null, (double?)null)));
        Assert.That(result.Warnings[0].Message, Does.Contain("unreachable").And.Contain(reason));
    }

    [Test]
    public void DoesNotBlameTheTargetForTooFewSamples() => Assert.That(
        Analyse<DesignResult>("let a = 1\n" + Margin, "design(a * R - S, vary = a, beta = 6, method = mcs(samples = 1e4))").Codes(),
        Is.EqualTo(new[] { "design-no-answer" }));

    [Test]
    public void BracketsACount() => Assert.That(
        Analyse<DesignResult>("let a = 2\nlet R[1..a] ~ Normal(10, 1)", "design(sum R - 50, vary = a, beta = 3)").Warnings[0].Message,
        Does.Contain("between a = 5").And.Contain("and 6"));

    [Test]
    public void SizesASystem()
    {
        var result = Analyse<DesignResult>("let a = 1\n" + Plane, "design(series [a - x; a - y], vary = a, pf = 1e-3)");

        Assert.That(Phi(result.Value!.Value), Is.EqualTo(Math.Sqrt(1 - 1e-3)).Within(1e-6));
    }

    [TestCase("mcs(samples = 1e6)")]
    [TestCase("solve")]
    public void GivesAnIntervalWhenItSamples(string method)
    {
        var result = Analyse<DesignResult>(LogNormalCable, $"design(g, vary = a, beta = 3, method = {method})");
        var interval = result.ValueCi95!.Value;
        var width = interval.High - interval.Low;

        // dβ/da = 1/(a·sd of the logarithm), and a standard error in β is cov·Φ(−3)/φ(3).
        Assert.That(width, Is.EqualTo(2 * 1.96 * ((SamplingResult)result.At!).Cov * 0.30459 * Area * LogSd).Within(25).Percent);
        Assert.That(result.Value, Is.EqualTo(Area).Within(width));
    }

    [Test]
    public void AnswersInTheConstantsUnit()
    {
        var result = Analyse<DesignResult>(
            "let a = 1<cm^2>\nlet S ~ Normal(70<kN>, 10<kN>)", "design(a * 250<MPa> - S, vary = a, beta = 3)");

        Assert.That(result.Value, Is.EqualTo(4).Within(1e-9));
        Assert.That(result.Unit, Is.EqualTo("cm^2"));
    }

    [TestCase("")]
    [TestCase(", beta = 3, pf = 1e-3")]
    [TestCase(", beta = 3, lower = 60, upper = 50")]
    public void RefusesWrongOptions(string options) =>
        Assert.That(Scripts.Error($"{LogNormalCable}\ndesign(g, vary = a{options})").Code, Is.EqualTo("invalid-option"));
}
