using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Numerics;

internal sealed class StepSearchTests
{
    [Test]
    public void ASmoothFunctionTakesFourValues()
    {
        var calls = 0;
        Assert.That(Search(Counted, 1).Slope, Is.EqualTo(Math.E).Within(1e-11));
        Assert.That(calls, Is.EqualTo(4));

        double Counted(double x)
        {
            calls++;
            return Math.Exp(x);
        }
    }

    [Test]
    public void GrowsPastRounding() => Assert.That(
        Derivative.WithStepSearch(Math.Exp, 1e-17, scale: 1e-17, noise: 0, tolerance: 3e-5).Slope, Is.EqualTo(1).Within(1e-8));

    [Test]
    public void IsOneSidedAtTheEdgeOfTheDomain([Values(-1, 1)] int side) =>
        Assert.That(Search(x => side * x < 0 ? double.NaN : Math.Exp(x), 0).Slope, Is.EqualTo(1).Within(1e-8));

    [Test]
    public void DoesNotConvergeAtAJump() => Assert.That(Search(Math.Floor, 2).HasConverged, Is.False);

    [Test]
    public void StepsInsideANearbyJump() => Assert.That(Search(x => Math.Floor(x) + x, 2.0001).Slope, Is.EqualTo(1).Within(1e-8));

    private static (double Slope, bool HasConverged) Search(Func<double, double> f, double x) =>
        Derivative.WithStepSearch(f, x, scale: 1, noise: 1e-9, tolerance: 1e-4);
}
