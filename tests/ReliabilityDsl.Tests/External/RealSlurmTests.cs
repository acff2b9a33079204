using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.External;

/// <summary>Against the one-node cluster of <c>.ci/slurm</c>, whose arrays hold at most 8 tasks.</summary>
[NonParallelizable]
public class RealSlurmTests : Workbench
{
    // The first task to get there waits for a file, so that a test can act in the middle of a batch.
    private const string OneWaits = """
        if [ -n "$SLURM_JOB_ID" ] && mkdir ../../waiting 2>/dev/null; then
            echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID $SLURM_JOB_PARTITION" > ../../task.part; mv ../../task.part ../../task
            while [ ! -e ../../go ]; do sleep 0.1; done
        fi

        """;

    private static RunOptions OnSlurm => new() { AllowExec = true, Executor = ExecutorKind.Slurm };

    private string Queue => Call("squeue", "--noheader", "--states=PENDING,RUNNING");

    [SetUp]
    public void RequireCluster() =>
        Require(Environment.GetEnvironmentVariable("RELDSL_TEST_SLURM") is not null, "the Slurm that `.ci/slurm dotnet test` starts");

    [Test]
    public void TheExecutorGetsTheLocalAnswerThoughATaskIsCancelledMidway()
    {
        var script = Model(OneWaits + Difference, "mcs(g - 4, samples = 11)", ", retries = 0, timeout = 300");
        var running = Task.Run(() => Run(script, OnSlurm with { SlurmOptions = ["--partition=other"] }));
        var (task, partition) = WaitingTask();
        Call("scancel", task);
        var (run, local) = (running.Result, Run(script, Allowed with { WorkDirectory = In("local") }));
        Assert.That(partition, Is.EqualTo("other"));
        Assert.That((run.Results[0].Pf, run.Results[0].Evaluations), Is.EqualTo((local.Results[0].Pf, 11)));
        Assert.That(Note(run).GetProperty("lost").GetInt32(), Is.EqualTo(1));
        Assert.That(Outputs(JournalPath), Is.EquivalentTo(Outputs(In("local/journal.jsonl"))));

        static IEnumerable<string> Outputs(string journal) =>
            File.ReadLines(journal).Select(line => line[..line.IndexOf("seconds", StringComparison.Ordinal)]);
    }

    [Test]
    public void CtrlCCancelsRunningAndWaitingTasks()
    {
        var script = Model(OneWaits + "sleep 300", "mcs(g, samples = 12)");
        using var tool = Start("env", "--default-signal=INT", "dotnet", ToolAssembly, "run", script, "--allow-exec", "--executor", "slurm");
        WaitingTask();
        Call("sh", "-c", $"kill -INT {tool.Id}");
        tool.WaitForExit();
        Assert.That((tool.ExitCode, Queue), Is.EqualTo((130, "")));
    }

    [Test]
    public void TasksThatOutliveAKilledRunAreTakenOver()
    {
        var script = Model(OneWaits + Difference, "mcs(g - 4, samples = 3)");
        using (var tool = Start("dotnet", ToolAssembly, "run", script, "--allow-exec", "--executor", "slurm"))
        {
            WaitingTask();
            WaitUntil(() => File.Exists(JournalPath), "a first result");
            tool.Kill();
        }

        var resumed = Task.Run(() => Run(script, OnSlurm));
        Assert.That(resumed.Wait(TimeSpan.FromSeconds(3)), Is.False, "One task is still running.");
        Write("go", "");
        Assert.That((resumed.Result.Results[0].Evaluations, Started.Length), Is.EqualTo((3, 3)));
    }

    [Test]
    public void TheTimeLimitHoldsOnANode()
    {
        var run = Script.RunFile(Model("sleep 300", "", ", timeout = 1, retries = 0", "let R = 1\nlet S = 2\n"), OnSlurm);
        Assert.That(run.Diagnostics.Single().Message, Does.Contain("time limit of 1 s"));
    }

    // -QQ is --quiet in a spelling that is passed on, so sbatch prints no id and the array must be found in the queue.
    [TestCase("--quiet")]
    [TestCase("-QQ")]
    public void AQuietSbatchOrphansNoJob(string option)
    {
        var run = Run(Model(Difference, "", variables: "let R = 7\nlet S = 4\n"), OnSlurm with { SlurmOptions = [option] });
        Assert.That((run.Values["g"], Started.Length), Is.EqualTo((3.0, 1)));
    }

    [Test]
    public void WhatASolverWritesOnBeingCancelledIsNotTakenForAResult()
    {
        var script = Model("trap 'echo 99; exit 0' TERM\n" + OneWaits + Difference, "", variables: "let R = 7\nlet S = 4\n");
        var running = Task.Run(() => Run(script, OnSlurm));
        Call("scancel", WaitingTask().Name);
        Assert.That(running.Result.Values["g"], Is.EqualTo(3));
    }

    [Test]
    public void WhatSbatchRefusesIsReportedInItsWords()
    {
        var run = Script.RunFile(Model(Difference, "form g"), OnSlurm with { SlurmOptions = ["--partition=absent"] });
        Assert.That(run.Diagnostics.Single().Message, Does.Contain("invalid partition"));
    }

    [Test]
    public void ShardsMergeToTheLocalAnswerOnceACancelledOneIsRunAgain()
    {
        var script = Write("plain.rel", Variables + "mcs(R - S, samples = 3e6)");
        Write("tool",
            $"#!/bin/sh\n[ $SLURM_ARRAY_TASK_ID = 2 ] && [ ! -e go ] && touch task && sleep 300\nexec dotnet '{ToolAssembly}' \"$@\"");
        Call("chmod", "+x", "tool");
        string[] batch = ["--export=ALL,RELDSL=./tool", Path.Combine(Scripts.Root, "examples/external/shards.sbatch"), "plain.rel", "3"];
        var job = Call("sbatch", ["--parsable", "--array=1-3", .. batch]).Trim();
        WaitUntil(() => File.Exists(In("task")), "the second shard to start");
        Call("scancel", job + "_2");
        WaitUntil(() => Queue.Length == 0, "the other shards");
        Assert.That(Merge().Json.GetProperty("diagnostics")[0].GetProperty("message").GetString(), Does.EndWith("is missing: 2."));

        Write("go", "");
        Call("sbatch", ["--array=2", .. batch]);
        WaitUntil(() => File.Exists(In("plain.shard-2-of-3.json")), "the second shard");
        Assert.That(Merge().Out, Is.EqualTo(Tool.Run("run", script, "--json").Out));

        Tool Merge() => Tool.Run(["merge", "--json", .. Directory.GetFiles(Folder, "plain.shard-*.json")]);
    }

    private (string Name, string Partition) WaitingTask()
    {
        WaitUntil(() => File.Exists(In("task")), "a task to start");
        var words = File.ReadAllText(In("task")).Trim().Split(' ');
        return (words[0], words[1]);
    }
}
