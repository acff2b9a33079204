using ReliabilityDsl.Execution;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Systems;

internal sealed class SystemFormTests
{
    // Their modes are planes, so FORM is exact.
    [TestCase("series-20", 1e-4)]
    [TestCase("parallel-5", 5e-4)]
    [TestCase("parallel-30", 1e-9)]
    [TestCase("3-of-5", 5e-4)]
    [TestCase("conditions", 1e-4)]
    public void IsExactOnPlanes(string name, double tolerance)
    {
        var (result, exact) = KnownProblem.Named(name).Run<SystemFormResult>("form g");
        Assert.That(result.Pf / exact, Is.EqualTo(1).Within(tolerance));
    }

    // The k weakest fail. SciPy's bounded minimiser gave the least of √(z² + Σ max(0, 3 − 0.7·z/cᵢ)²) over the load's score z.
    [TestCase(20, 3, 3.3192935257405254)]
    [TestCase(40, 10, 3.9652517861259557)]
    [TestCase(100, 20, 4.216186291266249)]
    public void FindsTheNearestOfVeryManyCutSets(int n, int k, double distance)
    {
        var members = $"[for i in 1..{n} -> R[i] * (1 + i / 300) - S]";
        var run = Scripts.Run($"let R[1..{n}] ~ Normal(3, 1)\nlet S ~ Normal(0, 0.7)\nform(kOutOfN({k}, {members}))");
        Assert.That(Math.Sqrt(((FormResult)run.Results[0]).U!.Values.Sum(u => u * u)), Is.EqualTo(distance).Within(1e-7));
    }

    [Test]
    public void SamplesThePlanesWhereThereAreTooManyOrthants()
    {
        var (plain, exact) = KnownProblem.Named("polygon").Run<McsResult>("mcs(g, samples = 1)");
        Assert.That(
            SystemForm.Run(plain.Problem!, new SearchSettings(), new RunContext(), isRough: true).Pf, Is.EqualTo(exact).Within(5).Percent);
    }

    [Test]
    public void GivesModesCorrelationsAndBounds()
    {
        var result = Form("let R[1..3] ~ Normal(3, 0.8)\nlet S ~ Normal(0, 0.6)\nlet r = form(series [for r in R -> r - S])");

        // By quadrature over S (SciPy): one mode 1.349898e-3, a pair 3.553856e-5, the system 3.946247e-3.
        Assert.That(result.Pf, Is.EqualTo(3.946247e-3).Within(0.01).Percent);
        Assert.That(result.Modes.Select(mode => mode.Beta), Has.Exactly(3).Items.And.All.EqualTo(3).Within(1e-7));
        Assert.That(result.ModeCorrelations[0], Is.EqualTo(new[] { 1, 0.36, 0.36 }).Within(1e-7));
        Assert.That(result.Bounds!.Value.Low, Is.EqualTo((3 * 1.349898e-3) - (3 * 3.553856e-5)).Within(0.001).Percent);
        Assert.That(result.Bounds!.Value.High, Is.EqualTo((3 * 1.349898e-3) - (2 * 3.553856e-5)).Within(0.001).Percent);
    }

    [TestCase("x > 3 || x < -3", 2.699796e-3)] // 2Φ(−3)
    [TestCase("x > 2 && x < 3", 2.140023e-2)] // Φ(−2) − Φ(−3)
    [TestCase("series [3 - x; 6 - 2*x; 4 - x]", 1.349898e-3)]
    [TestCase("not (x < 2 || y < 2)", 5.175685e-4)] // Φ(−2)²
    [TestCase("parallel [2 - x; 2 - y; 1 - x - y]", 5.175685e-4)]
    [TestCase("series [3 - x; exp y]", 1.349898e-3)]
    public void CopesWithModesThatDependOnEachOtherWholly(string system, double pf) =>
        Assert.That(Form($"let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\nlet r = form({system})").Pf, Is.EqualTo(pf).Within(0.02).Percent);

    [Test]
    public void GivesTheJointDesignPointOfAParallelSystem() =>
        Assert.That(Form("let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\nlet r = form(x > 2 && y > 3)").U!.Values,
            Is.EqualTo(new[] { 2.0, 3.0 }).Within(1e-6));

    [Test]
    public void WarnsOfAModeWithTwoDesignPoints() => Assert.That(
        Form("let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\nlet r = form(series [9 - x^2; 3 - y])").Warnings.Select(warning => warning.Code),
        Does.Contain("several-design-points"));

    private static SystemFormResult Form(string script) => (SystemFormResult)Scripts.Run(script)["r"];
}
