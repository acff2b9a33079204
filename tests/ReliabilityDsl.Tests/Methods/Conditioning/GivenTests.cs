using ReliabilityDsl.Analyses;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Conditioning;

/// <summary>Analyses of a subject with evidence. The exact values in tests/KnownProblems/evidence.txt have their sources there.</summary>
internal sealed class GivenTests
{
    // A normal posterior: its precision is 1/25 + 3/9, so its variance is 75/28 and its mean 915/28.
    private const string Cores = """
        let Fc ~ Normal(30<MPa>, 5<MPa>)
        let S ~ Normal(20<MPa>, 2<MPa>)
        let area = 1.0
        let cores = observed([33<MPa>; 35<MPa>; 31<MPa>], Normal(Fc, 3<MPa>))
        let g = area * Fc - S |> given [cores]

        """;

    private static readonly double CoresBeta = ((915.0 / 28) - 20) / Math.Sqrt((75.0 / 28) + 4);

    private static IEnumerable<KnownProblem> Known => KnownProblem.All.Where(problem => problem.Group == "evidence");

    [TestCase("proof-load")]
    [TestCase("no-crack-found")]
    [TestCase("two-explanations")]
    [TestCase("far-data")]
    [TestCase("rounded-reading")]
    [TestCase("unknown-scatter")]
    [TestCase("hidden-defect")]
    public void SolveConfirmsTheExactValue(string name) => Confirms(KnownProblem.Named(name), "solve(g, cov = 5%, samples = 1e6)");

    [TestCaseSource(nameof(Known))]
    [Category("Large")]
    [Explicit("A few seconds each.")]
    public void SolveConfirmsTheExactValueToOnePercent(KnownProblem problem) => Confirms(problem, "solve g");

