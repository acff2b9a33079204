using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Model;

/// <summary>
/// Each conditional variable T is compared with the same one written out by hand from an independent variable. Both have one map from
/// standard normal space, so β must agree, and so must the very samples that fail.
/// </summary>
internal sealed class ConditionalLawTests
{
    private const string Normal = "Normal(0, 1)";
    private const string Uniform = "Uniform(0, 1)";
    private const string Exponential = "Exponential(rate = 1)";

    [TestCase("Normal(mean = H, cov = 10%)", Normal, "H + 0.1 * H * E")]
    [TestCase("LogNormal(muLn = 0.1 * H, sigmaLn = 0.2)", Normal, "exp(0.1 * H + 0.2 * E)")]
    [TestCase("LogNormal(mean = H, sd = 1)", Normal, "H * exp(sqrt(ln(1 + 1 / H^2)) * E - ln(1 + 1 / H^2) / 2)")]
    [TestCase("LogNormal(median = H, cov = 20%)", Normal, "H * exp(sqrt(ln 1.04) * E)")]
    [TestCase("Gumbel(location = H, scale = H / 10)", "Gumbel(location = 0, scale = 1)", "H + H / 10 * E")]
    [TestCase("Gumbel(mean = H, sd = 2)", "Gumbel(mean = 0, sd = 2)", "H + E")]
    [TestCase("Weibull(shape = H, scale = 2, shift = 1)", Exponential, "1 + 2 * E^(1 / H)")]
    [TestCase("Gamma(mean = H, cov = 30%)", "Gamma(mean = 1, cov = 30%)", "H * E")]
    [TestCase("Uniform(H, 2 * H)", Uniform, "H + H * E")]
    [TestCase("Exponential(mean = H, shift = 1)", Exponential, "1 + (H - 1) * E")]
    [TestCase("Frechet(shape = H, scale = 2)", "Gumbel(location = 0, scale = 1)", "2 * exp(E / H)")]
    [TestCase("Frechet(shape = H, scale = H / 2)", "Gumbel(location = 0, scale = 1)", "H / 2 * exp(E / H)")]
    [TestCase("Beta(alpha = H, beta = 1)", Uniform, "E^(1 / H)")]
    [TestCase("GeneralizedPareto(location = H, scale = 2, xi = 1 / H)", Exponential, "H + 2 * H * (exp(E / H) - 1)")]
    [TestCase("Truncated(Exponential(rate = 1), lower = H)", Exponential, "H + E")]
    [TestCase("Minimum(Exponential(rate = 1), n = 1 / H)", Exponential, "H * E")]
    [TestCase("if H > 5 then Normal(1, 2) else Normal(H, 1)", Normal, "if H > 5 then 1 + 2 * E else H + E")]
    [TestCase("Custom(cdf = fun t -> 1 - exp(-t / H), lower = 0)", Exponential, "H * E")]
    [TestCase("Custom(sf = fun t -> exp(H - t), lower = H)", Exponential, "H + E")]
    [TestCase("Custom(cdf = (fun t -> Phi(t - H)), sf = (fun t -> Phi(H - t)))", Normal, "H + E")]
    [TestCase("Custom(cdf = fun t -> (t / H)^3, lower = 0, upper = H)", Uniform, "H * E^(1 / 3)")]
    [TestCase("Custom(quantile = fun p -> -H * ln(1 - p))", Exponential, "H * E")]
    [TestCase("Custom(pdf = fun t -> t^2, lower = 0, upper = H)", Uniform, "H * E^(1 / 3)")]
    [TestCase("Custom(pdf = fun t -> exp(-(t - 3 * H)^2 / 2))", Normal, "3 * H + E")]
    [TestCase("Custom(pdf = fun t -> exp(-t / H), lower = 0)", Exponential, "H * E")]
    [TestCase("Custom(pdf = fun t -> exp(-abs(t - H)))", "Laplace(location = 0, scale = 1)", "H + E")]
    [TestCase("Custom(pdf = (fun t -> if t < H then 1 else 0), lower = 0, upper = 30)", Uniform, "H * E")]
    public void EqualsItsExplicitForm(string conditional, string independent, string explicitForm)
    {
        var (form, sampled) = Analyse($"let T ~ {conditional}");
        var (expectedForm, expectedSampled) = Analyse($"let E ~ {independent}\nlet T = {explicitForm}");
        Assert.Multiple(() =>
        {
            Assert.That(form.Beta, Is.Not.Null.And.EqualTo(expectedForm.Beta!.Value).Within(1e-6));
            Assert.That(sampled.Failures, Is.GreaterThan(0).And.EqualTo(expectedSampled.Failures));
        });

        static (AnalysisResult, McsResult) Analyse(string definition)
        {
            var run =
                Scripts.Run($"let H ~ LogNormal(mean = 4, cov = 15%)\n{definition}\nlet f = form(6.5 - 0.3 * T - H)\nlet m = mcs(5.2 - " +
                    "0.2 * T - H / 2 - sin(9 * T) * 3, samples = 5000)");
            return (run["f"], (McsResult)run["m"]);
        }
    }

