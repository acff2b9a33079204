using System.Globalization;
using System.Text;
using MathNet.Numerics.Statistics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Simulation;

internal sealed class SimulationTests
{
    private const string Variables = """
        let E ~ Exponential(mean = 2<kN>)
        let L ~ LogNormal(muLn = 0, sigmaLn = 0.5)
        let N ~ Poisson(mean = 3)
        let X ~ Normal(0, 1)
        corr(E, L) = 0.6
        """;

    [Test]
    public void AnExponentialHasItsClosedForms()
    {
        var e = Run("simulate E").Quantities.Single();
        Assert.That(e.Unit, Is.EqualTo("kN"));
        Assert.That(new[] { e.Mean, e.Sd, e.Median }, Is.EqualTo(new[] { 2, 2, 2 * Math.Log(2) }).Within(0.012));
        Assert.That(e.Skewness, Is.EqualTo(2).Within(0.04));
        foreach (var (p, value) in e.Quantiles)
            Assert.That(value, Is.EqualTo(-2 * Math.Log(1 - p)).Within(4 * 2 * Math.Sqrt(p / (1 - p) / 1e6)));
    }

    [Test]
    public void TheSummaryIsThatOfTheDrawsWritten([Values(3000, 50_000)] int samples)
    {
        using var draws = new MemoryStream();
        var result = Run(
            $"simulate([L; 1e9 + X * L], samples = {samples}, probabilities = [0.1%; 5%; 50%; 99.9%])", new() { OpenDraws = () => draws });
        var lines = Encoding.UTF8.GetString(draws.ToArray()).Split("\r\n")[..^1];
        double[] values = [.. lines[1..].Select(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture) - 1e9).Order()];
        var summary = result.Quantities[1];

        Assert.That(lines[0].TrimStart('\uFEFF'), Does.StartWith("L,X,"));
        Assert.That(values, Has.Length.EqualTo(samples));
        Assert.That(new[] { summary.Mean - 1e9, summary.Sd, summary.Skewness, summary.Min - 1e9, summary.Max - 1e9 },
            Is.EqualTo(new[] { values.Mean(), values.StandardDeviation(), values.PopulationSkewness(), values[0], values[^1] })
                .Within(1e-6));
        foreach (var (p, value) in summary.Quantiles)
        {
            var standardError = Math.Sqrt(samples * p * (1 - p));
            Assert.That(values.Count(x => x <= value - 1e9), Is.EqualTo(p * samples).Within(samples < 30_000 ? 1e-9 : standardError / 3));
        }

        var (edges, counts, below, above) = summary.Histogram!;
        Assert.That(counts, Is.EqualTo(edges.Zip(edges.Skip(1), (low, high) => values.Count(x => x + 1e9 >= low && x + 1e9 < high))));
        Assert.That(below + counts.Sum() + above, Is.EqualTo(samples));
    }

    [Test]
    public void AListShowsTheCorrelationThatNatafAchieved()
    {
        var correlation = Run("simulate([E; L; X], samples = 4e5)").Correlation!;
        Assert.That(correlation.SelectMany(row => row), Is.EqualTo(new[] { 1, 0.6, 0, 0.6, 1, 0, 0, 0, 1 }).Within(0.007));
    }

    [Test]
    public void ADiscreteQuantityHasItsOwnValuesAsQuantilesAndABinForEach()
    {
        var n = Run("simulate(N, samples = 2e5)").Quantities[0];
        Assert.That(
            n.Quantiles.Select(point => point.Value), Is.EqualTo(new[] { 0, 1, 2, 3, 4, 6, 8 }).Or.EqualTo(new[] { 0, 0, 2, 3, 4, 6, 8 }),
            "SciPy's poisson.ppf; P(N = 0) = 4.98% is too near 5% for sampling to tell");
        Assert.That(n.Histogram!.Edges.Take(3), Is.EqualTo(new[] { -0.5, 0.5, 1.5 }));
    }

    [Test]
    public void AConditionIsItsIndicatorOnTheSamplesThatMcsSees() => Assert.That(
        Run("simulate(X > L, samples = 5e4)").Quantities[0].Mean,
        Is.EqualTo(Scripts.Run($"{Variables}\nlet r = mcs(X > L, samples = 5e4)")["r"].Pf).Within(1e-14));

    [Test]
    public void TheAnswerIsTheSameAtAnyThreadCount() => Assert.That(
        new[] { 1, 5 }.Select(threads =>
            Scripts.Run($"{Variables}\nsimulate([E; N], samples = 2e5)", new() { Threads = threads }).ToJson()).Distinct().Count(),
        Is.EqualTo(1));

    [TestCase("simulate(sqrt(X + 4), samples = 2e5)", true, "undefined-samples")]
    [TestCase("simulate([L; sqrt X], samples = 1e4)", false, "undefined-samples")]
    [TestCase("simulate(sqrt(-L), samples = 1e5)", false, "undefined-samples")]
    [TestCase("simulate(1 / X^2, samples = 1e5)", true, "unsettled-moments")]
    [TestCase("simulate(1 / N, samples = 1e5)", true, "unsettled-moments")]
    [TestCase("simulate(X, samples = 1)", true, "few-samples-beyond-quantile")]
    public void DoubtsAreNamed(string call, bool converged, string code)
    {
        var result = Run(call);
        Assert.That(result.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { code }));
        Assert.That((result.Converged, result.Quantities[0].Median is not null), Is.EqualTo((converged, converged)));
    }

    [Test]
    public void FieldsReadInAScriptWithTheirUnits()
    {
        var run = Scripts.Run($"""
            {Variables}
            let s = simulate(E, samples = 1e5)
            let m = s.mean / 1<kN>
            let t = simulate([E; L], samples = 1e5)
            let c = t.correlation[1][2]
            """);
        Assert.That(new[] { run.Values["m"], run.Values["c"] }, Is.EqualTo(new[] { 2, 0.6 }).Within(0.03));
    }

    [Test]
    public void AProbabilityOutOfRangeIsRefused() =>
        Assert.That(Scripts.Error($"{Variables}\nsimulate(X, probabilities = [5; 95])").Code, Is.EqualTo("invalid-option"));

    private static SimulationResult Run(string call, RunOptions? options = null) =>
        (SimulationResult)Scripts.Run($"{Variables}\nlet r = {call}", options)["r"];
}
