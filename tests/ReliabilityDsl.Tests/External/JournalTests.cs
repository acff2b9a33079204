namespace ReliabilityDsl.Tests.External;

public class JournalTests : Workbench
{
    [Test]
    public void ASecondRunStartsNothingAndGivesTheSameAnswer()
    {
        var script = Model(Difference, "form g");
        var first = Run(script).Results[0];
        var again = Run(script);
        Assert.That((again.Results[0].Beta, again.Results[0].Evaluations), Is.EqualTo((first.Beta, first.Evaluations)));
        Assert.That(Started, Has.Length.EqualTo(first.Evaluations));
        Assert.That(Note(again).GetProperty("fromJournal").GetInt64(), Is.EqualTo(first.Evaluations));
    }

    [Test]
    public void ATornLastLineCostsOneRunOnce()
    {
        var script = Model(Difference, "form g");
        var first = Run(script).Results[0];
        var torn = File.ReadAllBytes(JournalPath)[..^25];
        File.WriteAllBytes(JournalPath, torn);
        Assert.That(new[] { Run(script).Results[0].Beta, Run(script).Results[0].Beta }, Is.All.EqualTo(first.Beta));
        Assert.That(Started, Has.Length.EqualTo(first.Evaluations + 1));
        Assert.That(File.ReadAllBytes(JournalPath)[..torn.Length], Is.EqualTo(torn));
    }

    [Test]
    public void AfterAKillOnlyTheRunInProgressIsRepeated()
    {
        var hang =
            "if [ $(wc -l < ../../started) -eq 4 ]; then while [ ! -e ../../killed ] && [ -e model.sh ]; do sleep 0.1; done; exit 1; fi\n";
        var script = Model(hang + Difference, "form g");
        using (var tool = Start("dotnet", ToolAssembly, "run", script, "--allow-exec", "--jobs", "1"))
        {
            WaitUntil(() => Started.Length == 4, "the fourth run");
            tool.Kill();
            tool.WaitForExit();
        }

        Write("killed", "");
        var result = Run(script).Results[0];
        Assert.That(result.Beta, Is.EqualTo(Math.Sqrt(5)).Within(1e-4));
        Assert.That(Started, Has.Length.EqualTo(result.Evaluations + 1));
    }

    [Test]
    public void AChangedModelIsRunAnew()
    {
        const string Constants = "let R = 7\nlet S = 4\n";
        Assert.That(Run(Model("echo 1", "", variables: Constants)).Values["g"], Is.EqualTo(1));
        Assert.That(Run(Model("echo 2", "", variables: Constants)).Values["g"], Is.EqualTo(2));
    }

    [Test]
    public void ARunThatWasKeptForAWrongPatternIsReadAgain()
    {
        const string Constants = "let R = 7\nlet S = 4\n";
        Assert.That(Script.RunFile(Model("echo u = 5", "", ", pattern = \"v = (.*)\", retries = 0", Constants), Allowed).HasErrors);
        Assert.That(Run(Model("echo u = 5", "", ", pattern = \"u = (.*)\"", Constants)).Values["g"], Is.EqualTo(5));
        Assert.That(Started, Has.Length.EqualTo(1));
    }

    // The sample pins the keys as well as the syntax: were they made differently, the program would have to run.
    [Test]
    public void AJournalOfVersion1AnswersForAProgramThatIsNotThere()
    {
        Directory.CreateDirectory(WorkFolder);
        File.Copy(Path.Combine(Scripts.Root, "tests/ReliabilityDsl.Tests/External/Samples/journal-1.jsonl"), JournalPath);
        Write("deck.in", "{{x:12.5e}} {{y}}");
        var run = Run(Write("model.rel", """
            let z = external(["sample-solver"; "deck"], templates = ["deck.in"], inputs = [("x", 2.5); ("y", 1/3)], output = "deck.out", pattern = "z = (.*)")
            """));
        Assert.That(run.Values["z"], Is.EqualTo(1250));
    }

    [Test]
    public void AJournalOfALaterVersionIsRefusedAndLeftAlone()
    {
        Directory.CreateDirectory(WorkFolder);
        File.WriteAllText(JournalPath, "{\"version\":2}\n");
        Assert.That(Script.RunFile(Model(Difference, "form g"), Allowed).Diagnostics.Single().Message, Does.Contain("has version 2"));
        Assert.That(File.ReadAllText(JournalPath), Is.EqualTo("{\"version\":2}\n"));
    }
}
