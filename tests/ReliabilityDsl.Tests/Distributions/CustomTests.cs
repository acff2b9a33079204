using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Tests.Distributions;

/// <summary>Beside the cases of <see cref="ReferenceTests"/>: formulas that lose a tail, and formulas that are no distribution.</summary>
public class CustomTests
{
    // The built-in families stand in as the reference: ReferenceTests holds them to mpmath.
    [TestCase("cdf = (fun x -> 1 - exp(-x / 2)), lower = 0", "Exponential(mean = 2)")]
    [TestCase("cdf = fun x -> exp(-exp(-(x - 1200) / 180))", "Gumbel(location = 1200, scale = 180)")]
    [TestCase("cdf = fun x -> 0.5 * (1 + erf((x - 3e-19) / 1e-20 / sqrt 2))", "Normal(3e-19, 1e-20)")]
    [TestCase("cdf = fun x -> exp(x) / (1 + exp(x))", "Logistic(location = 0, scale = 1)")]
    [TestCase("cdf = fun x -> 0.5 + atan(x) / pi", "StudentT(df = 1)")]
    [TestCase("cdf = fun x -> if x < 0 then 0 elif x < 3 then 1 - (1 - x / 3)^2 else 1", "Triangular(lower = 0, mode = 0, upper = 3)")]
    [TestCase("sf = (fun x -> exp(-(x / 40)^7.9)), lower = 0", "Weibull(shape = 7.9, scale = 40)")]
    [TestCase("sf = (fun x -> (1 + x / 4)^-4), lower = 0", "GeneralizedPareto(location = 0, scale = 1, xi = 0.25)")]
    [TestCase("quantile = fun p -> -2 * ln(1 - p)", "Exponential(mean = 2)")]
    [TestCase("quantile = fun p -> tan(pi * (p - 0.5))", "StudentT(df = 1)")]
    [TestCase("quantile = fun p -> 3 + 2 * p", "Uniform(3, 5)")]
    [TestCase("pdf = fun x -> if x > 0 then x^3 * exp(-x) else 0", "Gamma(shape = 4, scale = 1)")]
    public void AFormulaThatLosesATailIsStillRightWhereItDoesNotWarn(string formula, string builtIn)
    {
        var (custom, exact) = (Stated.Of($"Custom({formula})"), Stated.Of(builtIn));
        using var all = Assert.EnterMultipleScope();
        for (var z = -9.03; z < 9.1; z += 0.5)
        {
            var (x, expected) = (custom.FromNormal(z), exact.FromNormal(z));
            var slope = exact.NormalSlope(z, expected);
            var tolerance = custom.CautionAt("X", z) is not null ? double.MaxValue : Math.Abs(z) < 5 ? 1e-8 : 1e-4;
            Assert.That(x, Is.EqualTo(expected).Within(tolerance * slope + 1e-14 * Math.Abs(exact.FromNormal(0))), $"x at {z}");
            if (Math.Abs(z) < 6.5)
                Assert.That(custom.NormalSlope(z, x), Is.EqualTo(slope).Within(0.01).Percent, $"x′ at {z}");
        }

        foreach (var (found, known) in new[] { (custom.Mean, exact.Mean), (custom.StandardDeviation, exact.StandardDeviation) })
            Assert.That(OrZero(found), Is.EqualTo(OrZero(known)).Within(1e-7 * exact.NormalSlope(0, exact.FromNormal(0))));
        Stated.AssertConforms(custom);

        static double OrZero(double moment) => double.IsFinite(moment) ? moment : 0;
    }

    [Test]
    public void AnAnalysisThatReachesAnUnresolvedTailOffersSf()
    {
        var warned = Scripts.Run(
            "let X ~ Custom(cdf = (fun x -> 1 - exp(-x)), lower = 0)\nlet near = form(20 - X)\nlet far = form(45 - X)");
        Assert.That(warned["near"].Pf, Is.EqualTo(Math.Exp(-20)).Within(1e-3).Percent);
        Assert.That(warned["near"].Warnings, Is.Empty);
        Assert.That(warned["far"].Warnings.Single(warning => warning.Code == "unresolved-tail").Message, Does.Contain("sf ="));

        var resolved = Scripts.Run("let X ~ Custom(sf = (fun x -> exp(-x)), lower = 0)\nlet far = form(45 - X)")["far"];
        Assert.That(resolved.Pf, Is.EqualTo(Math.Exp(-45)).Within(1e-3).Percent);
        Assert.That(resolved.Warnings, Is.Empty);
    }

