using ReliabilityDsl.Data;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Data;

internal sealed class CensoredAndShiftedFitTests
{
    // Synthetic.
    private const string Lives = "[12.1; 13.4; 14; 14.9; 15.3; 16.2; 16.8; 17.5; 18.1; 19; 20.4; 21.7; 23.5; 27.9]";
    private const string Survivors = "[13; 18.5; 22; 22; 25]";
    private const string Censored = ", censored = " + Survivors;
    private const string Shift = ", shift = \"estimate\"";

    // SciPy's logpdf and logsf, maximised by Nelder–Mead; standard errors from their Hessian by differences.
    // The Frechet likelihood is too flat for those in double precision, so its errors are from mpmath at 40 digits.
    [TestCase("Weibull", Censored, new[] { 4.29277, 21.5211 }, new[] { 0.8829, 1.344 }, -46.19183)]
    [TestCase("Normal", Censored, new[] { 19.5789, 4.94155 }, new[] { 1.211, 0.9581 }, -45.94219)]
    [TestCase("Gamma", Censored, new[] { 14.9972, 1.31351 }, new[] { 5.648, 0.5176 }, -45.23315)]
    [TestCase("Gumbel", Censored, new[] { 17.3167, 4.28473 }, new[] { 1.078, 0.9058 }, -44.86899)]
    [TestCase("Weibull", Censored + ", shape = 3", new[] { 21.5344 }, new[] { 1.918 }, -47.45644)]
    [TestCase("Weibull", Shift, new[] { 1.44885, 6.74493, 11.7750 }, new[] { 0.4705, 1.709, double.NaN }, -38.13659)]
    [TestCase("LogNormal", Shift, new[] { 2.12925, 0.450283, 8.62963 }, new[] { 0.6190, 0.2863, 4.612 }, -38.50438)]
    [TestCase("Frechet", Shift + Censored, new[] { 4.13275, 17.3802, -0.451923 }, new[] { 6.495, 27.17, 26.58 }, -44.65559)]
    [TestCase("Weibull", Shift + ", shape = 3", new[] { 12.3228, 7.13805 }, new[] { 2.213, 2.187 }, -39.53932)]
    public void AgreesWithSciPy(string family, string options, double[] values, double[] errors, double logLikelihood)
    {
        var fit = FitOf($"fit({family}, {Lives}{options})");
        var free = fit.Parameters.Where(parameter => !parameter.IsHeld).ToList();
        Assert.That(free.Select(parameter => parameter.Value), Is.EqualTo(values).Within(1e-2).Percent);
        Assert.That(free.Select(parameter => parameter.StandardError), Is.EqualTo(errors).Within(0.5).Percent);
        Assert.That(fit.LogLikelihood, Is.EqualTo(logLikelihood).Within(1e-5));
    }

    // The shift is the least value, and the rate is the failures over the time on test beyond it: 3/(0 + 1 + 3 + 4).
    [Test]
    public void AnExponentialHasItsClosedForm() =>
        Assert.That(
            FitOf($"fit(Exponential, [0; 1; 3], censored = 4{Shift})").Parameters.Select(parameter => parameter.Value),
            Is.EqualTo(new[] { 0.375, 0 }).Within(1e-7));

    // With the shape k held, scale = (Σ tᵏ/failures)^(1/k).
    [Test]
    public void OneFailureSettlesAScale() =>
        Assert.That(FitOf("fit(Weibull, [1], censored = [2; 2], shape = 2)").Parameters[1].Value, Is.EqualTo(3).Within(1e-7));

    // SciPy: the shape with the data's skewness, then the shift from their mean and sd.
    [TestCase("Weibull", 10.647322)]
    [TestCase("LogNormal", 1.987613)]
    [TestCase("Exponential", 13.596014)]
    [TestCase("Frechet", -52.477676, "[1; 2; 3; 4; 5; 6; 7; 8; 9; 10; 11; 24]")]
    public void MomentsGiveTheShift(string family, double shift, string data = Lives) =>
        Assert.That(FitOf($"fit({family}, {data}{Shift}, method = \"moments\")").Distribution.Lower, Is.EqualTo(shift).Within(1e-5));

