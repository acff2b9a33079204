using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Tests.Distributions;

public class DiscreteTests
{
    private const string Die = "Discrete(values = [1..6], probabilities = [for i in 1..6 -> 1/6])";
    private const string Damage = "Discrete(values = [0; 1; 2], probabilities = [0.9; 0.09; 0.01])";
    private const string Snow = "Mixture([Normal(0, 0); Exponential(mean = 2)], weights = [0.7; 0.3])";

    // Each against the sum or the formula beside it.
    [TestCase("cdf(Poisson(mean = 2), 1.5)", "3 * exp(-2)")]
    [TestCase("sf(Poisson(mean = 2), 40)", "sum [for k in 41..80 -> exp(-2) * 2^k / gamma(k + 1)]")]
    [TestCase("sf(Poisson(mean = 1e-12), 0)", "1e-12")]
    [TestCase("pdf(Poisson(mean = 1e10), 1e10)", "1 / sqrt(2e10 * pi)")]
    [TestCase("pdf(Binomial(n = 12, p = 0.3), 2)", "66 * 0.3^2 * 0.7^10")]
    [TestCase("sf(Binomial(n = 50, p = 0.1), 48)", "50 * 0.1^49 * 0.9 + 0.1^50")]
    [TestCase("sf(Binomial(n = 1000, p = 1e-18), 0)", "1e-15")]
    [TestCase($"pdf(Maximum({Die}, n = 2), 4)", "7 / 36")]
    [TestCase($"mean(Minimum({Die}, n = 2))", "91 / 36")]
    [TestCase($"mean(Truncated({Die}, lower = 2, upper = 4.5))", "3")]
    [TestCase("mean(Truncated(Poisson(mean = 2), lower = 1))", "2 / (1 - exp(-2))")]
    [TestCase("pdf(Truncated(Poisson(mean = 1), lower = 300, upper = 301), 301)", "1 / 302")]
    [TestCase($"sd({Snow})", "sqrt(0.3 * 8 - 0.6^2)")]
    [TestCase($"isf({Snow}, 0.003)", "2 * ln 100")]
    [TestCase($"cdf(Maximum({Snow}, n = 3), 0)", "0.7^3")]
    public void ProbabilitiesAndMomentsAreExact(string query, string formula) =>
        Assert.That(Scripts.Value($"({query}) / ({formula})"), Is.EqualTo(1).Within(1e-10));

    [TestCase(Damage, 0.9, 0)]
    [TestCase(Damage, 0.900001, 1)]
    [TestCase(Damage, 0.99, 1)]
    [TestCase(Die, 0.5, 3)]
    [TestCase("Bernoulli(p = 1e-6)", 0.999999, 0)]
    [TestCase("Binomial(n = 2, p = 0.5)", 0.25, 0)]
    [TestCase(Snow, 0.7, 0)]
    [TestCase("Mixture([Uniform(0, 1); Uniform(5, 6)], weights = [0.5; 0.5])", 0.5, 1)]
    public void AQuantileIsTheLeastValueThatReachesItsProbability(string expression, double p, double value) =>
        Assert.That(Stated.Of(expression).Quantile(p), Is.EqualTo(value).Within(1e-11));

    [TestCase($"Maximum({Damage}, n = 50)")]
    [TestCase("Minimum(Poisson(mean = 30), n = 1000)")]
    [TestCase("Truncated(Binomial(n = 40, p = 0.2), lower = 20.5, upper = 30.5)")]
    [TestCase($"Mixture([{Die}; Poisson(mean = 3)], weights = [0.4; 0.6])")]
    public void DerivedDistributionsStayDiscrete(string expression)
    {
        var d = Stated.Of(expression);
        Stated.AssertConforms(d);
        Assert.That(d.Atoms(1000)!.Sum(atom => atom.Probability), Is.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void AMixtureMayHoldAConstant()
    {
        var d = Stated.Of(Snow);
        Assert.That((d.IsDiscrete, d.HasAtoms, d.NormalSlope(0, 0)), Is.EqualTo((false, true, 0.0)));
        Stated.AssertConforms(d);
    }

    [Test]
    public void TooManyValuesAreNotListed() => Assert.That(Distribution.Create("Poisson", ("mean", 1e9)).Atoms(1000), Is.Null);
}
