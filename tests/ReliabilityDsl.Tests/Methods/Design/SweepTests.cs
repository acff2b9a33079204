using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.Design;

internal sealed class SweepTests
{
    [Test]
    public void MatchesTheClosedForm()
    {
        var points = Analyse<SweepResult>(LogNormalCable, "sweep(g, vary = a, over = [20..0.5..90])").Points;

        Assert.That(points.Select(point => point.Result.Beta), Is.EqualTo(points.Select(point => LogNormalBeta(point.Value))).Within(1e-9));
    }

    // At w = 5.3 the amplification is 20, so β = (33/20 − 1)/0.3. Away from the resonance the first mode governs, with β = 4.
    [Test]
    public void MeetsAModeThatGovernsBriefly()
    {
        const string Model = """
            let w = 1
            let F ~ Normal(1, 0.3)
            let R ~ Normal(2, 0.25)
            let g = min(R - 1, 33 - F / sqrt((1 - (w / 5.3)^2)^2 + (0.05 * w / 5.3)^2))
            """;

        var points = Analyse<SweepResult>(Model, "sweep(g, vary = w, over = [1..0.1..17])").Points;

        Assert.That(points[43].Result.Beta, Is.EqualTo(0.65 / 0.3).Within(1e-6));
        Assert.That(points[40].Result.Beta, Is.EqualTo(4).Within(1e-6));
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
