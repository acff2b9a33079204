using ReliabilityDsl.Execution;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

/// <summary>FORM and SORM warn when they are far off, alone and in a system, and keep quiet when they are close.</summary>
internal sealed class ApproximationWarningTests
{
    private const string Exponentials = "let X[1..6] ~ Gamma(mean = 1, cov = 100%)\nlet z ~ Normal(0, 1)";
    private const string Cubes = "let R ~ Normal(4, 1)\nlet S[1..60] ~ Normal(0, 1)";

    // The sum of six exponentials exceeds 20 with probability e⁻²⁰·Σ 20ᵏ/k! over k ≤ 5. The cubes' pf is by convolution.
    [TestCase(Exponentials, "form(20 - sum X)", 7.191e-5)]
    [TestCase(Exponentials, "form(series [20 - sum X; 6 - z])", 7.191e-5)]
    [TestCase(Exponentials + "\nlet N ~ Binomial(n = 1, p = 0.5)", "form(20 + 100 * N - sum X)", 3.595e-5)]
    [TestCase(Cubes, "sorm(R - 0.01 * sum (abs(S)^3))", 1.773e-3)]
    public void SaysWhichWayPfIsOffAndHowFar(string model, string call, double exact)
    {
        var result = Analyse<FormResult>(model, call);

        Assert.That(result.Warnings.Single(warning => warning.Code == "strongly-curved").Message, Does.Contain("times higher"));
        Assert.That(result.Sampled!.Value.Pf, Is.EqualTo(exact).Within(35).Percent);
    }

    // pf = 2.958e-5 by quadrature, nearly all of it in a band beside the pole.
    [Test]
    public void DoesNotPassOverAPoleInSilence()
    {
        var result = Analyse<FormResult>("let P ~ Gumbel(mean = 400, cov = 20%)\nlet M ~ Normal(200, 30)", "form(M - 2 / (1 - P / 900))");
        var unproved = Form.Run(result.Problem!, new SearchSettings { ProofWork = 0 }, new RunContext());

        Assert.That(result.Codes(), Does.Contain("thin-failure-region"));
        Assert.That(unproved.Codes(), Does.Contain("strongly-curved"));
    }

    [Test]
    public void SormDropsTheWarningWhenItCorrectsPf()
    {
        const string G = "3 - x + 1.5 * y^2";

        Assert.That(Analyse<FormResult>(Plane, $"form({G})").Codes(), Does.Contain("strongly-curved"));
        Assert.That(Analyse<FormResult>(Plane, $"sorm({G})").Codes(), Does.Not.Contain("strongly-curved"));
    }

    // The second point adds Φ(−4)/Φ(−3) = 2% to pf, but it is all that gives y a partial factor.
    [Test]
    public void MentionsAMinorDesignPointOnlyWhereThePointItselfIsUsed()
    {
        Assert.That(Analyse<FormResult>(Plane, "form(min(3 - x, 4 - y))").Warnings, Is.Empty);
        Assert.That(Analyse<FormResult>(Plane, "factors(min(3 - x, 4 - y))").Codes(), Does.Contain("several-design-points"));
    }

    [TestCase("(x - 3) * (x - 3.05)", "thin-failure-region")]
    [TestCase("9 - x^2", "several-design-points")]
    [TestCase("max(3 - x, 2 - z)", "design-point-corner")]
    [TestCase("2.3 - sqrt(2 + x)", "form-undefined")]
    public void PassesOnTheWarningOfAModeThatMatters(string mode, string code)
    {
        const string Model = Plane + "\nlet z ~ Normal(0, 1)";

        Assert.That(Analyse<FormResult>(Model, $"form({mode})").Codes(), Does.Contain(code));
        Assert.That(Analyse<FormResult>(Model, $"form(series [{mode}; 6 - y])").Codes(), Does.Contain(code));
    }

    [Test]
    public void KeepsQuietAboutARemoteMode() =>
        Assert.That(Analyse<FormResult>(Plane, "form(series [(x - 6) * (x - 6.05); 3 - y])").Warnings, Is.Empty);

    [Test]
    public void FindsTheNearestPointOfAMode()
    {
        const string Model = "let a = 3\nlet A, B, C ~ Normal(0, 1)\nlet g = series [min(a - A, a + 1 - B); 6 - C]";

        Assert.That(Analyse<FormResult>(Model, "form g").Beta, Is.EqualTo(3).Within(1e-5));
        Assert.That(Analyse<DesignResult>(Model, "design(g, vary = a, beta = 3.8)").Value, Is.EqualTo(3.8).Within(1e-4));
    }

    [TestCase("form", 0.1)]
    [TestCase("form", 0.7)]
    [TestCase("sorm", 0.1)]
    public void SolvesAConditionOnAMassAtZero(string method, double present)
    {
        var model = FormattableString.Invariant(
            $"let S ~ Mixture([Normal(0, 0); Gamma(mean = 1, cov = 50%)], weights = [1 - {present}; {present}])\nlet R ~ Normal(5, 1)");

        var result = Analyse<FormResult>(model, $"{method}(S > 0 && R < 1)");

        Assert.That(result.Pf, Is.EqualTo(present * Phi(-4)).Within(0.1).Percent);
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void IsNeverFarFromPlainSamplingInSilence([Range(1, 20)] int seed)
    {
        var problem = GeneratedProblem.FromSeed(seed);
        var interval = ((SamplingResult)problem.Run("let r = mcs(g, samples = 1e5)")["r"]).Ci95!.Value;

        var silent = problem.Run("form g\nsorm g").Results.Where(result => result.Warnings.Count == 0);

        Assert.That(silent.Select(result => result.Pf), Is.All.InRange(interval.Low / 3, interval.High * 3));
    }
}
