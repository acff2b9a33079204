using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Time;

internal sealed class LifetimeTests
{
    private const string Decaying = """
        let R ~ LogNormal(mean = 5, cov = 10%)
        let A ~ LogNormal(mean = 0.01, cov = 40%)
        let Q ~ Renewed(Gumbel(mean = 1.5, sd = 0.3), every = 1)
        let g t = R - A * t - Q t

        """;

    // The calibration benchmark runs these and the rest over many seeds.
    [TestCase("daily-loads")]
    [TestCase("two-renewals")]
    [TestCase("renewals-under-decay")]
    [TestCase("repairs")]
    [TestCase("wave-in-line")]
    [TestCase("either-sign")]
    [TestCase("coincidence")]
    [TestCase("smooth-field")]
    [TestCase("rough-field")]
    [TestCase("long-field")]
    [TestCase("measured-and-decaying")]
    public void AKnownProblemIsConfirmedAndRight(string name)
    {
        var (result, exact) = KnownProblem.Named(name).Run<SolveResult>("lifetime(g, until = life, cov = 5%)");
        AssertRight(result, exact);
    }

    // Each exact value is a closed form. In the last, the dip reaches into a second year about once in 250 times.
    [TestCase("Renewed(Poisson(mean = 2), every = 1)", "12 - 0.1 * t - Q t",
        "1 - (cdf(Poisson(mean = 2), 11) * cdf(Poisson(mean = 2), 10))^10")]
    [TestCase("Renewed(Mixture([0; Exponential(mean = 1)], weights = [0.9; 0.1]), every = 1)", "9 - Q t", "1 - (1 - 0.1 * exp(-9))^20")]
    [TestCase("Renewed(Exponential(mean = 1), rate = 0.3)", "4 + 0.1 * t - Q t", "1 - (1 - exp(-4)) * exp(-3 * exp(-4) * (1 - exp(-2)))")]
    [TestCase("Pulses(Exponential(mean = 1), rate = 0.3, duration = 2)", "9 - 0.1 * t - Q t",
        "1 - exp(-0.3 * (12 * exp(-7) - 10 * exp(-8.8)))")]
    [TestCase("Renewed(Normal(0, 1), every = 1)", "(if abs(X + 3) < 0.002 then 2 else 6) - Q t",
        "(Phi(-2.998) - Phi(-3.002)) * (1 - Phi(2)^20) + 20 * Phi(-6)")]
    [TestCase("Renewed(Normal(0, 1), every = 1)", "10 - 6 * exp(-((t - 10 - X) / 0.01)^2) - Q t", "1.004 * Phi(-4)")]
    public void TiesAtomsAndNarrowPlacesAreRight(string load, string g, string exact)
    {
        var run = Scripts.Run(
            $"let X ~ Normal(0, 1)\nlet Q ~ {load}\nlet r = lifetime((fun t -> {g}), until = 20, cov = 5%)\nlet exact = {exact}");
        AssertRight((SolveResult)run["r"], run.Values["exact"]);
    }

    // By SciPy: the product over the years, integrated over R and A.
    [Test]
    public void PointsAndSurvivalAreRight()
    {
        var run = Scripts.Run(Decaying + "let r = lifetime(g, until = 50, step = 1)\nlet s = lifetime(g, until = 50, survived = 40)");
        var points = ((SolveResult)run["r"]).Points;
        Assert.Multiple(() =>
        {
            Assert.That(points[0].Pf, Is.EqualTo(1.24432017e-06).Within(400 * points[0].Cov!.Value).Percent);
            Assert.That(points[49].Hazard, Is.EqualTo(1.843895e-05).Within(400 * points[49].HazardCov!.Value).Percent);
            Assert.That(points.Select(point => point.HazardCov), Has.All.LessThan(0.03));
            AssertRight((SolveResult)run["s"], 0.000137526033);
        });
    }

    [TestCase("g")]
    [TestCase("(fun t -> R - A * t - abs(3 * Q t - 4.5))")]
    public void NeitherTheStepNorTheThreadsChangeTheAnswer(string g)
    {
        double? Pf(double step, int threads) => Scripts.Run(
            FormattableString.Invariant($"{Decaying}let r = lifetime({g}, until = 10, step = {step}, cov = 10%)"),
            new RunOptions { Threads = threads })["r"].Pf;
        Assert.That(Pf(0.37, 1), Is.EqualTo(Pf(10, 3)).And.GreaterThan(0));
    }

    // In year T the threshold falls to 5 − T/50, so the yearly β is 3.3 in year 85, and drops past 3.29 at its end.
    [Test]
    public void DesignFindsTheAgeOfAYearlyBeta()
    {
        var run = Scripts.Run("""
            let Q ~ Renewed(Normal(0, 1), every = 1<yr>)
            let g t = 5 - t / 50<yr> - Q t
            let T = 70<yr>
            let r = design(g, vary = T, beta = 3.29, method = lifetime(survived = T - 1<yr>, until = T))
            """);
        Assert.That(((DesignResult)run["r"]).Value, Is.InRange(84.8, 85.0));
    }

    [Test]
    public void FailureThatIsImpossibleIsProvedSo()
    {
        var result =
            (SolveResult)Scripts.Run("let Q ~ Renewed(Uniform(0, 1), every = 1)\nlet r = lifetime((fun t -> 2 - Q t), until = 9)")["r"];
        Assert.That((result.Pf, result.Exhaustive, result.Verdict), Is.EqualTo((0.0, true, Verdict.Confirmed)));
    }

    [TestCase("let X ~ Normal(5, 1)", "sqrt(X - 0.05 * t) + 1", "undefined")]
    [TestCase("let S ~ Field(Normal(0, 1), correlation = \"matern32\", length = 0.001)", "6 - S t", "only an upper bound")]
    public void WhatCannotBeTrustedSaysWhy(string declaration, string g, string reason)
    {
        var result = Scripts.Run($"{declaration}\nlet r = lifetime((fun t -> {g}), until = 50, cov = 10%)")["r"];
        Assert.That(
            (result.IsTrustworthy, result.Warnings[0].Message.Contains(reason, StringComparison.Ordinal)), Is.EqualTo((false, true)));
    }

    [TestCase("lifetime(g 1, until = 5)", "takes a function of time")]
    [TestCase("lifetime(g, until = 0)", "above 0")]
    [TestCase("lifetime(g, until = 5, step = 1e-6)", "at most 20,000 points")]
    [TestCase("lifetime(g, until = 5, survived = 5)", "below `until`")]
    [TestCase("lifetime(g |> given [Q 1 < 2], until = 5)", "more than one position")]
    [TestCase("lifetime((fun t -> 5 - Q(2 * t)), until = 5)", "at the time itself")]
    [TestCase("lifetime((fun t -> 5 - integrate(Q, 0, t)), until = 5)", "cannot be integrated")]
    [TestCase("sensitivity(g, method = lifetime(until = 5))", "`design` and `sweep`")]
    public void WhatHasNoMeaningIsRefused(string call, string message) =>
        Assert.That(Scripts.Error(Decaying + call).Message, Does.Contain(message));

    private static void AssertRight(SolveResult result, double exact)
    {
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Confirmed), result.Summary);
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4, 4));
        Assert.That(result.Beta, Is.EqualTo(-StandardNormal.Quantile(result.Pf!.Value)));
    }
}
