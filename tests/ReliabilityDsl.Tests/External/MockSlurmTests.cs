using System.Runtime.Versioning;
using ReliabilityDsl.External;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

/// <summary>Slurm's commands as shell scripts that run the real batch script, and fail in Slurm's own words.</summary>
[Platform("Linux")]
[SupportedOSPlatform("linux")]
[NonParallelizable]
public class MockSlurmTests : Workbench
{
    private const string TimedOut = "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation";

    private const string Policy = "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, " +
        "user's size and/or time limits)";

    // Runs task 0 of the script at once, and lists it for squeue.
    private const string Queue = """
        for script; do :; done
        queue() { echo "$1 $script" >> "$here/queued"; SLURM_ARRAY_JOB_ID=$1 SLURM_ARRAY_TASK_ID=0 sh "$script" 2>/dev/null; }
        first() { mkdir "$here/called" 2>/dev/null; }

        """;

    [SetUp]
    public void MakeCommands()
    {
        Directory.CreateDirectory(In("bin"));
        Write("bin/queued", "");
        Mock("scontrol", "echo 'MaxArraySize = 1001'");
        Mock("squeue", """case "$*" in *%o*) cat "$here/queued" ;; esac""");
        Mock("scancel", "");
    }

    [TestCase($"queue 7; echo '{TimedOut}' >&2; exit 1", 1)]
    [TestCase($"if first; then echo '{TimedOut}' >&2; exit 1; fi; queue 8; echo 8", 1)]
    [TestCase("queue 7", 1)]
    [TestCase($"if first; then echo '{TimedOut}' >&2; exit 1; fi; queue 7; queue 8; echo 8", 2)]
    public void WhenSbatchGivesNoIdTheModelStillRunsOnce(string sbatch, int arrays)
    {
        Mock("sbatch", Queue + sbatch + "; exit 0");
        var job = new Job(Folder);
        new SlurmExecutor(Commands(), null, pace: 0.01).Run([job], CancellationToken.None);
        Assert.That(job.Ending, Is.Not.Null.And.Property("Fault").Null);
        Assert.That(Started, Has.Length.EqualTo(1));
        Assert.That(File.ReadAllLines(In("bin/queued")).Count(line => line.Length > 0), Is.EqualTo(arrays));
    }

    [Test]
    public void NothingIsSentAgainWhileTheQueueCannotBeSeen()
    {
        Mock("sbatch", $"echo sent >> \"$here/sent\"; echo '{TimedOut}' >&2; exit 1");
        Mock("squeue", "exit 1");
        Assert.That(
            () => new SlurmExecutor(Commands(), null, pace: 0.0005).Run([new Job(Folder)], CancellationToken.None),
            Throws.TypeOf<ExecutorException>().With.Message.Contains("Socket timed out").And.Message.Contains("folders are kept"));
        Assert.That(File.ReadAllLines(In("bin/sent")), Has.Length.EqualTo(1));
    }

    [TestCase("sbatch: error: QOSMaxSubmitJobPerUserLimit\n" + Policy, "TooMany")]
    [TestCase("sbatch: error: AssocGrpSubmitJobsLimit\n" + Policy, "TooMany")]
    [TestCase(Policy, "TooMany")]
    [TestCase("sbatch: error: QOSMaxWallDurationPerJobLimit\n" + Policy, "Refused")]
    [TestCase("sbatch: error: Batch job submission failed: Invalid partition name specified", "Refused")]
    [TestCase("sbatch: error: Batch job submission failed: Unable to contact slurm controller (connect failure)", "Unanswered")]
    public void ComplaintsAreToldApart(string complaint, string expected) =>
        Assert.That(SlurmCommands.ReadComplaint(complaint).ToString(), Is.EqualTo(expected));

    [TestCase("", true)]
    [TestCase("exit 1", false)]
    [TestCase("echo 'scancel: error: Kill job error on job id 7: Socket timed out on send/recv operation' >&2", false)]
    public void AFailedScancelIsNoticed(string scancel, bool isTaken)
    {
        Mock("scancel", scancel);
        Assert.That(Commands().Cancel(["7_0"]), Is.EqualTo(isTaken));
    }

    [Test]
    public void FiltersInTheEnvironmentHideNoTaskAndAFailedScancelIsTold()
    {
        Mock("sbatch", """env | grep ^SBATCH_ >> "$here/seen"; echo 7""");
        Mock("squeue", """env | grep ^SQUEUE_ >> "$here/seen"; echo 7_0 PENDING; touch "$here/asked" """);
        Mock("scancel", """env | grep ^SCANCEL_ >> "$here/seen"; exit 1""");
        string[] environment =
        [
            $"PATH={In("bin")}:{Environment.GetEnvironmentVariable("PATH")}",
            "SQUEUE_PARTITION=gpu", "SCANCEL_STATE=RUNNING", "SBATCH_WAIT=1", "SBATCH_ACCOUNT=bridges",
        ];
        var script = Model(Difference, "", variables: "let R = 7\nlet S = 4\n");
        string[] arguments = ["run", script, "--allow-exec", "--executor=slurm", "--json"];
        using var tool = Start("env", [.. environment, "dotnet", ToolAssembly, .. arguments]);
        WaitUntil(() => File.Exists(In("bin/asked")), "a look into the queue");
        Call("sh", "-c", $"kill -TERM {tool.Id}");
        Assert.That(tool.StandardOutput.ReadToEnd(), Does.Contain("their folders are kept: 7_0"));
        Assert.That(File.ReadAllLines(In("bin/seen")), Is.EqualTo(new[] { "SBATCH_ACCOUNT=bridges" }));
        Assert.That(Directory.GetDirectories(WorkFolder), Has.Length.EqualTo(1));
    }

    private SlurmCommands Commands() => new(Folder, []) { Find = command => In($"bin/{command}") };

    private void Mock(string command, string body) =>
        File.SetUnixFileMode(
            Write($"bin/{command}", $"#!/bin/sh\nhere=$(dirname \"$0\")\n{body}"),
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    private sealed class Job(string parent) : IJob
    {
        public Ending? Ending { get; private set; }

        public Launch? Adopt() => null;

        public Launch? NextAttempt() => Ending is not null
            ? null
            : new Launch(RunFolder.Create(parent, "run"), "sh", ["-c", "echo run >> ../started; touch 'a b'"], null) { Outputs = ["a b"] };

        public void Finish(Launch attempt, Ending ending) => Ending = ending;
    }
}
