using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Numerics;

public class NumericsTests
{
    // Taylor series, and mpmath for the last.
    [TestCase(1e-17, 1e-17, 1e-17)]
    [TestCase(-1e-9, -1.0000000005e-9, -0.9999999995e-9)]
    [TestCase(0.07, 0.067658648473814805, 0.072508181254216479)]
    public void Log1pAndExpm1KeepTheirDigits(double x, double log1p, double expm1)
    {
        Assert.That(Special.Log1p(x), Is.EqualTo(log1p).Within(4).Ulps);
        Assert.That(Special.Expm1(x), Is.EqualTo(expm1).Within(4).Ulps);
    }

    // ln Φ(−z) = −z²/2 − ln(z√(2π)) + ln(1 − 1/z² + 3/z⁴ − 15/z⁶ + 105/z⁸ − …).
    [Test]
    public void TheNormalTailFollowsItsSeriesAndInverts([Values(29, 31, 37, 50, 1e4)] double z)
    {
        var s = 1 / (z * z);
        var expected = -z * z / 2 - Math.Log(z * Math.Sqrt(2 * Math.PI)) + Math.Log(1 - s * (1 - 3 * s * (1 - 5 * s * (1 - 7 * s))));
        Assert.That(StandardNormal.LogCdf(-z), Is.EqualTo(expected).Within(1e-12).Percent);
        Assert.That(StandardNormal.QuantileOfLog(expected), Is.EqualTo(-z).Within(1e-11).Percent);
    }

    [Test]
    public void ARootIsFoundAtAnyScale([Values(1e-250, 3e-19, 0.7, 1e12, 1e250)] double root)
    {
        Assert.That(Roots.Find(x => Math.Log(x / root), 0, 1e300), Is.EqualTo(root).Within(4).Ulps);
        Assert.That(Roots.OfRising(x => Math.Atan(x / root - 1), -5, 1), Is.EqualTo(root).Within(4).Ulps);
        Assert.That(Roots.Find(x => x < root ? -1 : 1, -1e300, 1e300), Is.EqualTo(root).Within(1).Ulps);
    }

    [Test]
    public void NoSignChangeIsNoRoot()
    {
        Assert.That(Roots.Find(x => x * x + 1, -1, 2), Is.NaN);
        Assert.That(Roots.OfRising(x => -Math.Exp(-x) - 1, 0, 1), Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void QuadratureCopesWithKinksJumpsAndSingularEnds()
    {
        Assert.That(Quadrature.Integrate(x => Math.Abs(x - 0.999), 0, 1), Is.EqualTo((0.999 * 0.999 + 1e-6) / 2).Within(1e-11));
        Assert.That(Quadrature.Integrate(x => x < 0.001 ? 0 : 1, 0, 1), Is.EqualTo(0.999).Within(1e-10));
        Assert.That(Quadrature.Integrate(x => 1 / Math.Sqrt(x), 0, 1), Is.EqualTo(2).Within(1e-10));
    }

    // E Z⁴ = 3, and ∫ x⁴ over [0, 2] = 6.4.
    [Test]
    public void GaussRulesAreExactForPolynomials([Values(3, 8, 65, 200)] int points)
    {
        var hermite = GaussRule.Hermite(points);
        Assert.That(hermite.Weights.Sum(), Is.EqualTo(1).Within(1e-13));
        Assert.That(hermite.Nodes.Zip(hermite.Weights, (z, w) => w * Math.Pow(z, 4)).Sum(), Is.EqualTo(3).Within(1e-12));
        Assert.That(GaussRule.Legendre(points).Integrate(x => Math.Pow(x, 4), 0, 2), Is.EqualTo(6.4).Within(1e-12));
    }
}
