using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.Design;

internal sealed class SweepTests
{
    [Test]
    public void WarmStartsMatchTheClosedForm()
    {
        var points = Analyse<SweepResult>(LogNormalCable, "sweep(g, vary = a, over = [20..0.5..90])").Points;

        Assert.That(points.Select(point => point.Result.Beta), Is.EqualTo(points.Select(point => LogNormalBeta(point.Value))).Within(1e-9));
        Assert.That(points[1].Result.Evaluations, Is.LessThan(points[0].Result.Evaluations / 3));
    }

    // The two roots are at x = a and x = a − 20.05, so the nearer one changes half way.
    [Test]
    public void MovesToADesignPointThatBecomesNearer()
    {
        var points = Analyse<SweepResult>("let a = 1\n" + Plane, "sweep((a - x) * (x - a + 20.05), vary = a, over = [1..0.25..19])").Points;

        Assert.That(points.Select(point => point.Result.Beta),
            Is.EqualTo(points.Select(point => Math.Min(point.Value, 20.05 - point.Value))).Within(1e-7));
    }

    [TestCase("form")]
    [TestCase("mcs(samples = 1e4)")]
    public void DoesNotDependOnTheThreads(string method)
    {
        var script = $"{LogNormalCable}\nsweep(g, vary = a, over = [30..0.25..45], method = {method})";

        Assert.That(With(3), Is.EqualTo(With(1)));

        string With(int threads) => Scripts.Run(script, new RunOptions { Threads = threads }).ToJson();
    }

    [Test]
    public void MarksAPointThatFailsAndKeepsTheOthers()
    {
        var result = Analyse<SweepResult>(LogNormalCable, "sweep(g, vary = a, over = [50; -10; 60])");

        Assert.That(result.Points.Select(point => point.Result.Converged), Is.EqualTo(new[] { true, false, true }));
        Assert.That(result.Points[2].Result.Beta, Is.EqualTo(LogNormalBeta(60)).Within(1e-9));
        Assert.That(result.Warnings.Single().Message, Does.Contain("a = -10"));
    }
}
