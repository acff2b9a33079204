using ReliabilityDsl.Distributions;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests;

/// <summary>The four-variable cable with no script. FORM and SORM are OpenTURNS 1.20's; the true pf is by quadrature.</summary>
internal sealed class ReliabilityModelTests
{
    private const double TruePf = 0.0384838;

    [Test]
    public void DelegateGivesTheScriptsAnswers()
    {
        var model = Cable();
        var (sampled, solved) = (model.MonteCarlo(Margin, 100_000), model.Solve(Margin, cov: 0.02));
        Assert.Multiple(() =>
        {
            Assert.That(model.Form(Margin).Beta, Is.EqualTo(1.892553233).Within(1e-7));
            Assert.That(((SormResult)model.Analyse("sorm", Margin)).Tvedt, Is.EqualTo(0.03911472).Within(1e-6));
            Assert.That(sampled.Pf, Is.EqualTo(TruePf).Within(4.5 * sampled.Cov!.Value * TruePf));
            Assert.That(solved.Pf, Is.EqualTo(TruePf).Within(4.5 * solved.Cov!.Value * TruePf));
        });
    }

    [Test]
    public void MistakesAreArgumentExceptions() => Assert.Multiple(() =>
    {
        Assert.That(() => Cable().Correlate(1, 2, 0.999), Throws.ArgumentException.With.Message.Contains("can only be"));
        Assert.That(() => Cable().Analyse("sweep", Margin), Throws.ArgumentException.With.Message.Contains("form"));
        Assert.That(() => Cable().MonteCarlo(Margin, -1), Throws.ArgumentException.With.Message.Contains("samples"));
        Assert.That(() => Cable().Analyse("form", Margin, new Dictionary<string, object> { ["cov"] = 1 }), Throws.ArgumentException);
    });

    [Test]
    public void WhatTheDelegateThrowsReachesTheCaller() =>
        Assert.That(() => Cable().MonteCarlo(_ => throw new TimeoutException()), Throws.TypeOf<TimeoutException>());

    private static double Margin(double[] x) => (x[0] * x[1]) - x[2] - x[3];

    private static ReliabilityModel Cable()
    {
        var model = new ReliabilityModel();
        model.Add("Y", Distribution.Create("Weibull", ("mean", 38), ("cov", 0.15)));
        model.Add("A", Distribution.Create("Normal", ("mean", 60), ("cov", 0.1)));
        var live = model.Add("Q", Distribution.Create("Gumbel", ("mean", 1200), ("cov", 0.2)));
        model.Correlate(live, model.Add("D", Distribution.Create("Normal", ("mean", 200), ("cov", 0.1))), 0.2);
        return model;
    }
}
