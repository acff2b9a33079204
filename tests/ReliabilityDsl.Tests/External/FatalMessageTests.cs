using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.External;

/// <summary>Solvers that print an error and end with exit code 0.</summary>
public class FatalMessageTests : Workbench
{
    private const string Constants = "let R = 7\nlet S = 4\n";

    // It gives up where S > 7, and leaves the number of an earlier step.
    private const string GivesUp = """awk -v s="$2" 'BEGIN { exit s > 7 }' || echo ' *ERROR in dyna: no convergence'""" + "\n" + Difference;

    private const string Failure = """, failure = "^ *\*ERROR", retries = 0""";

    [TestCase(" *ERROR in dyna: cannot open eigenvalue file for reading")]
    [TestCase("OpenSees > analyze failed, returned: -3 error flag")]
    [TestCase("    while executing")]
    [TestCase("Abaqus/Analysis exited with errors")]
    [TestCase("0*** USER FATAL MESSAGE 2286")]
    [TestCase(" *** ERROR ***                           CP =       0.338")]
    [TestCase(" E r r o r   t e r m i n a t i o n")]
    public void AUsualMessageGetsAWarningThatNamesThePatternForIt(string message)
    {
        var body = $"echo '{message}' >&2; echo 1";
        var warning = Run(Model(body, "", variables: Constants)).Diagnostics.Single();
        Assert.That(warning.Code, Is.EqualTo("external-fatal"));
        Assert.That(warning.Message, Does.Contain(message.Trim()).And.Contain(Directory.GetDirectories(WorkFolder).Single()));
        var advice = warning.Message[warning.Message.IndexOf("failure = ", StringComparison.Ordinal)..^1];
        var error = Script.RunFile(Model(body, "", ", " + advice, Constants), Allowed).Diagnostics.Single();
        Assert.That(error.Message, Does.Contain("`failure` matches"));
    }

    [TestCase("echo DIVERGED; echo 1 > out")]
    [TestCase("echo DIVERGED >&2; echo 1 > out")]
    [TestCase("echo DIVERGED > out; echo 1 >> out")]
    public void FailureIsLookedForInBothStreamsAndTheOutputFile(string body)
    {
        var run = Script.RunFile(Model(body, "", """, output = "out", failure = "^DIVERGED$" """, Constants), Allowed);
        Assert.That(run.Diagnostics.Single().Message, Does.Contain("`failure` matches 'DIVERGED'"));
        Assert.That(File.Exists(JournalPath), Is.False);
    }

    [Test]
    public void TheWarningComesFromTheJournalTooAndTakingItsAdviceRepeatsOnlyThoseRuns()
    {
        const string Analyses = "mcs(g, samples = 30)\nmcs(7 - S + 0 * R, samples = 30)";
        var first = Run(Model(GivesUp, Analyses));
        var givenUp = ((McsResult)first.Results[1]).Failures;
        Assert.That(Directory.GetDirectories(WorkFolder), Has.Length.EqualTo(givenUp).And.Not.Empty);
        var again = Run(Model(GivesUp, Analyses));
        Assert.That(again.Results[0].Warnings[0], Is.EqualTo(first.Results[0].Warnings[0]));
        Assert.That(again.Results[0].Warnings[0].Code, Is.EqualTo("external-fatal"));

        var judged = (McsResult)Run(Model(GivesUp, Analyses, Failure)).Results[0];
        Assert.That((judged.Undefined, judged.Converged), Is.EqualTo((givenUp, false)));
        Assert.That(Started, Has.Length.EqualTo(30 + givenUp));
    }

    [Test]
    public void ARunIsNotTakenFromTheJournalForAPatternThatItWasNotSearchedFor()
    {
        Run(Model("echo DIVERGED; echo 1", "", variables: Constants));
        Assert.That(Script.RunFile(Model("echo DIVERGED; echo 1", "", ", failure = \"DIVERGED\"", Constants), Allowed).HasErrors);
    }

    // As for a script that tries another algorithm after a step has failed.
    [Test]
    public void WithFailureGivenItAloneDecides()
    {
        var script = Model("echo 'analyze failed'; echo 1", "", ", failure = \"GAVE UP\"", Constants);
        Assert.That(Run(script).Diagnostics.Concat(Run(script).Diagnostics), Is.Empty);
        Assert.That((Started.Length, Directory.GetDirectories(WorkFolder).Length), Is.EqualTo((1, 0)));
    }

    [Test]
    public void ARunHasFailedForEveryCallThatSharesIt()
    {
        const string Second = """let h = external(["sh"; "model.sh"; "{{R}}"; "{{S}}"], inputs = [("R", R); ("S", S)], failure = "DIV")""";
        var error = Script.RunFile(Model("echo DIVERGED; echo 1", Second, variables: Constants), Allowed).Diagnostics.Single();
        Assert.That((error.Code, error.Line), Is.EqualTo(("external-start", 3)));
    }
}
