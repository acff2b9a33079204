using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Distributions;

public class CatalogueTests
{
    private static IEnumerable<string> Names() => Catalogue.BuiltIn.Names;

    private static IEnumerable<string> ByMoments() =>
        Names().Where(name => Family(name).ParameterSets.Any(set => set.Accepts(["mean", "sd"])));

    [TestCaseSource(nameof(Names))]
    public void EveryFamilyDescribesItselfAndConforms(string name)
    {
        var family = Family(name);
        Assert.That(family.Name, Is.EqualTo(name));
        Assert.That(new object?[] { family.CdfFormula, family.SciPy, family.Examples }, Has.All.Not.Empty);
        foreach (var distribution in family.Examples.Select(family.Create))
        {
            Assert.That((distribution.Name, distribution.IsDiscrete), Is.EqualTo((name, family.IsDiscrete)));
            Stated.AssertConforms(distribution);
        }
    }

    [TestCaseSource(nameof(ByMoments))]
    public void MomentsComeBackAsTheyWereGiven(string name)
    {
        foreach (var (mean, cov) in ((double[])[1e-19, 38, 1e12])
            .SelectMany(_ => (double[])[1e-6, 1e-3, 0.15, 1.2], (mean, cov) => (mean, cov)))
        {
            var d = Distribution.Create(
                name, [("mean", mean), ("cov", cov), .. name == "Beta" ? [("upper", 3 * mean)] : Array.Empty<(string, double)>()]);
            var changed = d.WithMoments(1.01 * mean, 0.9 * cov * mean);
            double[] ratios = [d.Mean, d.StandardDeviation / cov, changed.Mean / 1.01, changed.StandardDeviation / (0.9 * cov)];
            Assert.That(ratios, Has.All.EqualTo(mean).Within(1e-7).Percent, $"cov = {cov}");
            Assert.That(changed.Name, Is.EqualTo(name));
            Assert.That(d.Cdf(d.Quantile(0.2)), Is.EqualTo(0.2).Within(1e-8), $"cov = {cov}");
        }
    }

    [TestCaseSource(nameof(ByMoments))]
    public void NoScatterMakesAConstant(string name)
    {
        var d = Distribution.Create(name, ("mean", 0.25), ("cov", 0));
        Assert.That((d.IsConstant, d.Mean, d.StandardDeviation), Is.EqualTo((true, 0.25, 0.0)));
    }

    [TestCaseSource(nameof(Names))]
    public void TheMapAndItsDerivativesHoldFarIntoBothTails(string name)
    {
        foreach (var d in Family(name).Examples.Select(Family(name).Create).Where(d => !d.IsDiscrete))
        {
            foreach (var z in (double[])[-37, -20, -10, 10, 20, 37])
            {
                var x = d.FromNormal(z);
                var slope = d.NormalSlope(z, x);
                var curvature = d.NormalCurvature(z, x, slope);
                Assert.That(slope + curvature, Is.Not.NaN, $"z = {z}");
                if (!(slope > 1e9 * Special.Ulp(x) && slope < 1e150 && Math.Abs(x) > 1e-150))
                    continue;
                Assert.That(d.ToNormal(x), Is.EqualTo(z).Within(1e-8));
                Assert.That(slope, Is.EqualTo(Derivative.Of(d.FromNormal, z, 0.01, Special.Ulp(x))).Within(1e-3).Percent);
                Assert.That(
                    curvature,
                    Is.EqualTo(Derivative.Of(at => d.NormalSlope(at, d.FromNormal(at)), z, 0.01, 1e-12 * slope)).Within(1e-5 * slope));
            }
        }
    }

    [Test]
    public void TheCovOfAShiftedLogNormalIsThatOfTheVariableItself()
    {
        var d = Distribution.Create("LogNormal", ("median", 10), ("cov", 0.3), ("shift", 4));
        Assert.That(d.Quantile(0.5), Is.EqualTo(10).Within(1e-12));
        Assert.That(d.StandardDeviation / d.Mean, Is.EqualTo(0.3).Within(1e-12));
    }