    [TestCase("pdf = fun x -> x * exp(-x)", "cannot be negative")]
    [TestCase("pdf = (fun x -> sin x), lower = 0, upper = 3.2", "cannot be negative")]
    [TestCase("pdf = fun x -> 1", "infinite")]
    [TestCase("pdf = fun x -> exp(-x)", "infinite")]
    [TestCase("pdf = (fun x -> 1 / x), lower = 1", "infinite")]
    [TestCase("pdf = (fun x -> 1 / (x * ln x)), lower = 2", "cannot be found")]
    [TestCase("pdf = fun x -> (1 + x^4)^-0.25", "infinite")]
    [TestCase("pdf = (fun x -> 1 / x), lower = 0, upper = 1", "infinite")]
    [TestCase("pdf = (fun x -> 1 / (2 - x)), lower = 0, upper = 2", "infinite")]
    [TestCase("pdf = (fun x -> 1 / abs(x - 0.3)), lower = 0, upper = 1", "infinite")]
    [TestCase("pdf = (fun x -> sqrt(x - 5)), lower = 0, upper = 10", "undefined")]
    [TestCase("pdf = (fun x -> 0 * x), lower = 0, upper = 1", "is 0 wherever")]
    [TestCase("cdf = fun x -> 1 - exp(-x)", "from 0 to 1")]
    [TestCase("cdf = (fun x -> exp(-x)), lower = 0", "Is it the sf?")]
    [TestCase("cdf = (fun x -> x + 0.2 * sin(2 * pi * x)), lower = 0, upper = 1", "never falls")]
    [TestCase("cdf = fun x -> 0.9 * Phi x", "must be 1 at the upper end")]
    [TestCase("cdf = (fun x -> Phi x), lower = 0", "Truncated")]
    [TestCase("cdf = fun x -> 0.5 * Phi x + (if x < 1 then 0 else 0.5)", "jumps by 0.5 at 1")]
    [TestCase("cdf = (fun x -> Phi x), sf = (fun x -> Phi(-2 * x))", "add up to 1")]
    [TestCase("quantile = fun p -> -ln p", "never falls")]
    [TestCase("quantile = fun p -> sqrt(p - 0.5)", "undefined")]
    [TestCase("quantile = (fun p -> 10 * p), upper = 5", "outside lower and upper")]
    public void WhatIsNoDistributionIsRefused(string formula, string cause) =>
        Assert.That(Scripts.Error($"let X ~ Custom({formula})").ToString(), Does.Contain(cause));

    // Closed forms: π⁴/15 is ∫ x³/(eˣ − 1), and Γ(5)·ζ(5) the same with x⁴.
    [TestCase("pdf = (fun x -> x^3 / (exp(x) - 1)), lower = 0", 24 * 1.03692775514337 * 15 / (Math.PI * Math.PI * Math.PI * Math.PI))]
    [TestCase("pdf = (fun x -> -ln x), lower = 0, upper = 1", 0.25)]
    [TestCase("pdf = (fun x -> 1 / sqrt(abs x)), lower = -1, upper = 4", 7.0 / 9)]
    [TestCase("pdf = (fun x -> sin(x)^2 * exp(-x)), lower = 0", 1.4)]
    [TestCase("pdf = (fun x -> floor x), lower = 0, upper = 4", 17.0 / 6)]
    [TestCase("pdf = (fun x -> exp(1e9 - x) * 1e-3), lower = 1e9", 1e9 + 1)]
    public void AnAwkwardDensityHasItsMean(string formula, double mean) =>
        Assert.That(Stated.Of($"Custom({formula})").Mean, Is.EqualTo(mean).Within(1e-7).Percent);

    [Test]
    public void NarrowMassIsFoundWithoutLandmarks([Values(-8765.4321, 2.1e11)] double mean, [Values] bool isThorough)
    {
        var sd = 1e-5 * Math.Abs(mean);
        var formulas = new CustomFormulas { Pdf = x => Math.Exp(-Math.Pow((x - mean) / sd, 2) / 2) };
        var d = isThorough ? Distribution.Custom(formulas) : Distribution.CustomUnchecked(formulas with { Landmarks = [mean] });
        Assert.That((d.FromNormal(-7) - mean) / sd, Is.EqualTo(-7).Within(1e-8));
    }

    [Test]
    public void MomentsThatDoNotExistAreNull()
    {
        var variables = Scripts.Run(
            "let A ~ Custom(pdf = fun x -> 1 / (1 + x^2))\nlet B ~ Custom(sf = (fun x -> x^-2), lower = 1)").Variables;
        Assert.That(variables.Select(variable => variable.Sd), Has.All.Null);
        Assert.That(variables[0].Mean, Is.Null);
        Assert.That(variables[1].Mean, Is.EqualTo(2).Within(1e-9));
    }
}
