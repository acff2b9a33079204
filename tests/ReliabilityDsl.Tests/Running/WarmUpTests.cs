using ReliabilityDsl.Running;

namespace ReliabilityDsl.Tests.Running;

internal sealed class WarmUpTests
{
    // An exception on its thread would end the process, and a method that gave up early would warm little.
    [Test]
    public void TheRehearsalGoesThroughBothMethods()
    {
        var (sampled, firstOrder) = WarmUp.Rehearse();
        Assert.That(new[] { sampled.Converged, firstOrder.Converged }, Is.All.True);
    }
}
