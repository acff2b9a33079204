namespace ReliabilityDsl.Tests.Cli;

public class RunCommandTests
{
    // β = (5 − m)/√(0.8² + 0.6²) = 5 − m, and Φ(−3) = 0.0013499.
    private const string Margin = "let m = 2\nlet R ~ Normal(5, 0.8)\nlet S ~ Normal(m, 0.6)\nlet first = form(R - S)\n";

    [Test]
    public void PrintsTheModelAndEachResultWithoutEscapeCodes()
    {
        var run = Tool.Pipe(Margin + "print \"area\", 2 * m\ncheck first.beta > 2", "-");
        Assert.That((run.ExitCode, run.Error), Is.EqualTo((0, "")));
        Assert.That(run.Out,
            Does.Contain("  R     Normal           5  0.8     16%\n").And.Contain("first: FORM of R - S\n  β = 3.0000   pf = 0.001350\n"));
        Assert.That(run.Out,
            Does.Match(@"R +3\.08 +-2\.4000 +-0\.8000 +64\.0% █{8}\n").And.Contain("area 4\n✓ check passed, line 6").And.Not.Contain('\e'));
    }

    [Test]
    public void AFalseCheckExitsWithOne()
    {
        var run = Tool.Pipe(Margin + "check first.beta > 4", "run", "-");
        Assert.That((run.ExitCode, run.Out.Contains("✗ check FAILED, line 5", StringComparison.Ordinal)), Is.EqualTo((1, true)));
    }

    [Test]
    [SetCulture("de-DE")]
    public void OptionsMayComeFirstAndAreReadInAnyLocale()
    {
        var results = Tool.Pipe(Margin + "mcs(R - S, samples = 100)", "--json", "run", "-",
            "--set", "m = 2.5", "--seed=1e3", "--threads", "1").Json.GetProperty("results");
        Assert.That(results[0].GetProperty("beta").GetDouble(), Is.EqualTo(2.5).Within(1e-9));
        Assert.That(results[1].GetProperty("seed").GetInt64(), Is.EqualTo(1000));
    }

    [TestCase("run", "needs a FILE")]
    [TestCase("run - --sed 1", "Did you mean `--seed`?")]
    [TestCase("run - --seed 1.5", "whole number")]
    [TestCase("run - --threads 0", "whole number from 1")]
    [TestCase("run - --set m", "NAME=VALUE")]
    [TestCase("run - --set m=1 --set m=2", "twice")]
    [TestCase("run - other.rel", "one argument too many")]
    [TestCase("run - --watch", "--watch needs a file")]
    [TestCase("run - --report", "--report")]
    [TestCase("run - --report no/such/folder.html", "does not exist")]
    [TestCase("run - --report out --csv ./out", "both name")]
    [TestCase("chek a.rel", "Did you mean `check`?")]
    [TestCase("missing.rel", "missing.rel")]
    public void AWrongCallExitsWithTwoInTextAndInJson(string call, string words)
    {
        var text = Tool.Pipe(Margin, call.Split(' '));
        var json = Tool.Pipe(Margin, [.. call.Split(' '), "--json"]);
        Assert.That((text.ExitCode, text.Out, json.ExitCode, json.Error), Is.EqualTo((2, "", 2, "")));
        Assert.That(text.Error, Does.Contain(words));
        Assert.That(json.Json.GetProperty("diagnostics")[0].GetProperty("message").GetString(), Does.Contain(words));
    }

    [Test]
    public void ADiagnosticShowsTheLineWithACaretUnderThePlace() =>
        Assert.That(Tool.Pipe("\tlet x = 1\n\tlet g = 2(x + 1)", "check", "-").Error, Is.EqualTo(
            """
            <stdin>:2:11: error missing-operator: An operator is missing after 2.
             2 |     let g = 2(x + 1)
               |              ^^^^^^^
               hint: To multiply, write 2 * (x + 1).

            """.ReplaceLineEndings("\n")));

    [Test]
    public void AVeryLongLineIsShownAroundItsError()
    {
        var lines = Tool.Pipe($"let a = {string.Concat(Enumerable.Repeat("1 + ", 5000))}oops + 1", "-").Error.Split('\n');
        Assert.That(lines.Max(line => line.Length), Is.LessThan(120));
        Assert.That(lines[2].IndexOf('^'), Is.EqualTo(lines[1].IndexOf("oops", StringComparison.Ordinal)));
    }

