using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Results;
using Mcs = ReliabilityDsl.Methods.MonteCarlo.MonteCarlo;

namespace ReliabilityDsl.Tests.Methods.MonteCarlo;

internal sealed class MonteCarloTests
{
    private const string Variables = """
        let X ~ Normal(0, 1)
        let Y ~ Weibull(mean = 38, cov = 15%)
        let A ~ Normal(mean = 60, cov = 10%)
        let Q ~ Gumbel(mean = 1200, cov = 20%)
        let D ~ Normal(mean = 200, cov = 10%)
        corr(Q, D) = 0.2
        let g = Y * A - Q - D
        """;

    [Test]
    public void TheCableMatchesQuadrature()
    {
        var result = Run("mcs(g, samples = 4e6)");
        Assert.That(result.Pf, Is.EqualTo(0.0384838).Within(4 * result.Pf!.Value * result.Cov!.Value));
        Assert.That(result.Cov, Is.EqualTo(Math.Sqrt((1 - 0.0384838) / (4e6 * 0.0384838))).Within(1).Percent);
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void TheAnswerIsTheSameAtAnyThreadCount([Values("samples = 123457", "cov = 1%")] string options)
    {
        var results = new[] { 1, 2, 7 }.Select(threads => Run($"mcs(g, {options})", threads)).ToList();
        Assert.That(results.Select(result => (result.Samples, result.Failures)).Distinct().Count(), Is.EqualTo(1));
    }

    [Test]
    public void ATargetCovStopsWithinABlockOfReachingIt()
    {
        var result = Run("mcs(g, cov = 1%)");
        Assert.That(result.Cov, Is.InRange(0.01 * Math.Sqrt(1 - (1.3 * 4096 / result.Samples)), 0.01));
    }

    [Test]
    public void TheHistoryIsWhatShorterRunsGive()
    {
        var history = Run("mcs(g, samples = 1234567)").History;
        Assert.That(history.Select(point => point.Samples), Is.EqualTo(new[] { 1000, 10_000, 100_000, 1_000_000, 1_234_567 }));
        Assert.That(history.Select(point => point.Pf), Is.EqualTo(history.Select(point => Run($"mcs(g, samples = {point.Samples})").Pf)));
    }

    [Test]
    public void TalliesOfRangesAddUpToTheWholeRun()
    {
        var whole = Run("mcs(g + sqrt(X + 4), samples = 3e5)");
        var (problem, settings) = (whole.Problem!, new McsSettings(300_000, null, whole.Seed));
        var parts = new[] { (25, 49), (0, 2), (2, 23) }.Select(
            range => Mcs.Tally(problem, settings, new RunContext(), range.Item1, range.Item2));

        var merged = Mcs.Result(problem, settings, parts.Aggregate(Tally.Empty, (sum, part) => sum.Plus(part)));

        Assert.That(merged.Undefined, Is.Positive.And.EqualTo(whole.Undefined));
        Assert.That(merged.History, Is.EqualTo(whole.History));
        Assert.That(merged.Warnings, Is.EqualTo(whole.Warnings));
    }

    [Test]
    public void CountsGoPast32Bits()
    {
        var problem = Run("mcs(X, samples = 1)").Problem!;
        var settings = new McsSettings(10_000_000_100, null, 1);
        var tally = Mcs.Tally(problem, settings, new RunContext(), Mcs.BlockCount(problem, settings) - 1, 1);
        Assert.That(tally.Samples, Is.EqualTo(10_000_000_100 % 4096));
        Assert.That(tally.FailuresByDecade[8], Is.InRange(30, 70), "half of the 100 samples past 1e10");
    }

    [Test]
    public void NoFailuresGivesTheUpperBound()
    {
        var result = Run("mcs(7 - X, samples = 1e5)");
        Assert.That(result.Ci95!.Value.High, Is.EqualTo(1 - Math.Pow(0.025, 1e-5)).Within(1e-13));
        Assert.That((result.Pf, result.Beta, result.Cov), Is.EqualTo(((double?)0, (double?)null, (double?)null)));
    }

    [TestCase("mcs(7 - X, samples = 1e4)", true, "no-failures")]
    [TestCase("mcs(X - 7, samples = 1e4)", true, "only-failures")]
    [TestCase("mcs(3.4 - X, samples = 1e4)", true, "few-failures")]
    [TestCase("mcs(2 - X, samples = 1e4, cov = 1%)", true, "sample-cap")]
    [TestCase("mcs(7 - X, samples = 1e4, cov = 1%)", false, "sample-cap")]
    [TestCase("mcs(sqrt(X + 4) - 2, samples = 2e5)", true, "undefined-samples")]
    [TestCase("mcs(2 - sqrt(X + 1), samples = 1e4)", false, "undefined-samples")]
    [TestCase("mcs(sqrt(-1 - X^2), cov = 1%)", false, "undefined-samples")]
    public void DoubtsAreNamed(string call, bool converged, string code)
    {
        var result = Run(call);
        Assert.That(result.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { code }));
        Assert.That((result.Converged, result.Pf is not null), Is.EqualTo((converged, converged)));
    }

    [Test]
    public void AnUndefinedSampleIsShownWithItsOperation() =>
        Assert.That(Run("mcs(g + ln(X + 3.5))").Warnings[0].Message,
            Does.Match(@"ln of -[0-9.]+ \(`ln\(X \+ 3.5\)`, line 8\), at X = -[3-5]\.\d+, Y = "));

    [Test]
    public void CancellingKeepsTheEstimateSoFar()
    {
        using var source = new CancellationTokenSource();
        var context = new RunContext { Cancellation = source.Token, Progress = new CancelAtOnce(source) };
        var result = Mcs.Run(Run("mcs(X, samples = 1)").Problem!, new McsSettings(1_000_000_000_000, null, 1), context);
        Assert.That(result.Pf, Is.EqualTo(0.5).Within(2.5 / Math.Sqrt(result.Samples)));
        Assert.That(result.Warnings.Single().Code, Is.EqualTo("sampling-interrupted"));
    }

    private static McsResult Run(string call, int threads = 2) =>
        (McsResult)Scripts.Run($"{Variables}\nlet r = {call}", new RunOptions { Threads = threads })["r"];

    private sealed class CancelAtOnce(CancellationTokenSource source) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => source.Cancel();
    }
}
