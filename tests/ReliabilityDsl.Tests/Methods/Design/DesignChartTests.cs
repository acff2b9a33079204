using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Design;

/// <summary>For g = a − load·x with a standard normal x, β = a/load.</summary>
internal sealed class DesignChartTests
{
    private const string Model = "let a = 1<kN>\nlet load = 1<kN>\nlet target = 3\nlet x ~ Normal(0, 1)\nlet g = a - load * x\n";

    [Test]
    public void TheFirstOfTwoConstantsRunsFastest()
    {
        var sweep = (SweepResult)Scripts.Run(Model + "sweep(g, vary = [a; load], over = [[2; 4; 6]; [1; 2]])").Results.Single();

        Assert.That(sweep.Points.Select(point => point.Result.Beta), Is.EqualTo(new[] { 2.0, 4, 6, 1, 2, 3 }).Within(1e-9));
        Assert.That((sweep.Points[4].Value, sweep.Points[4].Values!["load"]), Is.EqualTo((4.0, 2.0)));
    }

    [TestCase("g", "design(vary = a, beta = target)")]
    [TestCase("a", "minimize(vary = a, require = (form g).beta >= target, starts = 1, verify = false)")]
    public void AMethodThatDecidesFollowsTheSweptConstants(string subject, string method)
    {
        var run = Scripts.Run(Model + $"""
            let chart = sweep({subject}, vary = [load; target], over = [[1; 2]; [2; 3]], method = {method})
            check abs(chart.points[4].values.a - 6<kN>) < 1<N> && chart.points[4].value = 2<kN>
            """);
        var sweep = (SweepResult)run.Results.Single();

        Assert.That(sweep.Points.Select(point => point.Values!["a"]), Is.EqualTo(new[] { 2.0, 4, 3, 6 }).Within(1e-7));
        Assert.That(run.ExitCode, Is.Zero);
        Assert.That(CsvReport.Text(run.Record), Does.Contain("values.a (kN)"));
        Assert.That(new RunFigures(run.Record).All.Select(figure => figure.Name), Does.Contain("chart-chart-a"));
    }

    [Test]
    public void CloseValuesAreToldApart()
    {
        var run = Scripts.Run(Model + "sweep(g, vary = a, over = [9.25; 9.250001], method = mcs(samples = 10))");

        Assert.That(run.Results.Single().Warnings.Single().Message, Does.Contain("a = 9.25 kN and 9.250001 kN"));
    }

    [Test]
    public void AnalysesInFunctionsAndLoopsShareATableAndKeepTheirWarnings()
    {
        var run = Scripts.Run(Model + """
            let pfOf k = (mcs(k - x, samples = 100)).pf
            let pfs = map pfOf [0; 8; 9]
            let betas = [for k in [1..4] -> (form(k - x)).beta]
            let solved k = form(k - x)
            solved 2
            """);
        var sections = RunOutline.Outcomes(run.Record, Detail.Console).OfType<Section>().ToList();

        Assert.That(run.Results, Has.Count.EqualTo(8));
        Assert.That(
            sections.Select(section => section.Title),
            Is.EqualTo(new[] { "The 3 analyses behind line 7", "The 4 analyses behind line 8", "FORM of k - x" }));
        Assert.That(sections[0].Blocks.OfType<Caution>().Single().Message, Does.StartWith("Rows 2 and 3"));
    }
}