    [Test]
    public void UnitsChangeNoNumber()
    {
        var plain = FitOf($"fit(LogNormal, {Lives}{Censored}{Shift})");
        var measured = FitOf($"fit(LogNormal, {Lives} * 1<yr>, censored = {Survivors} * 1<yr>{Shift})");
        Assert.That(
            measured.Parameters.Select(parameter => parameter.Value),
            Is.EqualTo(plain.Parameters.Select(parameter => parameter.Value)).Within(1e-3).Percent);
        Assert.That(measured.Aic, Is.EqualTo(plain.Aic).Within(1e-7));
        Assert.That(Scripts.Error($"let X ~ fit(Weibull, {Lives} * 1<yr>{Censored})").Message, Does.Contain("fitted together"));
    }

    [Test]
    public void ASweepOfTheSurvivorsFitsAgain()
    {
        var run = Scripts.Run("let c = 4\nlet X ~ fit(Exponential, [1; 3], censored = c)\nlet s = sweep(X - 1, vary = c, over = [4; 16])");
        var pfs = ((Results.SweepResult)run["s"]).Points.Select(point => point.Result.Pf);
        Assert.That(pfs, Is.EqualTo(new[] { 1 - Math.Exp(-2.0 / 8), 1 - Math.Exp(-2.0 / 20) }).Within(1e-6));
    }

    // Of 5, 3 and 1 at risk.
    [Test]
    public void KaplanMeierCountsThoseAtRisk() =>
        Assert.That(new Sample([1, 3, 5], censored: [2, 3]).KaplanMeier(), Is.EqualTo(new[] { 0.2, 1 - 0.8 * 2 / 3, 1 }).Within(1e-15));

    [Test]
    public void WhatNeedsCompleteDataIsWithheld()
    {
        var call = $"fit(Weibull, {Lives}{Censored})";
        var json = Tool.Pipe("let X ~ " + call, "-", "--json").Json.GetProperty("fits")[0];
        Assert.That((json.GetProperty("censored").GetInt32(), json.GetProperty("andersonDarling").GetRawText()), Is.EqualTo((5, "null")));
        Assert.That(Tool.Pipe("let X ~ " + call, "-").Out, Does.Contain("14 values and 5 censored ones").And.Not.Contain("A² ="));
        Assert.That(FitPlot.Of(FitOf(call)).Select(figure => figure.Name), Is.EqualTo(new[] { "fit-X-probability", "fit-X-cdf" }));
    }

    [TestCase("Weibull, [], censored = [1; 2; 3]", "at least 2 observed values")]
    [TestCase("Weibull, [2; 2; 2], censored = [1; 2]", "no scatter")]
    [TestCase("Weibull, [2; 3; 5], censored = [0; 1; 0]", "a flag for each")]
    [TestCase("Weibull, [2; 3; 5], censored = 6, method = \"moments\"", "no moments")]
    [TestCase("Uniform, [2; 3; 5], censored = 6", "cannot be fitted to censored")]
    [TestCase("Beta, [0.2; 0.3; 0.5], censored = 1.5", "only values below 1")]
    [TestCase("Gumbel, [1; 2; 3; 5]" + Shift, "no shift")]
    [TestCase("Weibull, [1; 2; 3; 5], shift = \"guess\"", "estimate")]
    [TestCase("Weibull, [10.01; 10.05; 10.2; 10.6; 11.5; 14; 22]" + Shift, "nears the least value, 10.01")]
    [TestCase("LogNormal, [1; 5; 7; 8; 8.5; 9; 9.2]" + Shift, "no lower bound")]
    [TestCase("GEV, [0; 0; 0; 0; 0; 0; 3; 5; 8; 13; 21; 34]", "6 of the 12 values are 0")]
    [TestCase("StudentT, [0; 0; 0; 0; 0; 0; 3; 5; 8; 13; 21; 34]", "6 of the 12 values are 0")]
    public void ARefusalNamesItsCause(string arguments, string cause) =>
        Assert.That(Scripts.Error($"let X ~ fit({arguments})").ToString(), Does.Contain(cause));

    private static Fit FitOf(string call) => Scripts.Run($"let X ~ {call}").Record.Notes.OfType<Fit>().Single();
}