    // Each probability is the density's integral over the region, by hand.
    [TestCase("H, T", "fun h t -> 35 - h - t", "[0; 0]", "[20; 15]", "H + T < 10", 17.0 / 63)]
    [TestCase("H, T", "fun h t -> exp(-h - 2 * t)", "[0; 0]", "[infinity; infinity]", "H < T", 1.0 / 3)]
    [TestCase("H, T", "fun h t -> sin(h + t)", "[0; 0]", "[pi / 2; pi / 2]", "H + T < pi / 2", 0.5)]
    [TestCase("H, T", "fun h t -> if t < h then 1 else 0", "[0; 0]", "[1; 1]", "T > 0.5", 0.25)]
    [TestCase("H, T", "fun h t -> exp(-((t - h) / 0.1)^2)", "[100; 0]", "[200; 1000]", "H < 125", 0.25)]
    [TestCase("A, B, C", "fun a b c -> a + b + c", "[0; 0; 0]", "[1; 1; 1]", "A + B + C < 1", 1.0 / 12)]
    [TestCase("A, B, C", "fun a b c -> exp(a * b * c) + exp(b * c * a)", "[-1; 0; 0]", "[1; 1; 1]", "B < C", 0.5)]
    [TestCase("A, B, C", "fun a b c -> if a + b + c < 1 then 1 else 0", "[0; 0; 0]", "[1; 1; 1]", "B > 0.5", 0.125)]
    public void JointDensityGivesItsProbability(string names, string pdf, string lower, string upper, string condition, double exact)
    {
        var run =
            Scripts.Run($"let {names} ~ Joint(pdf = {pdf}, lower = {lower}, upper = {upper})\nlet m = mcs({condition}, samples = 1e4)");
        Assert.That(run["m"].Pf, Is.EqualTo(exact).Within(4.5 * Math.Sqrt(exact * (1 - exact) / 1e4)));
    }

    [Test]
    public void JointVariablesReportTheirOwnMoments()
    {
        // E H = ∫∫ h(35 − h − t)/5250 = 170/21, and E T = 45/7.
        var run = Scripts.Run("let H, T ~ Joint(pdf = fun h t -> 35 - h - t, lower = [0; 0], upper = [20; 15])\nlet m = mean T");
        Assert.Multiple(() =>
        {
            Assert.That(run.Variables[0].Mean, Is.EqualTo(170.0 / 21).Within(1e-8));
            Assert.That(run.Variables[1].Mean, Is.EqualTo(45.0 / 7).Within(1e-5));
            Assert.That(run.Values["m"], Is.EqualTo(45.0 / 7).Within(1e-5));
            Assert.That(run.Variables[1].Given, Is.EqualTo(new[] { "H" }));
        });
    }

    [TestCase("Normal(0, H)")]
    [TestCase("Gamma(shape = H, scale = 1)")]
    [TestCase("Custom(cdf = fun t -> if H > 0 then t else t / 2, lower = 0, upper = 1)")]
    public void SamplesThatMakeNoDistributionAreUndefined(string conditional)
    {
        var result = Scripts.Run($"let H ~ Normal(1.5, 1)\nlet T ~ {conditional}\nlet m = mcs(T > 0.9, samples = 1000)")["m"];
        Assert.Multiple(() =>
        {
            Assert.That(result.Converged, Is.False);
            Assert.That(result.Warnings[0].Message, Does.Contain("conditional"));
        });
    }
}
