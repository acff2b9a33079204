using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;
using ReliabilityDsl.Tests.Distributions;

namespace ReliabilityDsl.Tests.Methods.Proof;

/// <summary>The proved bounds and the exhaustive search of <c>solve</c>, on problems with closed forms.</summary>
public class ExhaustiveTests
{
    // A slab and a plane in different variables fail independently. No slope leads to the slab.
    private const string HiddenSlab =
        """
        let X[1..12] ~ Normal(0, 1)
        let g = 5.5 - sum [for i in 2..12 -> X[i]] / sqrt 11 - 1e6 * max(0, 1e-4 - abs(X[1] + 3))
        let exact = Phi(-5.5) + (Phi(-3 + 0.945e-4) - Phi(-3 - 0.945e-4))
        """;

    private static IEnumerable<TestCaseData> Problems =>
    [
        Case("a hidden slab among twelve variables", HiddenSlab),
        Case("a plane in 300 variables", "let X[1..300] ~ Normal(0, 1)\nlet g = 5 * sqrt 300 - sum X\nlet exact = Phi(-5)"),
        Case("far beyond the first cube", "let X, Y ~ Normal(0, 1)\nlet g = 20 - 0.6 * X - 0.8 * Y\nlet exact = Phi(-20)"),
        Case("correlated, with units", """
            let R ~ LogNormal(median = 300<kN>, sigmaLn = 0.1)
            let S ~ LogNormal(median = 0.1<MN>, sigmaLn = 0.2)
            corr(R, S, kind = "normal") = 0.25
            let g = R - S
            let exact = Phi(-ln 3 / 0.2)
            """),
        Case("a mass at zero", """
            let S ~ Mixture([Normal(0, 0); Gamma(mean = 1, cov = 50%)], weights = [0.9; 0.1])
            let R ~ Normal(5, 1)
            let g = S * (R - 1)
            let exact = 0.1 * Phi(-4)
            """),
        Case("a tie of a discrete variable", "let N ~ Binomial(n = 4, p = 0.01)\nlet g = 3 - N\nlet exact = 0.01^4"),
        Case("a pole", "let X ~ Normal(0, 1)\nlet g = 1000 - 1 / (4 - X)\nlet exact = Phi(-3.999) - Phi(-4)"),
        Case("a guarded root", """
            let X, Y ~ Normal(0, 1)
            let g = if X + Y > 0 then 2.5 - sqrt(X + Y) else 1
            let exact = Phi(-6.25 / sqrt 2)
            """),
        Case("a custom tail", "let X ~ Custom(sf = fun x -> exp(-x), lower = 0)\nlet g = 15 - X\nlet exact = exp(-15)"),
        Case("a count with a random mean", """
            let M ~ Exponential(mean = 1)
            let N ~ Poisson(mean = M)
            let g = 19.5 - N
            let exact = 0.5^20 // N is geometric
            """),
        Case("a trial with a random probability", """
            let P ~ Uniform(0, 2e-6)
            let B ~ Bernoulli(p = P)
            let g = 0.5 - B
            let exact = 1e-6
            """),
        Case("a random shape", """
            let A ~ Uniform(2, 3)
            let X ~ Beta(alpha = A, beta = 1)
            let g = X - 0.01
            let exact = (0.01^2 - 0.01^3) / ln 100 // the mean of 0.01^A
            """),
        Copula("Clayton(theta = 2)", "(2 * 1e-5^(-2) - 1)^(-1 / 2)"),
        Copula("GumbelCopula(theta = 3)", "1e-5^(2^(1 / 3))"),
        Copula("Frank(theta = -1)", "ln(1 + (exp 1e-5 - 1)^2 / (exp 1 - 1))"),
    ];

    [TestCaseSource(nameof(Problems))]
    public void IsExhaustiveAndHoldsTheExactValue(string script)
    {
        var (result, exact) = new KnownProblem("", "", script).Run<SolveResult>("solve(g, cov = 2%)");
        Assert.That(result is { Exhaustive: true, Verdict: Verdict.Confirmed }, result.Summary);
        Assert.That(exact, Is.InRange(result.ProvedBounds.Low, result.ProvedBounds.High));
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5));
    }

    [Test]
    public void SaysHowMuchItCouldHaveMissedWhereItIsNotExhaustive()
    {
        var (result, _) = KnownProblem.Named("large-sum").Run<SolveResult>("solve(g, cov = 10%)");
        Assert.That(result.Exhaustive, Is.False);
        Assert.That(result.Summary, Does.Contain("a missed region could add at most"));
    }

    [Test]
    public void ItsEvidenceHasRegionsAsImportanceSamplingDoes() => Assert.That(
        Scripts.Value("(solve(5 - X)).evidence[1].regions[1].distance", "let X ~ Normal(0, 1)\n"), Is.EqualTo(5).Within(1e-5));

    [Test]
    public void GivesOneAnswerOnAnyNumberOfThreads()
    {
        var script = $"{HiddenSlab}\nlet r = solve(g, cov = 5%)";
        var one = Scripts.Run(script, new RunOptions { Threads = 1 }).ToJson();
        Assert.That(Scripts.Run(script, new RunOptions { Threads = 3 }).ToJson(), Is.EqualTo(one));
    }

    [Test]
    public void ProvesNothingOfADelegate()
    {
        var model = new ReliabilityModel();
        model.Add("X", Stated.Of("Normal(0, 1)"));
        var result = model.Solve(x => 5 - x[0], cov: 0.1);
        Assert.That((result.ProvedBounds, result.Exhaustive), Is.EqualTo((new Interval(0, 1), false)));
    }

    private static TestCaseData Case(string name, string script) => new TestCaseData(script).SetArgDisplayNames(name);

    // Both below p is the copula at (p, p).
    private static TestCaseData Copula(string copula, string exact) =>
        Case(copula, $"let U, V ~ Uniform(0, 1)\ncopula(U, V) = {copula}\nlet g = max(U, V) - 1e-5\nlet exact = {exact}");
}