    [Test]
    public void AFamilyWithoutMomentParametersChangesThemByAnAffineMap()
    {
        var changed = Distribution.Create("Rayleigh", ("scale", 2)).WithMoments(10, 3);
        Assert.That((changed.Mean, changed.StandardDeviation), Is.EqualTo((10.0, 3.0)).Within(1e-12));
        Stated.AssertConforms(changed);
        Assert.Throws<DistributionException>(() => Distribution.Create("StudentT", ("df", 2)).WithMoments(0, 1));
    }

    [TestCase("Normal(mean = 1, sd = -2)", "sd cannot be negative, but it is -2")]
    [TestCase("Normal(mean = 1, std = 2)", "Did you mean 'sd'?")]
    [TestCase("Gamma(shape = 2)", "also needs scale")]
    [TestCase("Gamma(shape = 2, mean = 3)", "Gamma(shape, scale), Gamma(mean, sd) or Gamma(mean, cov)")]
    [TestCase("Gumbel(location = infinity, scale = 1)", "must be a finite number")]
    [TestCase("LogNormal(mean = -3, cov = 10%)", "only values above 0")]
    [TestCase("Gamma(mean = 0, cov = 10%)", "only values above 0")]
    [TestCase("LogNormal(muLn = 2.1e5, sigmaLn = 0.1)", "mean of ln X")]
    [TestCase("Weibull(mean = 3, sd = 1, shift = 4)", "its shift of 4")]
    [TestCase("Beta(mean = 0.5, sd = 0.6)", "must be below 0.5")]
    [TestCase("Beta(mean = 33, sd = 2)", "Give lower and upper")]
    [TestCase("Uniform(3, 2)", "upper must be above lower")]
    [TestCase("Triangular(lower = 0, mode = 4, upper = 3)", "mode must be from lower to upper")]
    [TestCase("Binomial(n = 2.5, p = 0.1)", "whole number")]
    [TestCase("Bernoulli(p = 30)", "is a probability")]
    [TestCase("Discrete(values = [1; 2], probabilities = [0.5; 0.6])", "add up to 1.1")]
    [TestCase("Discrete(values = [1; 2; 3], probabilities = [0.5; 0.5])", "3 values but 2 probabilities")]
    [TestCase("Truncated(Uniform(0, 1), lower = 2)", "no probability")]
    [TestCase("Truncated(Poisson(mean = 2), lower = 0.2, upper = 0.8)", "no probability")]
    [TestCase("Maximum(Normal(0, 1), n = 0)", "above 0")]
    [TestCase("Mixture([Normal(0, 1); Normal(1, 1)], weights = [1.5; -0.5])", "cannot be negative")]
    public void WhatIsNoDistributionIsRefusedWithItsCause(string expression, string cause) =>
        Assert.That(Scripts.Error($"let X ~ {expression}").ToString(), Does.Contain(cause));

    // Forty doublings are the largest of 2⁴⁰, and a distribution mixed with itself or cut far outside its mass is unchanged.
    [Test]
    public void DeepNestingDoesNotDoubleTheWorkAtEachLevel()
    {
        var d = Distribution.Create("Gumbel", ("location", 0), ("scale", 1));
        for (var level = 1; level <= 40; level++)
        {
            var same = Distribution.Create("Gumbel", ("location", level * Math.Log(2)), ("scale", 1));
            d = Distribution.Mixture([Distribution.Truncated(Distribution.Maximum(d, 2), lower: -10), same], [0.5, 0.5]);
        }

        Assert.That(d.Isf(1e-6), Is.EqualTo(40 * Math.Log(2) - Math.Log(-Special.Log1p(-1e-6))).Within(1e-9));
        Assert.That(d.Resolved.To, Is.EqualTo(StandardNormal.Reach));
    }

    [Test]
    public void TheReferencePageIsCurrent() => Assert.That(
        File.ReadAllText(Path.Combine(Scripts.Root, "docs", "distribution-reference.md")).ReplaceLineEndings("\n"),
        Is.EqualTo(ReferencePage.Markdown()),
        "Run: reldsl distributions --markdown > docs/distribution-reference.md");

    private static DistributionFamily Family(string name) => Catalogue.BuiltIn.Find(name)!;
}
