using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.External;

public class ExpensiveSolveTests : Workbench
{
    // Φ(−√5).
    private const double Exact = 0.01267365934;

    [Test]
    public void SolveTakesKrigingAndSaysWhatItsVerdictRestsOn()
    {
        var result = (SolveResult)Run(Model(Difference, "solve(g, samples = 80, cov = 3%)")).Results[0];
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Confirmed));
        Assert.That(result.Ci95!.Value.Low, Is.LessThan(Exact));
        Assert.That(result.Ci95.Value.High, Is.GreaterThan(Exact));
        Assert.That(result.Evidence.Select(evidence => evidence.Method), Is.EqualTo(new[] { "kriging", "form" }));
        Assert.That(result.Summary, Does.Contain("fresh ones just inside and outside"));
        Assert.That(Started, Has.Length.EqualTo(result.Evaluations).And.Length.AtMost(80));
    }

    [Test]
    public void SolveKeepsWithinACapThatIsTooSmallAndConfirmsNothing([Values(1, 9, 12, 28)] int samples)
    {
        var run = Run(Model(Difference, $"solve(g, samples = {samples}, cov = 5%)"));
        Assert.That((((SolveResult)run.Results[0]).Verdict, run.ExitCode), Is.EqualTo((Verdict.Unconfirmed, 1)));
        Assert.That(Started, Has.Length.AtMost(samples));
    }
}
