using ReliabilityDsl.Editing;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Editing;

public class InlineAnswerTests
{
    // β = (5 − 2)/√(0.8² + 0.6²) = 3, and Φ(−3) = 0.0013499.
    private const string Model = "let R ~ Normal(5, 0.8)\nlet d = 2\nlet S ~ Normal(d, 0.6)\nlet g = R - S\n";
    private const string Answer = "β = 3.0000, pf = 0.001350";

    [TestCase("form g", Answer)]
    [TestCase("design(g, vary = d, beta = 4)", "d = 1, β = 4.0000, pf = 3.167e-5")]
    [TestCase("form g\ncorr(R, S) = 0.5", Answer + " (without the dependence that is stated below)")]
    [TestCase("corr(R, S) = (\nlet r = form g", "not solved: the script has errors")]
    public void Shows(string rest, string expected) => Assert.That(Solve(Model + rest), Is.EqualTo(new[] { expected }));

    [Test]
    public void StartsNoProgramAndSolvesWhatNeedsNone()
    {
        using var scratch = new Scratch();
        var text = Model + "let c = external([\"touch\"; \"started\"])\nform(g - c)\nform g\ncorr(R, S) = c\nform g";
        const string Left = "not solved: the editor starts no program";
        Assert.That(Typed.Of(text, scratch["a.rel"]).Problems, Is.Empty);
        Assert.That(Solve(text, scratch["a.rel"]), Is.EqualTo(new[] { Left, Answer, Left }));
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Empty);
    }

    private static IEnumerable<string> Solve(string text, string? path = null) =>
        InlineAnswers.Solve(Typed.Of(text, path).Script, threads: 1, CancellationToken.None).Select(answer => answer.Text);
}
