namespace ReliabilityDsl.Tests.Running;

internal sealed class ResultReviewTests
{
    [Test]
    public void SolveDoesNotConfirmAnExtrapolatedTail()
    {
        var run =
            Scripts.Run("let Q ~ Custom(quantile = fun p -> -ln(1 - p))\nlet N ~ Normal(0, 1)\nlet r = solve(45 - Q + 0.1 * N, cov = 10%)");
        Assert.Multiple(() =>
        {
            Assert.That(run["r"].Warnings.Select(warning => warning.Code), Does.Contain("unresolved-tail"));
            Assert.That(run.ExitCode, Is.EqualTo(1));
        });
    }

    [Test]
    public void FormIsNotComparedWithASimulationUnderOtherCorrelations()
    {
        var run = Scripts.Run("let A, B ~ Normal(0, 1)\nlet g = 3 - A - B\nlet f = form g\ncorr(A, B) = 0.9\nmcs(g, samples = 1e5)");
        Assert.That(run["f"].Warnings, Is.Empty);
    }
}
