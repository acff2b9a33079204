using ReliabilityDsl.Cli;

namespace ReliabilityDsl.Tests.Cli;

internal sealed class WarmUpTests
{
    // An exception on its thread would end the process, and a stage that gave up early would warm little.
    [Test]
    public void EachRehearsalGoesThrough() =>
        Assert.That(new[] { WarmUp.RehearseFirstOrder().Converged, WarmUp.RehearseSampling().Converged }, Is.All.True);

    [TestCase("missing.rel")]
    [TestCase("nul\0.rel")]
    [TestCase("-")]
    public void AScriptThatCannotBeLookedIntoIsTakenToSample(string path) => Assert.That(WarmUp.MaySample([path]), Is.True);
}
