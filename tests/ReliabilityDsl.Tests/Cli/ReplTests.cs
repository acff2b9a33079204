using ReliabilityDsl.Cli.Repl;

namespace ReliabilityDsl.Tests.Cli;

public class ReplTests
{
    [Test]
    public void KeepsDefinitionsAllowsRedefinitionAndSurvivesErrors()
    {
        var repl = Tool.Pipe(
            "let a = 2\nlet R ~ Normal(5, 1)\nlet r = form(R - a)\nlet a = oops\nlet a = 1\nr.beta * 10\n:quit\nprint \"after\"", "repl");
        Assert.That(repl.ExitCode, Is.Zero);
        Assert.That(repl.Error, Does.Contain("unknown-name"));
        Assert.That(repl.Out, Does.Contain("β = 3.0000").And.Contain("β = 4.0000").And.EndWith("\n40\n"));
    }

    [TestCase("1 +\n2\n", "3\n")]
    [TestCase("max(1,\n  7)\r\n8", "7\n8\n")]
    [TestCase("let f x =\n  let y = x + 1\n  y * 2\nf 3", "8\n")]
    [TestCase("let f x =\n  x\n  + 1\n\nf 3", "4\n")]
    [TestCase("(1 +\n\n5", "5\n")]
    [TestCase("let f x = x\n:names\n:reset\n:names", "f\n\n")]
    public void GathersLinesIntoEntries(string typed, string printed) => Assert.That(Tool.Pipe(typed, "repl").Out, Is.EqualTo(printed));

    [Test]
    public void TheLineEditorCompletesEditsAndRecalls()
    {
        var editor = new LineEditor(() => ["LogNormal", "Logistic", "Weibull"]);
        Type("x = We");
        Press(ConsoleKey.Tab, ConsoleKey.Home, ConsoleKey.Delete);
        Type("y");
        Assert.That(editor.Finish(keep: true), Is.EqualTo("y = Weibull"));
        Press(ConsoleKey.UpArrow, ConsoleKey.LeftArrow, ConsoleKey.Backspace, ConsoleKey.End);
        Type(" L");
        Press(ConsoleKey.Tab);
        Assert.That(editor.Text, Is.EqualTo("y = Weibul Log"));

        void Type(string text) => text.ToList().ForEach(c => editor.Press(new ConsoleKeyInfo(c, ConsoleKey.None, false, false, false)));
        void Press(params ConsoleKey[] keys) =>
            Array.ForEach(keys, key => editor.Press(new ConsoleKeyInfo('\0', key, false, false, false)));
    }
}
