using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Optimisation;

/// <summary>For R − S with these normals, β = (z − 1)/0.5 exactly.</summary>
internal sealed class ReliabilityOptimumTests
{
    private const string Model = """
        let z = 2
        let k = 1
        let R ~ Normal(z, 0.3)
        let S ~ Normal(k, 0.4)
        let W ~ Normal(0, 1)
        let betaOf g = (form g).beta

        """;

    private const string Quick = ", starts = 1, verify = false)";

    [TestCase("betaOf (R - S) >= 3", 2.5)]
    [TestCase("3 <= (sorm(R - S)).beta", 2.5)]
    [TestCase("(form(R - S)).pf <= Phi(-9)", 5.5)]
    [TestCase("2 * (form(R - S)).pf <= 2 * Phi(-7)", 4.5)]
    [TestCase("(form(series [R - S; 9 - W])).beta = 3", 2.5)]
    [TestCase("min [betaOf (R - S); betaOf (z - W)] >= 3", 3)]
    [TestCase("(form(R - S)).designPoint.S >= 1.96", 2.5)]
    [TestCase("(design(R - S, vary = k, beta = 3)).value >= 2", 3.5)]
    [TestCase("(minimize(betaOf (R - S), vary = k, lower = 0, upper = 2" + Quick + ").objective >= 3", 3.5)]

    // Given one reading of 2 with an error of 0.3, R has the mean (z + 2)/2 and the variance 0.045.
    [TestCase("betaOf (R - 2 |> given [observed([2], Normal(R, 0.3))]) >= 1 / sqrt 0.045", 4)]
    public void MeetsARequirementOfAnyForm(string requirement, double expected)
    {
        var best = Optimum($"minimize(z, vary = z, require = {requirement}{Quick}");

        Assert.That(best.Values?["z"], Is.EqualTo(expected).Within(1e-5));
        Assert.That((best.IsTrustworthy, best.Requirements.Any(each => each.Binds)), Is.EqualTo((true, true)));
    }

    // z + C·Φ(−β) is least where C·φ(β) = 0.5.
    [Test]
    public void TheErrorFromSamplingCoversTheLeastExpectedCost()
    {
        var exact = 1 + (0.5 * Math.Sqrt(2 * Math.Log(20 / 0.5 / Math.Sqrt(Math.Tau))));
        var best = Optimum("minimize(z + 20 * (mcs(R - S, samples = 2e4)).pf, vary = z, starts = 1)");

        Assert.That(best.ValueErrors!["z"], Is.InRange(0.002, 0.05));
        Assert.That(best.Values!["z"], Is.EqualTo(exact).Within(3 * best.ValueErrors["z"]));
        Assert.That(best.Objective, Is.EqualTo(exact + (20 * StandardNormal.Sf((exact - 1) / 0.5))).Within(3 * best.ObjectiveError!.Value));
    }

    // Pulses that exceed z come at the rate Φ(−z) a year, so pf = 1 − exp(−Φ(−z)·T).
    [Test]
    public void FindsTheLongestLifeThoughOnlyAnOptionDependsOnIt()
    {
        var best = Optimum("""
            let T = 5<yr>
            let P ~ Pulses(Normal(0, 1), rate = 1<1/yr>)
            maximize(T, vary = T, require = (lifetime((fun t -> z - P t), until = T, cov = 3%)).pf <= 0.1, starts = 1)
            """);

        Assert.That(best.Values?["T"], Is.EqualTo(-Math.Log(0.9) / StandardNormal.Sf(2)).Within((3 * best.ValueErrors!["T"]) + 1e-3));
    }

    // The slope at the origin leads to the design point at W = z. That at W = −z/2 is nearer, and only the safeguards see it.
    [Test]
    public void SearchesAgainWhereTheSafeguardsOverturnTheBareSearch()
    {
        var best = Optimum($"minimize(z, vary = z, lower = 1, require = betaOf ((z - W) * (1 - exp(-20 * (W + z / 2)))) >= 2{Quick}");

        Assert.That(best.Values?["z"], Is.EqualTo(4).Within(1e-6));
    }

    // With z = 2, pf = E[Φ(0.1·W² − 2)] = 0.03019 by SciPy's quad, so β = 1.878.
    [Test]
    public void SaysHowFarFormFallsShort()
    {
        var best = Optimum("minimize(z, vary = z, require = betaOf (z - (S - 1) / 0.4 - 0.1 * W^2) >= 2, starts = 1)");

        Assert.That(best.Requirements[0].BySolve, Is.EqualTo(1.878).Within(0.03));
        Assert.That(best.Warnings.Select(warning => warning.Code), Does.Contain("optimum-falls-short"));
    }

    [TestCase("LogNormal(mean = z, cov = 0.1 * k)", "z * k", true)]
    [TestCase("Gumbel(mean = 2 * z, sd = k / 3)", "sqrt z + k^2", true)]
    [TestCase("Weibull(shape = 8 * k, scale = 2 * z)", "z + 100 * (form(X - S)).pf", true)]
    [TestCase("Gamma(shape = 40 * k, scale = z / 20)", "if z > 2 then z else k", true)]
    [TestCase("Normal(z, 0.2)", "z + quantile(X, 5%)", false)]
    [TestCase("Normal(z, 0.2)", "sum [for i in [1..round z] -> k]", false)]
    public void TheTracedScriptAgreesWithTheScriptOrIsRefused(string distribution, string objective, bool isTraced)
    {
        var goal = (Goal)Optimum($"""
            let X ~ {distribution}
            minimize({objective}, vary = [z; k], lower = 1.99, upper = 2, require = [betaOf (X - S) >= -5; k <= z]{Quick}
            """).Goal!;
        var bound = new Trials(goal, new RunContext());
        var traced = TracedGoal.Of(goal, bound.At([2, 1], default));

        Assert.That(traced is not null, Is.EqualTo(isTraced));
        var random = new Random(1);
        for (var i = 0; i < 5 && traced is not null; i++)
        {
            double[] values = [1.5 + random.NextDouble(), 0.8 + (0.4 * random.NextDouble())];
            Assert.That(Numbers(traced.At(values, default, null)!), Is.EqualTo(Numbers(bound.At(values, default))).Within(1e-6));
        }

        static double[] Numbers(GoalReading reading) => [reading.Objective, .. reading.Requirements.Select(each => each.Slack)];
    }

    [Test]
    public void TheThreadCountChangesNothing()
    {
        var script = Model + $"minimize(z + 1 / k, vary = [z; k], require = [for i in [1..30] -> (sorm(R - S - i / 30)).beta >= 1]{Quick}";

        Assert.That(Scripts.Run(script, new() { Threads = 3 }).ToJson(), Is.EqualTo(Scripts.Run(script, new() { Threads = 1 }).ToJson()));
    }

    [Test]
    public void AnInterruptionKeepsTheBestPointButGivesNoValues()
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Progress = new ThirdReport(stop) };
        var run = Script.Run(Model + "minimize(z, vary = z, require = betaOf (R - S) >= 1)", options, stop.Token);
        var best = (OptimumResult)run.Results.Single();

        Assert.That((run.ExitCode, best.Values), Is.EqualTo((130, (NamedValues?)null)));
        Assert.That(best.BestFound!["z"], Is.InRange(1.499, 1.999));
    }

    private static OptimumResult Optimum(string script) => (OptimumResult)Scripts.Run(Model + script).Results[^1];

    private sealed class ThirdReport(CancellationTokenSource stop) : IProgress<RunProgress>
    {
        private int reports;

        public void Report(RunProgress value)
        {
            if (++reports == 3)
                stop.Cancel();
        }
    }
}
