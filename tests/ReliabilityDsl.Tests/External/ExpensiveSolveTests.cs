using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.External;

public class ExpensiveSolveTests : Workbench
{
    // Φ(−√5).
    private const double Exact = 0.01267365934;

    [Test]
    public void Solve_takes_kriging_and_says_what_its_verdict_rests_on()
    {
        var result = (SolveResult)Run(Model(Difference, "solve(g, samples = 80, cov = 3%)")).Results[0];
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Confirmed));
        Assert.That(Exact, Is.InRange(result.Ci95!.Value.Low, result.Ci95.Value.High));
        Assert.That(result.Evidence.Select(evidence => evidence.Method), Is.EqualTo(new[] { "kriging", "form" }));
        Assert.That(result.Summary, Does.Contain("fresh ones just inside and outside"));
        Assert.That(Started, Has.Length.EqualTo(result.Evaluations).And.Length.AtMost(80));
    }

    [Test]
    public void Solve_keeps_within_a_cap_that_is_too_small_and_confirms_nothing([Values(1, 9, 12, 28)] int samples)
    {
        var run = Run(Model(Difference, $"solve(g, samples = {samples}, cov = 5%)"));
        Assert.That((((SolveResult)run.Results[0]).Verdict, run.ExitCode), Is.EqualTo((Verdict.Unconfirmed, 1)));
        Assert.That(Started, Has.Length.AtMost(samples));
    }
}
