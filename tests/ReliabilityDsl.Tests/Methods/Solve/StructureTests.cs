using MathNet.Numerics.Distributions;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Solve;

/// <summary>Problems that are sampled by what their graphs show: series of planes, time histories, products and large systems.</summary>
internal sealed class StructureTests
{
    // The exact values of these histories are from NumPy: the density of x, carried from step to step by Gauss's rule.
    private static string History(string next) => $"""
        let Z[1..200] ~ Normal(0, 1)
        let step state z =
            let (x, top) = state
            let next = {next}
            (next, max(top, abs next))
        let (x, top) = fold step (0, 0) Z

        """;

    [Test]
    public void ALinearHistoryIsSampledWithinItsHalfSpacesOnAnyNumberOfThreads()
    {
        var script = History("0.9 * x + z") + "let r = solve(14 - top)";
        var result = Solve(script, new RunOptions { Threads = 1 });
        AssertConfirmed(result, 1.598743e-7);
        Assert.That(result.Exhaustive && result.Summary.Contains("union of 400 half-spaces", StringComparison.Ordinal), result.Summary);
        Assert.That(Solve(script, new RunOptions { Threads = 3 }).Pf, Is.EqualTo(result.Pf));
    }

    [TestCase("0.9 * x - 0.0005 * x^3 + z", "12", 3.865036e-7)]
    [TestCase("max(-9, min(9, 0.9 * x)) + z", "12.5", 1.039994e-6)]
    public void ANonlinearHistoryIsSampledFromTheDesignPointsOfAllItsSteps(string next, string limit, double exact)
    {
        var result = (ImportanceResult)Scripts.Run($"{History(next)}let r = importance({limit} - top, cov = 3%, samples = 1e5)")["r"];
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5));
    }

    // Given the common part √0.3·W of the strengths the modes are independent, and the last one fails apart from all the others.
    [Test]
    public void HalfSpacesMayBeCorrelatedDiscreteAndInUnits()
    {
        var result = Solve("""
            let R[1..40] ~ Normal(mean = 55<kN>, sd = 10<kN>)
            corr(R) = 0.3
            let B ~ Bernoulli(p = 4e-7)
            let r = solve(min R < 0<kN> || B > 0.5)
            """);

        var ofStrengths = MathNet.Numerics.Integrate.OnClosedInterval(
            w => Normal.PDF(0, 1, w) * (1 - Math.Pow(Normal.CDF(0, 1, (5.5 + (Math.Sqrt(0.3) * w)) / Math.Sqrt(0.7)), 40)), -9, 3, 1e-12);
        AssertConfirmed(result, ofStrengths + 4e-7);
        Assert.That(result.Exhaustive);
    }

    [Test]
    public void PlanesDoNotHideAnUndefinedPart()
    {
        var result = Solve("let X[1..30] ~ Normal(0, 1)\nlet r = solve(min(5.5 - max X, 1 + sqrt(X[1] + 4.5)), cov = 10%, samples = 3e5)");
        Assert.That(result.Pf, Is.Null, result.Summary);
    }

    [Test]
    public void HalfSpacesServeEvidenceAndSweeps()
    {
        var run = Scripts.Run("""
            let X[1..40] ~ Normal(0, 1)
            let S ~ Normal(0, 1)
            let c = 6
            let r = solve(c + S - max X |> given [observed([1], Normal(S, 1))], cov = 3%)
            let s = sweep(c - max X, vary = c, over = [5.5; 7], method = solve(cov = 3%))
            """);

        // S is then normal with mean 0.5 and variance 0.5.
        var exact = MathNet.Numerics.Integrate.OnClosedInterval(
            s => Normal.PDF(0.5, Math.Sqrt(0.5), s) * (1 - Math.Pow(Normal.CDF(0, 1, 6 + s), 40)), -6, 3, 1e-12);
        AssertConfirmed((SolveResult)run["r"], exact);
        AssertConfirmed((SolveResult)((SweepResult)run["s"]).Points[1].Result, 40 * Normal.CDF(0, 1, -7));
    }

    // The sum is normal given the Y, and pf is a quadrature over their χ² (SciPy).
    [Test]
    public void ASumOfProductsIsShiftedGivenHalfItsFactors()
    {
        var (result, exact) = KnownProblem.Named("products-200").Run<ImportanceResult>("importance(g, cov = 2%, samples = 2e5)");
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5));
        Assert.That(result.Cov, Is.LessThanOrEqualTo(0.02));
    }

    [TestCase("2.6 - X[6*i + j]", 1)]
    [TestCase("2.6^2 - X[6*i + j]^2", 2)]
    public void ChainsInParallelAreConfirmed(string link, int sides)
    {
        var result = Solve($"""
            let X[1..30] ~ Normal(0, 1)
            let r = solve(parallel [for i in 0..4 -> series [for j in 1..6 -> {link}]], cov = 2%, samples = 1.5e6)
            """);

        AssertConfirmed(result, Math.Pow(1 - Math.Pow(1 - (sides * Normal.CDF(0, 1, -2.6)), 6), 5));
        Assert.That(result.Cov, Is.LessThanOrEqualTo(0.02));
    }

    // The exact value is SciPy's, as for the known problem.
    [Test]
    public void GroupsThatMoveByThemselvesLeaveSubsetSimulationUnbiased()
    {
        var (result, exact) = KnownProblem.Named("parallel-5").Run<SubsetResult>("subset(g, cov = 2%)");
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5));
    }

    [Test]
    public void APlainRunThatIsTakenUpAgainIsThatOfMcs()
    {
        var run = Scripts.Run("""
            let X[1..30] ~ Normal(0, 1)
            let g = 60 - sum (X^2)
            let plain = mcs(g, cov = 3%)
            let r = solve(g, cov = 3%)
            """);

        var (plain, solved) = ((McsResult)run["plain"], (SolveResult)run["r"]);
        Assert.That(solved.Pf, Is.EqualTo(plain.Pf));
        Assert.That(solved.History, Is.EqualTo(plain.History));
    }

    private static SolveResult Solve(string script, RunOptions? options = null) => (SolveResult)Scripts.Run(script, options)["r"];

    private static void AssertConfirmed(SolveResult result, double exact)
    {
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Confirmed), result.Summary);
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5), result.Summary);
    }
}
