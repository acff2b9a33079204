using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Solve;

/// <summary><c>solve</c> on every problem of tests/KnownProblems, where each exact value has its source.</summary>
internal sealed class KnownProblemTests
{
    // `dotnet test` leaves these out. .ci/run asks for them: dotnet test --filter TestCategory=Large
    private const string LargeCategory = "Large";

    private static IEnumerable<KnownProblem> Quick =>
        KnownProblem.All.Where(problem => problem.Group is not ("large" or "evidence" or "lifetime"));

    private static IEnumerable<KnownProblem> Large => KnownProblem.All.Where(problem => problem.Group == "large");

    [TestCaseSource(nameof(Quick))]
    public void ConfirmsTheExactValue(KnownProblem problem) => Confirms(problem, "solve(g, cov = 5%, samples = 1.5e6)", 0.05);

    [TestCaseSource(nameof(Quick))]
    public void ConfirmsTheExactValueWhereNothingCanBeProved(KnownProblem problem)
    {
        var (result, exact) = WithoutProof.Solve(problem, cov: 0.05, samples: 1_500_000);
        Assert.That(result.ProvedBounds.High, Is.EqualTo(1));
        AssertConfirmed(result, exact, 0.05);
    }

    [TestCaseSource(nameof(Large))]
    [Category(LargeCategory)]
    [Explicit("Several seconds each.")]
    public void ConfirmsTheExactValueOfALargeProblem(KnownProblem problem) => Confirms(problem, "solve g", 0.01);

    [TestCase("four-branch", 4)]
    [TestCase("rp111", 4)]
    [TestCase("two-sided", 2)]
    [TestCase("outside-circle", 1)]
    [TestCase("petals", 24)]
    [TestCase("series-20", 20)]
    public void CountsTheRegions(string name, int regions) =>
        Assert.That(
            KnownProblem.Named(name).Run<SolveResult>("solve(g, cov = 5%, samples = 1e6)").Result.Regions, Has.Count.EqualTo(regions));

    private static void Confirms(KnownProblem problem, string call, double cov)
    {
        var (result, exact) = problem.Run<SolveResult>(call);
        AssertConfirmed(result, exact, cov);

        // The references have seven digits.
        Assert.That(exact, Is.InRange(result.ProvedBounds.Low * (1 - 1e-6), result.ProvedBounds.High * (1 + 1e-6)));
        Assert.That(result.Exhaustive || result.Problem!.Dimension > 6, result.Summary);
    }

    private static void AssertConfirmed(SolveResult result, double exact, double cov)
    {
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Confirmed), result.Summary);
        Assert.That(result.Cov, Is.LessThanOrEqualTo(cov));
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5), result.Summary);
    }
}
