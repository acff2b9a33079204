using MathNet.Numerics.LinearAlgebra;
using ReliabilityDsl.Methods.Kriging;

namespace ReliabilityDsl.Tests.Methods.Kriging;

internal sealed class GaussianProcessTests
{
    private static readonly double[] Logs = [0.3, -0.2, 0.5, -7, 0.4];
    private static readonly double[][] Points =
        [.. Enumerable.Range(0, 11).Select(i => new[] { 2 * Math.Sin(i), Math.Cos(2.3 * i), i / 5.0 })];
    private static readonly double[] Values = Array.ConvertAll(Points, u => Math.Exp(u[0]) - u[1] - u[2]);

    // The textbook formulas, through Math.NET's dense solver.
    [Test]
    public void PredictionsAreThoseOfTheConditionalNormal([Values] Smoothness smoothness)
    {
        var (covariance, at) = (new Covariance(smoothness, Logs), new[] { 0.4, -0.7, 1 });
        var matrix = Matrix<double>.Build.Dense(
            11, 11, (i, j) => covariance.Between(Points[i], Points[j]) + (i == j ? covariance.Noise : 0));
        var y = Vector<double>.Build.Dense(11, i => covariance.Transformed(Values[i]));
        var k = Vector<double>.Build.Dense(11, i => covariance.Between(at, Points[i]));
        var variance = y * matrix.Solve(y) / 11 * (covariance.Between(at, at) + covariance.Noise - (k * matrix.Solve(k)));
        var (means, deviations) = GaussianProcess.Given(covariance, Points, Values)!.Predict([at]);
        Assert.That(new[] { means[0], deviations[0] }, Is.EqualTo(new[] { k * matrix.Solve(y), Math.Sqrt(variance) }).Within(1e-9));
    }

    [Test]
    public void TheGradientOfTheMisfitIsItsDifferenceQuotient([Values] Smoothness smoothness)
    {
        var quotients = Logs.Select((_, i) => (At(i, 1e-5).Misfit - At(i, -1e-5).Misfit) / 2e-5);
        Assert.That(At(0, 0).MisfitGradient(), Is.EqualTo(quotients).Within(1e-6));

        GaussianProcess At(int index, double step) =>
            GaussianProcess.Given(new Covariance(smoothness, [.. Logs.Select((log, i) => i == index ? log + step : log)]), Points, Values)!;
    }
}
