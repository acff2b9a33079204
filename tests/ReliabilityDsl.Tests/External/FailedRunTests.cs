using ReliabilityDsl.External.Executors;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.External;

public class FailedRunTests : Workbench
{
    [Test]
    public void AFailedRunIsNeitherSafeNorFailedAndItsFolderIsNamed()
    {
        var body = $"{Difference}\n" + """awk -v s="$2" 'BEGIN { exit s > 7 }' || { echo diverged >&2; exit 3; }""";
        var run = Run(Model(body, "mcs(g, samples = 40)\nmcs(7 - S + 0 * R, samples = 40)", ", retries = 0"));
        var (result, kept) = ((McsResult)run.Results[0], Directory.GetDirectories(WorkFolder));
        Assert.That((result.Converged, result.Pf, run.ExitCode), Is.EqualTo((false, (double?)null, 1)));
        Assert.That(result.Undefined, Is.EqualTo(((McsResult)run.Results[1]).Failures).And.EqualTo(kept.Length).And.Positive);
        Assert.That(result.Warnings[0].Message,
            Does.Contain(kept.Order(StringComparer.Ordinal).First()).And.Contain("exit code 3, and said 'diverged'"));
        Assert.That(
            Note(run).GetProperty("kept").EnumerateArray().Select(entry => entry.GetProperty("folder").GetString()), Is.EquivalentTo(kept));
    }

    [TestCase(1, 2, false)]
    [TestCase(2, 3, true)]
    [TestCase(5, 3, true)]
    public void RetriesAreBounded(int retries, int attempts, bool succeeds)
    {
        var script = Model("[ $(wc -l < ../../started) -ge 3 ] && echo 1", "", $", retries = {retries}", "let R = 1\nlet S = 2\n");
        Assert.That((!Script.RunFile(script, Allowed).HasErrors, Started.Length), Is.EqualTo((succeeds, attempts)));
    }

    [Test]
    public void AModelThatNeverWorksIsGivenUp()
    {
        var run = Run(Model("exit 1", "mcs(g, samples = 2000)", ", retries = 0"));
        Assert.That(run.Results[0].Converged, Is.False);
        Assert.That(Started, Has.Length.InRange(10, 14));
    }

    [Test]
    public void AMissingProgramIsAnErrorAtItsCall()
    {
        var error = Script.RunFile(Write("model.rel", "\nlet y = external([\"no-such-solver\"])"), Allowed).Diagnostics.Single();
        Assert.That((error.Code, error.Line), Is.EqualTo(("external-start", 2)));
        Assert.That(Directory.GetDirectories(WorkFolder), Is.Empty);
    }

    [Test]
    public void ANumberTooWideForItsFieldIsNotRun()
    {
        Model("echo 1", "");
        var run = Script.RunFile(Write("model.rel", """let y = external(["sh"; "model.sh"; "{{x:6.3f}}"], inputs = [("x", 12345)])"""), Allowed);
        Assert.That(run.Diagnostics.Single().Message, Does.Contain("12345.000 is too wide for {{x:6.3f}}"));
        Assert.That(Started, Is.Empty);
    }

    [Test]
    [Platform("Linux")]
    public void TheTimeLimitEndsChildrenAndOrphans()
    {
        var run = Script.RunFile(Model(Family, "", ", timeout = 1.5, retries = 0", "let R = 1\nlet S = 2\n"), Allowed);
        Assert.That(run.Diagnostics.Single().Message, Does.Contain("time limit of 1.5 s"));
        AssertFamilyIsGone();
    }

    [Test]
    [Platform("Linux")]
    public void AnInterruptionEndsTheProgramsAndIsNoFailure()
    {
        using var stop = new CancellationTokenSource();
        var script = Model(Family, "form g");
        var run = Task.Run(() => Script.RunFile(script, Allowed with { Jobs = 1 }, stop.Token));
        WaitUntil(() => File.Exists(In("pids")) && File.ReadAllLines(In("pids")).Length == 3, "the model to start");
        stop.Cancel();
        Assert.That(run.Result.ExitCode, Is.EqualTo(130));
        Assert.That(Directory.GetDirectories(WorkFolder), Is.Empty);
        AssertFamilyIsGone();
    }

    [Test]
    public void AFailedRunQuotesBothStreams()
    {
        var body = "echo ' *ERROR in e_c3d: nonpositive jacobian'; echo bye; echo 'Note: underflow' >&2; exit 201";
        var error = Script.RunFile(Model(body, "", variables: "let R = 1\nlet S = 2\n"), Allowed).Diagnostics.Single();
        Assert.That(error.Message, Does.Contain("said 'Note: underflow'; its standard output has '*ERROR in e_c3d: nonpositive jacobian'"));
    }

    // As on macOS: with no setsid on its PATH, the tool shares its process group with the solver, and Ctrl-C goes to both.
    [Test]
    [Platform("Linux")]
    public void WhatASolverWritesOnCtrlCIsNotJournalled()
    {
        Require(ProgramPath.Find("setsid") is not null, "setsid");
        var script = Model("trap 'echo 1; exit 0' INT; echo >> ../../ready; while :; do sleep 0.1; done", "form g");
        Directory.CreateDirectory(In("bin"));
        foreach (var program in new[] { "sh", "sleep" })
            File.CreateSymbolicLink(In($"bin/{program}"), ProgramPath.Find(program)!);
        string[] reldsl = [ProgramPath.Find("dotnet")!, ToolAssembly, "run", script, "--allow-exec"];
        using var tool = Start("setsid", ["env", "--default-signal=INT", $"PATH={In("bin")}", .. reldsl]);
        WaitUntil(() => File.Exists(In("ready")), "the solver to start");
        Call("sh", "-c", $"kill -INT -{tool.Id}");
        tool.WaitForExit();
        Assert.That(tool.ExitCode, Is.EqualTo(130));
        Assert.That(Directory.GetFileSystemEntries(WorkFolder), Is.Empty);
    }

    private static string Family => "echo $$ > ../../pids; (sleep 300 & echo $! >> ../../pids); sleep 300 & echo $! >> ../../pids; wait";

    private static bool IsAlive(string pid)
    {
        try
        {
            return !File.ReadAllText($"/proc/{pid}/stat").Contains(") Z", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void AssertFamilyIsGone()
    {
        var pids = File.ReadAllLines(In("pids"));
        Assert.That(pids, Has.Length.EqualTo(3));
        WaitUntil(() => !pids.Any(IsAlive), "the processes to end");
    }
}
