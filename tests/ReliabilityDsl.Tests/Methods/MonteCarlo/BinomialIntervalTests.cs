using ReliabilityDsl.Methods.MonteCarlo;

namespace ReliabilityDsl.Tests.Methods.MonteCarlo;

internal sealed class BinomialIntervalTests
{
    // From SciPy's beta.ppf; for 1e15 trials, from gamma.ppf, the Poisson limit.
    [TestCase(0, 1, 0, 0.975)]
    [TestCase(1, 1, 0.025, 1)]
    [TestCase(0, 100000, 0, 3.68881141579e-05)]
    [TestCase(1, 10, 0.00252857854446, 0.445016117028)]
    [TestCase(5, 10, 0.187086028447, 0.812913971553)]
    [TestCase(9, 10, 0.554983882972, 0.997471421456)]
    [TestCase(3, 1000000, 6.18672550191e-07, 8.76724778807e-06)]
    [TestCase(40, 1000, 0.0287276252859, 0.0540726968194)]
    [TestCase(9999, 1000000, 0.00980491589617, 0.0101959301644)]
    [TestCase(10000, 1000000, 0.00980590624075, 0.0101969398135)]
    [TestCase(38484, 1000000, 0.0381078153746, 0.0388628608575)]
    [TestCase(999990, 1000000, 0.999981609721, 0.999995204601)]
    [TestCase(2, 1000000000000000, 2.42209278544e-16, 7.22468766772e-15)]
    [TestCase(20000, 1000000000000000, 1.97237676006e-11, 2.02791336279e-11)]
    public void EndsAreTheBetaQuantiles(long events, long trials, double low, double high)
    {
        var interval = BinomialInterval.Of(events, trials);
        Assert.That(interval.Low, Is.EqualTo(low).Within(1e-8 * low));
        Assert.That(interval.High, Is.EqualTo(high).Within(1e-8 * high));
    }
}
