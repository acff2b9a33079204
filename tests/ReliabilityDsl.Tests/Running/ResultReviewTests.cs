namespace ReliabilityDsl.Tests.Running;

internal sealed class ResultReviewTests
{
    [Test]
    public void FormIsNotComparedWithASimulationUnderOtherCorrelations()
    {
        var run = Scripts.Run("let A, B ~ Normal(0, 1)\nlet g = 3 - A - B\nlet f = form g\ncorr(A, B) = 0.9\nmcs(g, samples = 1e5)");
        Assert.That(run["f"].Warnings, Is.Empty);
    }
}
