using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Data;

public class BayesTests
{
    private const string Cores = "let x = [31.2; 35.8; 33.1; 29.4; 36.9]\n";

    // Student's t from mpmath, the normal from SciPy; the others are closed forms in Σx, Σx² and the range.
    [TestCase("LogNormal", "quantile(d, 5%)", 26.614446266236209, 1e-12)]
    [TestCase("LogNormal, cov = 10%", "quantile(d, 5%)", 27.70698230390257, 1e-12)]
    [TestCase("Normal, cov = 10%", "quantile(d, 5%)", 27.2834536148, 1e-11)]
    [TestCase("Normal", "sd d", 4.82916141789, 1e-11)]
    [TestCase("Normal", "mean(Maximum(d, n = 2))", 35.4842005353, 1e-10)]
    [TestCase("Exponential", "sf(d, 1e4)", 1.17470994113e-9, 1e-10)]
    [TestCase("Exponential", "mean d", 41.6, 1e-10)]
    [TestCase("Rayleigh", "sf(d, 500)", 4.9461226787e-9, 1e-10)]
    [TestCase("Exponential, shift = \"estimate\"", "cdf(d, 20)", 0.00121446038201, 1e-5)]
    [TestCase("Uniform", "cdf(d, 31)", 0.308888888889, 1e-5)]

    // SciPy's quad over the scale or shape, with the other parameter integrated in closed form.
    [TestCase("Gumbel", "isf(d, 1e-10)", 2442.75987222, 1e-10)]
    [TestCase("Gumbel", "isf(Maximum(d, n = 50), 1e-3)", 129.934663063, 1e-10)]
    [TestCase("Weibull, censored = [37; 37]", "cdf(d, 1e-8)", 3.27806442528e-8, 1e-10)]
    [TestCase("Gamma", "cdf(d, 1e-6)", 8.52614603235e-8, 1e-8)]

    // SciPy's densities on a grid of 721 × 10,001 scales and locations.
    [TestCase("Logistic", "cdf(d, 0)", 0.00055929180204, 1e-10)]
    [TestCase("Laplace", "cdf(d, 0)", 0.00157438868641, 1e-5)]
    [TestCase("Normal, censored = [36; 38]", "cdf(d, 0)", 0.000748917337445, 1e-10)]
    [TestCase("GEV, xi = -0.2", "sf(d, 50)", 0.00542586756576, 1e-10)]
    public void ThePredictiveDistributionIsRight(string family, string query, double expected, double tolerance) =>
        Assert.That(Scripts.Value(query, Fitted(family)) / expected, Is.EqualTo(1).Within(tolerance));

    // NumPy on a grid over ξ and the distance of the support's end from the data.
    [Test]
    public void AllThreeParametersOfAGevAreCarried() => Assert.That(
        Scripts.Value("sf(fit(GEV, [23.6; 26.7; 16.3; 22.6; 21.2; 20.5], method = \"bayes\"), 1e9)") / 2.1325450768e-11,
        Is.EqualTo(1).Within(1e-5));

    // Student's form is exact, and a censored value far below the data changes nothing but the way to it.
    [Test]
    public void ALongRecordIsCondensedWithoutLoss()
    {
        const string Data = "let x = [for i in 1..3000 -> 30 + 3 * sin(i) + cos(i * i)]\n";
        var ratio = Scripts.Value(
            "sf(fit(Normal, x, method = \"bayes\", censored = [-1e3]), 44) / sf(fit(Normal, x, method = \"bayes\"), 44)", Data);
        Assert.That(ratio, Is.EqualTo(1).Within(1e-7));
    }