    [TestCase("proof-load", 2)]
    [TestCase("two-explanations", 2)]
    [TestCase("measured-field", 1e-3)]
    public void FormIsNearTheExactValue(string name, double percent)
    {
        var (result, exact) = KnownProblem.Named(name).Run<FormResult>("form g");
        Assert.That(result.Pf, Is.EqualTo(exact).Within(percent).Percent);
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void ALinearGaussianProblemIsExactAndItsDensityHasAUnit()
    {
        var result = (FormResult)Scripts.Run(Cores + "let r = form g")["r"];
        Assert.Multiple(() =>
        {
            Assert.That(result.Beta, Is.EqualTo(CoresBeta).Within(1e-8));
            Assert.That(result.Importance!["Fc"], Is.EqualTo(75.0 / (75 + 112)).Within(1e-8));
            Assert.That(result.U!["Fc"], Is.EqualTo((result.DesignPoint!["Fc"] - 30) / 5).Within(1e-8));

            // The three values are jointly normal, with covariance 9·I + 25: its determinant is 81·84.
            var logDensity = (-3 * Special.LogSqrtTwoPi) - (0.5 * Math.Log(81 * 84)) - (0.5 * ((8.0 / 9) + (27.0 / 84)));
            Assert.That(result.LogLikelihood, Is.EqualTo(logDensity).Within(1e-8));
            Assert.That(result.Weight!.Unit, Is.EqualTo("MPa^-3"));
        });
    }

    [Test]
    public void EveryAnalysisConditionsOrRefuses()
    {
        foreach (var analysis in Analysis.All.Where(analysis => analysis.IsMethod || analysis.Options.All(option => option.Name != "vary")))
        {
            var call = analysis.Name switch
            {
                "simulate" => "simulate(g, samples = 1000)",
                "lifetime" => "lifetime((fun t -> 1 - X) |> given [X > 0], until = 1)",
                _ => $"{analysis.Name} g",
            };
            var run = Script.Run($"let X ~ Normal(0, 1)\nlet g = 1 - X |> given [X > 0]\nlet r = {call}");
            if (run.HasErrors)
                Assert.That(run.Diagnostics[0].Code, Is.EqualTo("evidence-not-supported").Or.EqualTo("wrong-kind"), call);
            else if (run["r"] is SimulationResult simulation)
                Assert.That(simulation.Quantities[0].Max, Is.LessThan(1));
            else
                Assert.That(run["r"].Pf, Is.EqualTo(2 * StandardNormal.Sf(1)).Within(4).Percent, call);
        }
    }

    [Test]
    public void TheMethodOfASweepCannotOverlookEvidence() => Assert.That(
        Scripts.Error(Cores + "sweep(g, vary = area, over = [1; 2], method = fosm)").Code, Is.EqualTo("evidence-not-supported"));

    [Test]
    public void EvidenceFollowsTheConstantOfADesign()
    {
        // P(R < 1 | R > c) = 1 − Φ(−1)/Φ(−c).
        var design = (DesignResult)Scripts.Run("""
            let R ~ Normal(0, 1)
            let c = 0.8
            let r = design(R - 1 |> given [R > c], vary = c, pf = 0.1, upper = 0.99)
            """)["r"];
        Assert.That(design.Value, Is.EqualTo(-StandardNormal.Quantile(StandardNormal.Sf(1) / 0.9)).Within(1e-4));
    }

    [Test]
    public void EvidenceMayBeGivenInStepsAndReachTheSubjectThroughACorrelation()
    {
        // C has the posterior N(8/9, 1/9), so A has the mean 10 + 1.6·8/9 and the variance 4·(1 − 0.64·8/9).
        var result = Scripts.Run("""
            let A ~ Normal(10, 2)
            let C ~ Normal(0, 1)
            corr(A, C) = 0.8
            let r = A - 4 |> given [observed(0.5, Normal(C, 0.5))] |> given [observed(1.5, Normal(C, 0.5))] |> form
            """)["r"];
        Assert.That(result.Beta, Is.EqualTo((6 + (1.6 * 8 / 9)) / (2 * Math.Sqrt(1 - (0.64 * 8 / 9)))).Within(1e-8));
    }

    [Test]
    public void ALikelyFailureKeepsTheDigitsOfSurvival()
    {
        // The posterior is Gamma(4, 1/2), with P(X > 6) = e⁻¹²·(1 + 12 + 72 + 288).
        var result = Scripts.Run("""
            let X ~ Gamma(shape = 2, scale = 1)
            let r = X - 6 |> given [observed(2, Poisson(X))] |> solve(cov = 5%)
            """)["r"];
        Assert.That(1 - result.Pf, Is.EqualTo(373 * Math.Exp(-12)).Within(15).Percent);
    }

    [Test]
    public void ATailFarBelowThePeakStillCounts()
    {
        // Unless the gauge is broken, X is within 0.05 of 0. If it is, X has its prior, which the reading weighs by 1/20 against φ(0).
        var result = (SolveResult)Scripts.Run("""
            let X ~ Normal(0, 1)
            let gauge = Mixture([Normal(X, 0.01); Uniform(-10, 10)], weights = [1; 1e-15])
            let r = 0.12 - X |> given [observed(0, gauge)] |> solve(cov = 10%)
            """)["r"];
        Assert.That(KnownProblem.ErrorOf(result, 1e-15 / 20 * StandardNormal.Sf(0.12) / StandardNormal.Pdf(0)), Is.InRange(-4, 4));
    }

    [Test]
    public void SimulateGivesIndependentSamplesOfARarePosterior()
    {
        var result = (SimulationResult)Scripts.Run("let X ~ Normal(0, 1)\nlet r = X |> given [X > 6] |> simulate(samples = 2e4)")["r"];
        var x = result.Quantities[0];
        Assert.That(result.Samples, Is.EqualTo(20_000));
        Assert.That(x.Mean, Is.EqualTo(StandardNormal.Hazard(6)).Within(4 * x.MeanError!.Value));
        Assert.That(x.Prior!.Mean, Is.EqualTo(0).Within(0.03));
    }

    [Test]
    public void ThousandsOfOrdinaryMeasurementsNeitherUnderflowNorWarn()
    {
        var result = Scripts.Run("""
            let X ~ Normal(30, 5)
            let data = quantile(Normal(33, 3), [for i in 1..4000 -> (i - 0.5) / 4000])
            let r = X - 32.8 |> given [observed(data, Normal(X, 3))] |> form
            """)["r"];
        var precision = (1.0 / 25) + (4000.0 / 9);
        Assert.That(result.Beta, Is.EqualTo((0.2 - (3.0 / 25 / precision)) * Math.Sqrt(precision)).Within(1e-6));
        Assert.That(result.LogLikelihood, Is.LessThan(-10_000));
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void AProofLoadRulesOutALesserLoad()
    {
        var result = (SolveResult)Scripts.Run("let R ~ Normal(5, 1)\nlet r = R - 3 |> given [R > 4] |> solve(samples = 1e5)")["r"];
        Assert.That((result.Pf, result.Verdict), Is.EqualTo((0, Verdict.Confirmed)));
    }

    [Test]
    public void TheThreadCountChangesNothing()
    {
        const string Text = "let X ~ Gumbel(mean = 3, sd = 1)\nlet r = X |> given [observed(4, Normal(X, 1))] |> simulate(samples = 2e4)";
        double? Mean(int threads) => ((SimulationResult)Scripts.Run(Text, new() { Threads = threads })["r"]).Quantities[0].Mean;
        Assert.That(Mean(3), Is.EqualTo(Mean(1)));
    }

    [Test]
    public void ASumOverDataIsRightForSmoothTermsAndForKinks()
    {
        double[] data = [.. Enumerable.Range(1, 3000).Select(i => StandardNormal.Quantile(i / 3001.0))];
        var sum = new DataSum(data);
        foreach (var term in new Func<double, double>[] { x => x + Math.Exp(-x), x => Math.Abs(x - 0.3), x => Math.Log(3 + (100 * x * x)) })
            Assert.That(sum.Of(term, isSmooth: true), Is.EqualTo(data.Sum(term)).Within(1e-3));
    }

    private static void Confirms(KnownProblem problem, string call)
    {
        var run = Scripts.Run($"{problem.Text}\nlet r = {call}");
        var result = (SolveResult)run["r"];
        var exact = run.Values["exact"];
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Confirmed), result.Summary);
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5));

        // The references have eight digits, and five decimals.
        Assert.That(exact, Is.InRange(result.ProvedBounds.Low * (1 - 1e-7), result.ProvedBounds.High * (1 + 1e-7)));
        Assert.That(result.LogLikelihood, Is.EqualTo(run.Values["logLikelihood"]).Within(1e-5 + (4.5 * result.Weight!.Cov)));
    }
}