    [Test]
    public void CheckSolvesNothing()
    {
        var check = Tool.Pipe(Margin + "mcs(R - S, samples = 1e15)", "check", "-");
        Assert.That((check.ExitCode, check.Out), Is.EqualTo((0, "No errors in <stdin> (2 random variables).\n")));
    }

    [Test]
    public void AScriptCannotSendControlCodesToTheTerminal() =>
        Assert.That(Tool.Pipe("print \"\e[2J\a[red]\"", "-").Out, Is.EqualTo("␛[2J␇[red]\n"));

    [Test]
    public void LongListsOfVariablesAreFolded()
    {
        var text = Tool.Pipe("let X[1..300] ~ Normal(0, 1)\nform(60 - sum X - 9 * X[77])", "-").Out;
        Assert.That(text, Does.Contain("X[1..300]").And.Contain("284 more").And.Match(@"Importance\n +X\[77\]"));
    }

    [Test]
    public void AnInterruptedRunExitsWith130()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        var run = Tool.Pipe(Margin + "mcs(R - S, samples = 1e13)", ["-", "--threads", "1"], stop.Token);
        Assert.That((run.ExitCode, run.Out.Contains("Interrupted", StringComparison.Ordinal)), Is.EqualTo((130, true)));
    }

    [Test]
    public void WritesTheReportThePlotsAndTheTable()
    {
        using var scratch = new Scratch();
        var run = Tool.Run(scratch.Write("a.rel", Margin), "--explain", "--report",
            scratch["a.html"], "--plots", scratch["plots"], "--csv", scratch["a.csv"]);
        Assert.That(run.Out, Does.Contain("Iteration 1").And.Contain("4 figures in"));
        Assert.That(File.ReadAllText(scratch["a.html"]), Does.Contain("Iteration 1"));
        Assert.That(File.ReadAllText(scratch["a.csv"]), Does.Contain("first"));
        Assert.That(
            Directory.GetFiles(scratch["plots"]).Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "density-R.svg", "density-S.svg", "first-importance.svg", "first-standard-space.svg" }));
    }

    [TestCase("--report", "script.txt")]
    [TestCase("--csv", "data.csv")]
    [TestCase("--csv", "other.rel")]
    public void OutputNeverReplacesAnInput(string option, string file)
    {
        using var scratch = new Scratch();
        scratch.Write("data.csv", "x\n1\n2\n");
        scratch.Write("other.rel", "let b = 1");
        var script = scratch.Write("script.txt", Margin + "let xs = csv(\"data.csv\", column = \"x\")");
        var before = File.ReadAllText(scratch[file]);
        var run = Tool.Run(script, option, scratch[file]);
        Assert.That((run.ExitCode, File.ReadAllText(scratch[file])), Is.EqualTo((2, before)));
        Assert.That(run.Error, Does.Contain("cannot-write"));
    }

    [Test]
    public void AWrongScriptLeavesTheOldReport()
    {
        using var scratch = new Scratch();
        var run = Tool.Pipe("form oops", "-", "--report", scratch.Write("a.html", "old"));
        Assert.That((run.ExitCode, File.ReadAllText(scratch["a.html"])), Is.EqualTo((2, "old")));
    }

    [Test]
    public void WatchRunsAgainWhenALoadedFileIsSavedAndSurvivesErrors()
    {
        using var scratch = new Scratch();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var saves = new Queue<string>(["let k = oops", "let k = 22"]);
        scratch.Write("k.rel", "let k = 1");
        using var output = new StringWriter();
        using var error = new WhenWatching(() =>
        {
            if (saves.TryDequeue(out var text))
                scratch.Write("k.rel", text);
            else
                stop.Cancel();
        });
        var host = new ReliabilityDsl.Cli.Host(Stream.Null, new(output), new(error)) { Stop = stop.Token };
        var exitCode = ReliabilityDsl.Cli.App.Run([scratch.Write("a.rel", "#load \"k.rel\"\nprint \"k is\", k"), "--watch"], host);
        Assert.That(exitCode, Is.EqualTo(130));
        Assert.That(output.ToString(), Does.Contain("k is 1\n").And.Contain("k is 22\n"));
        Assert.That(error.ToString(), Does.Contain("oops"));
    }

    private sealed class WhenWatching(Action act) : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
    {
        public override void Write(string? value)
        {
            base.Write(value);
            if (value?.Contains("Watching", StringComparison.Ordinal) == true)
                act();
        }
    }
}