    // SciPy's dblquad of Φ² over σ and μ. Independent values would give 0.0013. Two more values give Student's t with 6 degrees.
    [TestCase("let A, B ~ d\nlet r = mcs(A < 25 && B < 25, samples = 2e5)", 0.0061844)]
    [TestCase("let M ~ Maximum(d, n = 2)\nlet r = mcs(M < 25, samples = 2e5)", 0.0061844)]
    [TestCase("let Q ~ Renewed(d, every = 1)\nlet r = mcs(Q 0 < 25 && Q 1 < 25, samples = 2e5)", 0.0061844)]
    [TestCase("let A ~ d\nlet r = solve(A - 25 |> given [observed([30; 31], d)], cov = 3%)", 0.0260803)]
    public void WhatIsMadeFromOneFitSharesItsParameters(string script, double pf)
    {
        var result = (SamplingResult)Scripts.Run(Fitted("Normal") + script)["r"];
        Assert.That(result.Pf / pf, Is.EqualTo(1).Within(4 * result.Cov!.Value));
    }

    [Test]
    public void TheHiddenVariablesAreReportedAsOneImportance()
    {
        var run = Scripts.Run(Fitted("Gumbel") + "let V ~ Maximum(d, n = 50)\nlet r = form(130 - V)");
        var form = (FormResult)run["r"];
        Assert.That(form.Importance!.Keys, Is.EqualTo(new[] { "statistical uncertainty of d", "V" }));
        Assert.That(form.Pf, Is.EqualTo(1e-3).Within(20).Percent);
        Assert.That(run.Variables.Select(variable => variable.Name), Is.EqualTo(new[] { "V" }));
    }

    [Test]
    public void NothingGivesAMomentThatDoesNotExist()
    {
        var run = Scripts.Run(Fitted("LogNormal") +
            "let X ~ d\nlet a = fosm(X - 20)\nlet b = factors(X - 20)\nlet c = simulate(X, samples = 2000)\n" +
            "let e = factors(X - 20, characteristic = [(X, 5%)])");
        using (Assert.EnterMultipleScope())
        {
            Assert.That(run.Variables[0].Mean ?? run.Variables[0].Sd, Is.Null);
            Assert.That(run["a"].Converged, Is.False);
            Assert.That(((FactorsResult)run["b"]).PartialFactor!["X"], Is.NaN);
            Assert.That(((SimulationResult)run["c"]).Quantities[0].Mean, Is.Null);
            Assert.That(((FactorsResult)run["e"]).PartialFactor!["X"], Is.EqualTo(26.614446 / 20).Within(1e-5));
        }
    }

    [TestCase("LogNormal", "print mean d", "does not exist")]
    [TestCase("Weibull", "print sd(Minimum(d, n = 5))", "does not exist")]
    [TestCase("Normal", "let X, Y ~ d\ncorr(X, Y) = 0.5", "uncertain parameters")]
    [TestCase("Normal", "let N ~ Uniform(1, 2)\nprint cdf(Maximum(d, n = N), 30)", "something else that is random")]
    [TestCase("StudentT", "", "not proper")]
    [TestCase("Weibull, shift = \"estimate\"", "", "not proper")]
    [TestCase("Triangular", "", "no prior")]
    [TestCase("Normal, cov = 10%, sd = 3", "", "no other parameter")]
    public void RefusalsNameTheirCause(string family, string script, string cause) =>
        Assert.That(Scripts.Error(Fitted(family) + script).Message, Does.Contain(cause));

    [TestCase("x", 27, true)]
    [TestCase("x", 32, false)]
    [TestCase("[for i in 1..40 -> 33 + 4 * sin(i)]", 27, false)]
    public void AShortOrdinaryFitPointsToIt(string data, double demand, bool points)
    {
        var run = Scripts.Run(FormattableString.Invariant($"{Cores}let R ~ fit(Normal, {data})\nlet r = solve(R - {demand}, cov = 10%)"));
        Assert.That(run["r"].Warnings.Any(warning => warning.Code == "short-record"), Is.EqualTo(points));
        Assert.That(run.ExitCode, Is.Zero);
    }

    private static string Fitted(string familyAndOptions)
    {
        var parts = familyAndOptions.Split(", ");
        return $"{Cores}let d = fit({string.Join(", ", [parts[0], "x", .. parts[1..]])}, method = \"bayes\")\n";
    }
}
