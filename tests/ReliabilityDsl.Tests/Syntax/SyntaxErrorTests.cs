using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using static ReliabilityDsl.Tests.Syntax.SyntaxPrinter;

namespace ReliabilityDsl.Tests.Syntax;

public class SyntaxErrorTests
{
    [TestCase("let g = R * * 2", "1:13: error syntax", "Expected a value after `*`, but found `*`")]
    [TestCase("let g = R -\nlet h = 1", "1:11: error syntax", "the line ends there")]
    [TestCase("let g = 2x", "1:10: error missing-operator", "write 2 * x")]
    [TestCase("let g = 38 ksi", "1:12: error missing-operator", "38<ksi>")]
    [TestCase("let g = 2(a + b)", "1:10: error missing-operator", "write 2 * (a + b)")]
    [TestCase("let g = (a + b)(c + d)", "1:16: error missing-operator", "(a + b) * (c + d)")]
    [TestCase("let g = sqrt 2x", "1:15: error missing-operator", "2 * x")]
    [TestCase("let xs = [1 2 3]", "1:13: error missing-operator", "separated by `;`")]
    [TestCase("form(a < 0 or b < 0)", "1:12: error missing-operator", "Write ||")]
    [TestCase("form(a and b)", "1:8: error missing-operator", "Write &&")]
    [TestCase("let X ~ Normal(mean = 1 sd = 2)", "1:25: error missing-operator", "A comma is missing before sd")]
    [TestCase("let R ~ Normal(mean = 38,5, sd = 2)", "1:23: error decimal-comma", "Write 38.5")]
    [TestCase("let a = 2,5", "1:9: error decimal-comma", "Write 2.5")]
    [TestCase("let a = 1,200", "1:9: error decimal-comma", "1200 for thousands")]
    [TestCase("let a = [1,5; 2,5]", "1:10: error decimal-comma", "Write 1.5")]
    [TestCase("let a = max(1,05)", "1:13: error decimal-comma", "Write 1.05")]
    [TestCase("corr(A, B) = 0,2", "1:14: error decimal-comma", "Write 0.2")]
    [TestCase("let a = [1, 0; 0, 1]", "1:11: error mixed-separators", "matrix")]
    [TestCase("let a = max(1; 2)", "1:14: error syntax", "separated by commas")]
    [TestCase("x = 3", "1:1: error missing-let", "let x =")]
    [TestCase("X ~ Normal(0, 1)", "1:1: error missing-let", "let X ~")]
    [TestCase("f(x) = 2 * x", "1:1: error missing-let", "let f")]
    [TestCase("# load case", "1:1: error comment-style", "Write //")]
    [TestCase("let a = 5 % metres", "1:11: error comment-style", "Write //")]
    [TestCase("let a = b .* c", "1:11: error unexpected-character", "without the dot")]
    [TestCase("let a = 'x'", "1:9: error unexpected-character", "double quotes")]
    [TestCase("let a = \u001b", "1:9: error unexpected-character", "U+001B")]
    [TestCase("let a = f(1, (2)\nform a", "1:10: error unmatched-bracket", "never closed")]
    [TestCase("let a = f 1)", "1:12: error unmatched-bracket", "closes nothing")]
    [TestCase("let a = [f(1]", "1:13: error unmatched-bracket", "Expected `)`")]
    [TestCase("let a = 1\n(* a (* b *)\nform a", "2:1: error unclosed-comment", "*)")]
    [TestCase("print \"a", "1:7: error unclosed-string", "not closed")]
    [TestCase("let a = 1e999", "1:9: error number-out-of-range", "1.8e308")]
    [TestCase("let a = 38 <ksi>", "1:12: error unit-syntax", "Remove the space")]
    [TestCase("let a = (b + c)<m>", "1:16: error unit-syntax", "* 1<m>")]
    [TestCase("let a = 2<kN-m>", "1:10: error unit-syntax", "<kN*m>")]
    [TestCase("let rec f n = f n", "1:5: error let-modifier", "no recursion")]
    [TestCase("let g = R\n- S", "2:1: error layout", "Indent it")]
    [TestCase("let a = 1\n let b = 2", "2:2: error layout", "Align it")]
    [TestCase("let g = a\n  check g > 1", "2:3: error layout", "Align it")]
    [TestCase("let a = 1; let b = 2", "1:12: error layout", "line of its own")]
    [TestCase("let a = [1\n         -2]", "2:10: error layout", "new item")]
    [TestCase("let f x =\n  let a = x\nf 1", "2:3: error layout", "no result")]
    [TestCase("let f x =\n  let X ~ d\n  X", "2:3: error local-random-variable", "top level")]
    [TestCase("let a = if b then 1", "1:19: error syntax", "needs an `else`")]
    [TestCase("let fun = 1", "1:5: error syntax", "keyword")]
    [TestCase("let X[3] ~ d", "1:6: error syntax", "X[1..n]")]
    public void NamesThePlaceAndTheFix(string text, string place, string words) =>
        Assert.That(Parse(text).Diagnostics.Single().ToString(), Does.StartWith($"test.rel:{place}: ").And.Contain(words));

    [Test]
    public void EachBrokenStatementIsReportedAndKeepsItsNames()
    {
        var script = Parse("let a, b = (1\nlet c = 2\nd = 3\nlet rec e x = $\nform c");
        Assert.That(script.Diagnostics.Select(diagnostic => diagnostic.Line), Is.EqualTo(new[] { 1, 3, 4 }));
        Assert.That(
            script.Statements.OfType<BrokenSyntax>().SelectMany(broken => broken.Names).Select(name => name.Name),
            Is.EqualTo(new[] { "a", "b", "d", "e" }));
    }

    [TestCase("")]
    [TestCase(";")]
    [TestCase("2,5")]
    [TestCase("1 +")]
    public void AnOverrideMustBeOneValue(string text) =>
        Assert.Throws<ScriptException>(() => ScriptParser.ParseExpression(new SourceText(text, "--set")));
}
