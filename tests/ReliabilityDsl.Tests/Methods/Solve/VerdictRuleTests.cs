using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Solve;

internal sealed class VerdictRuleTests
{
    // Q is exponential, but 1 − p cannot tell its tail beyond about 36.
    private const string Tail = "let Q ~ Custom(quantile = fun p -> -ln(1 - p))\nlet N ~ Normal(0, 1)\nlet c = 45\n";

    private static readonly SolveEvidence Answer = new() { HasAnswer = true };

    private static IEnumerable<SolveEvidence> Enough =>
    [
        Answer with { IsExhaustive = true },
        Answer with { Agreeing = ["subset simulation"] },
        Answer with { Surrogate = SurrogateCheck.Passed },
    ];

    [Test]
    public void AnyOneKindOfSupportConfirms() => Assert.That(Enough.Select(VerdictRule.Decide), Is.All.EqualTo(Verdict.Confirmed));

    [Test]
    public void AnEstimateOutsideTheProvedBoundsIsNeverConfirmed() => Assert.That(
        Enough.Select(evidence => VerdictRule.Decide(evidence with { IsOutsideBounds = true })), Is.All.EqualTo(Verdict.Unconfirmed));

    [Test]
    public void NoSupportOutweighsADisagreementOrStandsInForAnAnswer()
    {
        var disputed = Enough.Select(evidence => evidence with { Disagreeing = ["plain sampling"] });
        var unanswered = Enough.Select(evidence => evidence with { HasAnswer = false });
        Assert.That(disputed.Concat(unanswered).Select(VerdictRule.Decide), Is.All.EqualTo(Verdict.Unconfirmed));
    }

    [Test]
    public void AnAnswerAloneOrFromADoubtedSurrogateIsUnconfirmed()
    {
        var checks = Enum.GetValues<SurrogateCheck>().Where(check => check != SurrogateCheck.Passed);
        Assert.That(checks.Select(check => VerdictRule.Decide(Answer with { Surrogate = check })), Is.All.EqualTo(Verdict.Unconfirmed));
    }

    [Test]
    public void AnExtrapolatedTailIsNotConfirmed()
    {
        var run = Scripts.Run(Tail + "let r = solve(c - Q + 0.1 * N, cov = 10%)");
        AssertRestsOnTail(run["r"]);
        Assert.That(run.ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void NorIsItWithinADesign()
    {
        var run = Scripts.Run(Tail + "let r = design(c - Q + 0.1 * N, vary = c, beta = 9, method = solve(cov = 10%))");
        AssertRestsOnTail(((DesignResult)run["r"]).At!);
        Assert.That(run["r"].Warnings.Count(warning => warning.Code == "unresolved-tail"), Is.EqualTo(1));
        Assert.That(run.ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void EachPointOfASweepHasItsOwnVerdict()
    {
        var run = Scripts.Run(Tail + "let r = sweep(c - Q + 0.1 * N, vary = c, over = [15; 45], method = solve(cov = 10%))");
        var points = ((SweepResult)run["r"]).Points;
        Assert.That(((SolveResult)points[0].Result).Verdict, Is.EqualTo(Verdict.Confirmed));
        AssertRestsOnTail(points[1].Result);
        Assert.That(run.ExitCode, Is.EqualTo(1));
    }

    private static void AssertRestsOnTail(AnalysisResult result)
    {
        var solved = (SolveResult)result;
        Assert.That(solved.Verdict, Is.EqualTo(Verdict.Unconfirmed));
        Assert.That(solved.Summary, Does.StartWith("The answer rests on a tail"));
        Assert.That(solved.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { "unresolved-tail" }));
    }
}
