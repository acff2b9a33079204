using System.Diagnostics;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Editing;

public class ScriptProblemTests
{
    [TestCase("let a = sqr 2", "let a = sqrt 2")]
    [TestCase("let X ~ Gaussian(0, 1)", "let X ~ Normal(0, 1)")]
    [TestCase("let a = 1\nlet b = 2\nlet c = 1 / (ab)", "let a = 1\nlet b = 2\nlet c = 1 / (a * b)")]
    [TestCase("let X ~ Normal(mean = 1, std = 2)", "let X ~ Normal(mean = 1, sd = 2)")]
    [TestCase("let X ~ Normal(mean = 9, cov = 15)", "let X ~ Normal(mean = 9, cov = 15%)")]
    [TestCase("let X ~ Normal(mean = 9 sd = 1)", "let X ~ Normal(mean = 9, sd = 1)")]
    [TestCase("let X ~ Normal(3, 1)\nmcs(X, smples = 9)", "let X ~ Normal(3, 1)\nmcs(X, samples = 9)")]
    [TestCase("let s = { width = 1 }\nprint s.widht", "let s = { width = 1 }\nprint s.width")]
    [TestCase("let a = 3<Mpa>", "let a = 3<MPa>")]
    [TestCase("let a = 3<mm2>", "let a = 3<mm^2>")]
    [TestCase("let a = 3 kN", "let a = 3<kN>")]
    [TestCase("let a = 3<m> + 2", "let a = 3<m> + 2<m>")]
    [TestCase("\uFEFFlet σ = (* 🏗 *) 2,5\r\n", "\uFEFFlet σ = (* 🏗 *) 2.5\r\n")]
    [TestCase("let a = 2(3 + 4)", "let a = 2 * (3 + 4)")]
    [TestCase("a = 3", "let a = 3")]
    [TestCase("# a note", "// a note")]
    [TestCase("check 1 < 2 and 2 < 3", "check 1 < 2 && 2 < 3")]
    public void TheFirstFixMendsIt(string wrong, string mended)
    {
        var typed = Typed.Of(wrong);
        Assert.That(typed.After(typed.Problems.Single().Fixes[0].Edit), Is.EqualTo(mended));
        Assert.That(Typed.Of(mended).Problems, Is.Empty);
    }

    [Test]
    public void AnErrorStandsInTheFileThatHasIt()
    {
        using var scratch = new Scratch();
        var main = scratch.Write("main.rel", "");
        var loaded = scratch.Write("é b.rel", "let a = 1");
        var buffers = new OpenBuffers(new Dictionary<string, string> { [loaded] = "// 🏗\r\nlet a = (* 🏗 *) oops" }, OrdinaryFiles.Instance);
        var range = EditedScript.Read("#load \"é b.rel\"\nprint a", main, buffers).Check().Problems.Single().Range;
        Assert.That((range.File, range.Start), Is.EqualTo((loaded, new TextPoint(24, 1, 17))));
    }

    [Test]
    public void AMissingFileHidesNoOtherErrorAndMakesNoFalseOne() => Assert.That(
        Typed.Of("#load \"nowhere.rel\"\nprint fromThere\nlet a = 1<m> + 1<s>").Problems.Select(problem => problem.Code),
        Is.EqualTo(new[] { "unreadable-file", "unit-mismatch" }));

    [Test]
    public void AFamilyThatMayBeAPluginsIsNoError() => Assert.That(
        Typed.Of("let V ~ Maxwell(scale = 2)\nform(V - oops)\nlet W ~ Gumbell(mean = 1, sd = 1)").Problems
            .Select(problem => (problem.Range.Start.Line, problem.Severity)),
        Is.EqualTo(new[] { (1, Severity.Error), (2, Severity.Error), (0, Severity.Warning) }));

    [Test]
    [Platform("Linux")]
    public void APipeIsNeverOpened()
    {
        using var scratch = new Scratch();
        var main = scratch.Write("main.rel", "");
        using (var maker = Process.Start("mkfifo", [Path.Combine(Path.GetDirectoryName(main)!, "pipe")]))
            maker.WaitForExit();
        Assert.That(
            Typed.Of("#load \"pipe\"\nlet xs = csv(\"pipe\")\nprint mean xs", main).Problems.Select(problem => problem.Severity),
            Is.EqualTo(new[] { Severity.Warning, Severity.Warning }));
    }
}
