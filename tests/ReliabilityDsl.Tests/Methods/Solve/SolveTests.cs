using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Solve;

internal sealed class SolveTests
{
    private const string Normals = "let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\n";

    [Test]
    public void SettlesALikelyFailureByPlainSampling()
    {
        var (result, _) = Solve(Normals + "let r = solve(2 - x)");
        Assert.That(result.Evidence.Select(evidence => evidence.Method), Is.EqualTo(new[] { "mcs" }));
        Assert.That(result.Summary, Does.StartWith("Plain sampling settled it").And.Contain("one failure region"));
    }

    [Test]
    public void KeepsToPlainSamplingWhereManyVariablesMakeOtherMethodsSlower()
    {
        // χ² with 600 degrees of freedom exceeds 720 with probability 5.268e-4 (SciPy's chi2.sf).
        var (result, _) = Solve("let X[1..600] ~ Normal(0, 1)\nlet r = solve(720 - sum (X^2), cov = 7%)");
        Assert.That(result.Evidence.Select(evidence => evidence.Method), Is.EqualTo(new[] { "mcs" }));
        Assert.That(result.Pf, Is.EqualTo(5.268e-4).Within(21).Percent);
    }

    [Test]
    public void SaysWhatMattersAndHowFarFormIsOff()
    {
        // Two planes at β = 5, so FORM finds half of pf; α² = (0.64, 0.36) on both.
        var (result, exit) = Solve(Normals + "let r = solve(25 - (0.8*x + 0.6*y)^2, cov = 2%)");
        Assert.That(exit, Is.Zero);
        Assert.That(result.FormPf, Is.EqualTo(2.866516e-7).Within(0.01).Percent);
        Assert.That(result.Importance!["x"], Is.EqualTo(0.64).Within(0.04));
        Assert.That(result.Summary, Does.Contain("2 failure regions").And.Contain("on the unsafe side"));
    }

    [Test]
    public void SetsAsideAMethodThatMissedARegion()
    {
        // The sphere never fails, but in so many variables that cannot be proved.
        var (result, _) = Solve(
            $"{KnownProblem.Named("unlike-scales").Text}\nlet W[1..20] ~ Normal(0, 1)\nlet r = solve(min(g, 120 - sum (W^2)), cov = 5%)");
        Assert.That(result.Evidence.SelectMany(evidence => evidence.Warnings).Select(warning => warning.Code), Does.Contain("outvoted"));
    }

    [TestCase("X + 1", 0)]
    [TestCase("X - 5", 1)]
    [TestCase("X < 0 || X > 1.5", 0)]
    [TestCase("3", 0)]
    public void ProvesWhatTheBoundsSettle(string subject, double pf)
    {
        var (result, exit) = Solve($"let X ~ Uniform(0, 1)\nlet r = solve({subject})");
        Assert.That((result.Pf, result.Verdict, exit), Is.EqualTo((pf, Verdict.Confirmed, 0)));
    }

    [Test]
    public void GivesTheProvedBoundWhereItFindsNoFailure()
    {
        var (result, exit) = Solve(Normals + "let r = solve(x > y + 1 && x < y, samples = 1e6)");
        Assert.That((result.Pf, result.Verdict, exit), Is.EqualTo((0.0, Verdict.Unconfirmed, 1)));
        Assert.That(result.Ci95!.Value.High, Is.LessThan(1e-100).And.LessThanOrEqualTo(result.ProvedBounds.High));
        Assert.That(result.Summary, Does.Contain("It is proved that pf is at most"));
    }

    [Test]
    public void GivesTheSampledBoundWhereItProvesNothingEither()
    {
        var never = new KnownProblem("", "never", Normals + "let g = x > y + 1 && x < y\nlet exact = 0");
        var (result, _) = WithoutProof.Solve(never, cov: 0.01, samples: 1_000_000);
        Assert.That((result.Pf, result.Verdict), Is.EqualTo((0.0, Verdict.Unconfirmed)));
        Assert.That(result.Ci95!.Value.High, Is.InRange(3.6e-6, 1e-4));
        Assert.That(result.Warnings.Single().Code, Is.EqualTo("no-failure-found"));
    }

    [TestCase("sqrt(x + 2) - 0.1")]
    [TestCase("5 - y + 0.001 * sqrt(x + 5.2)")]
    public void GivesNoAnswerWhereUndefinedPointsCouldMoveIt(string subject)
    {
        var (result, exit) = Solve($"{Normals}let r = solve({subject}, cov = 2%)");
        Assert.That((result.Pf, exit), Is.EqualTo(((double?)null, 1)));
        Assert.That(result.Warnings.Single().Message, Does.Contain("sqrt of -"));
    }

    [Test]
    public void DoesNotConfirmOnTooFewEvaluations()
    {
        var (result, exit) = Solve("let X[1..20] ~ Exponential(mean = 1)\nlet r = solve(50 - sum X, samples = 2000)");
        Assert.That((result.Verdict, exit), Is.EqualTo((Verdict.Unconfirmed, 1)));
        Assert.That(result.Warnings[0].Code, Is.EqualTo("unconfirmed"));
    }

    private static (SolveResult Result, int Exit) Solve(string script)
    {
        var run = Scripts.Run(script);
        return ((SolveResult)run["r"], run.ExitCode);
    }
}
