using ReliabilityDsl.Cli;

namespace ReliabilityDsl.Tests.Cli;

internal sealed class WarmUpTests
{
    // An exception on its thread would end the process, and a stage that gave up early would warm little.
    [Test]
    public void EachRehearsalGoesThrough()
    {
        Assert.That(WarmUp.RehearseReading().Diagnostics, Is.Empty);
        Assert.That(new[] { WarmUp.RehearseFirstOrder().Converged, WarmUp.RehearseSampling().Converged }, Is.All.True);
    }
}
