using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Html;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Design;

/// <summary>For g = a − x with a standard normal x, β = a.</summary>
internal sealed class InterruptedStudyTests
{
    [Test]
    public void ASweepKeepsItsFinishedPoints()
    {
        var run = InterruptedAfterTwo("sweep(a - x, vary = a, over = [1..5])");
        var sweep = (SweepResult)run.Results.Single();

        Assert.That(sweep.Points.Select(point => point.Result.Beta), Is.EqualTo(new double?[] { 1, 2, null, null, null }).Within(1e-9));
        Assert.That((run.ExitCode, sweep.Converged), Is.EqualTo((130, false)));
        Assert.That(CsvReport.Text(run.Record).Split('\n').Count(row => row.Contains("sweep-interrupted")), Is.EqualTo(3));
        Assert.That(HtmlReport.Write(run.Record, new RunFigures(run.Record), false), Does.Contain("interrupted"));
    }

    [Test]
    public void ADesignListsItsTrialsButGivesNoValue()
    {
        var run = InterruptedAfterTwo("design(a - x, vary = a, beta = 3)");
        var design = (DesignResult)run.Results.Single();

        Assert.That((run.ExitCode, design.Converged, design.Value), Is.EqualTo((130, false, (double?)null)));
        Assert.That(design.Warnings.Single().Message, Does.Contain("β = 1.05 at a = 1.05; β = 1 at a = 1."));
        Assert.That(HtmlReport.Write(run.Record, new RunFigures(run.Record), false), Does.Contain("Interrupted after 2 trials"));
    }

    private static RunResult InterruptedAfterTwo(string analysis)
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Threads = 1, Progress = new SecondReport(stop) };
        return Script.Run("let a = 1\nlet x ~ Normal(0, 1)\n" + analysis, options, stop.Token);
    }

    private sealed class SecondReport(CancellationTokenSource stop) : IProgress<RunProgress>
    {
        private int reports;

        public void Report(RunProgress value)
        {
            if (++reports == 2)
                stop.Cancel();
        }
    }
}
