using ReliabilityDsl.External;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

/// <summary>The executor against a pretended cluster, for the mishaps that a real one cannot be made to have.</summary>
public class SlurmExecutorTests : Workbench
{
    private const double Pace = 0.0005;

    [Test]
    public void ArraysKeepWithinTheLimit()
    {
        var (cluster, jobs) = Setup(7, _ => "done");
        Execute(cluster, jobs);
        Assert.That(cluster.Sizes, Is.EqualTo(new[] { 3, 3, 1 }));
        Assert.That(jobs.Select(job => job.Endings.Single().Fault), Is.All.Null);
    }

    [TestCase("NODE_FAIL")]
    [TestCase("COMPLETED")]
    [TestCase(null)]
    public void ATaskThatEndsWithoutAResultIsSentAgain(string? state)
    {
        var (cluster, jobs) = Setup(2, task => task == "1_1" ? state : "done");
        cluster.Silences = 3;
        Execute(cluster, jobs);
        Assert.That(jobs[1].Endings.Select(ending => ending.IsLost), Is.EqualTo(new[] { true, false }));
        Assert.That(cluster.Sizes, Is.EqualTo(new[] { 2, 1 }));
    }

    [TestCase("TIMEOUT", null, "time limit")]
    [TestCase("TIMEOUT", 143, "time limit")]
    [TestCase("OUT_OF_MEMORY", 137, "memory limit")]
    public void ALimitIsReportedAsOneAndIsNoLoss(string state, int? exitCode, string reason)
    {
        var (cluster, jobs) = Setup(1, _ => state);
        cluster.OnStart = folder =>
        {
            if (exitCode is { } code)
                folder.RecordExit(code, 60);
        };
        Execute(cluster, jobs);
        Assert.That(jobs[0].Endings.Single().Fault, Does.Contain(reason));
        Assert.That(cluster.Sizes, Is.EqualTo(new[] { 1 }));
    }

    [Test]
    public void AControllerThatNeverAnswersEndsTheRunButNotItsTasks()
    {
        var (cluster, jobs) = Setup(2, _ => "PENDING");
        cluster.Silences = int.MaxValue;
        Assert.That(() => Execute(cluster, jobs), Throws.TypeOf<ExecutorException>().With.Message.Contains("1_0 and 1_1"));
        Assert.That(cluster.Cancelled, Is.Empty);
        Assert.That(cluster.Prepared.Select(folder => folder.PendingTask), Is.EqualTo(new[] { "1_0", "1_1" }));
    }

    [Test]
    public void TasksGoInPortionsThatTheSiteAccepts([Values(1, 2, 7)] int limit)
    {
        var (cluster, jobs) = Setup(40, _ => "RUNNING");
        cluster.Largest = 1001;
        cluster.FinishesWhenAsked = true;
        cluster.Receive = tasks => cluster.Running + tasks > limit ? Reception.TooMany : null;
        Execute(cluster, jobs);
        Assert.That(jobs.Select(job => job.Endings.Single().Fault), Is.All.Null);
        Assert.That((cluster.Sizes.Sum(), cluster.Cancelled.Count), Is.EqualTo((40, 0)));
        Assert.That(cluster.Sizes.Max(), Is.InRange((limit + 1) / 2, limit));
    }

    [Test]
    public void ASiteThatAcceptsNoTaskIsAnError()
    {
        var (cluster, jobs) = Setup(3, _ => "done");
        cluster.Receive = _ => Reception.TooMany;
        Assert.That(() => Execute(cluster, jobs), Throws.TypeOf<ExecutorException>().With.Message.Contains("sbatch failed"));
        Assert.That(Directory.GetDirectories(Folder), Is.Empty);
    }

    [TestCase(false)]
    [TestCase(true)]
    public void TasksThatWereTakenFinishWhateverSbatchSaysLater(bool isRefused)
    {
        var (cluster, jobs) = Setup(5, _ => "RUNNING");
        cluster.FinishesWhenAsked = true;
        cluster.Receive = _ => cluster.Sizes.Count == 0 ? null : isRefused ? Reception.Refused : Reception.Unanswered;
        Assert.That(() => Execute(cluster, jobs), Throws.TypeOf<ExecutorException>());
        Assert.That(jobs.Select(job => job.Endings.Count), Is.EqualTo(new[] { 1, 1, 1, 0, 0 }));
        Assert.That(cluster.Cancelled, Is.Empty);
    }

    [Test]
    public void FoldersAreRemovedOnlyIfTheCancellationWasTaken([Values] bool isTaken)
    {
        using var stop = new CancellationTokenSource();
        var (cluster, jobs) = Setup(2, _ => "RUNNING");
        cluster.TakesCancellation = isTaken;
        cluster.OnStart = _ => stop.Cancel();
        var error = Assert.Catch(() => new SlurmExecutor(cluster, null, Pace).Run(jobs, stop.Token));
        Assert.That(error, isTaken ? Is.TypeOf<OperationCanceledException>() : Has.Message.Contains("kept: 1_0 and 1_1"));
        Assert.That(Directory.GetDirectories(Folder), Has.Length.EqualTo(isTaken ? 0 : 2));
    }

    [Test]
    public void AnOutputThatShowsLateIsWaitedFor()
    {
        var folder = RunFolder.Create(Folder, "run");
        var launch = new Launch(folder, "model", [], null) { Outputs = ["beam.dat"] };
        ArrayTask NewTask() => new(new Job(Folder, []), launch, "1_0");
        File.WriteAllText(folder.In(RunFolder.ExitName), "0 7\n6 beam.dat\n");
        var task = NewTask();
        Assert.That(task.EndingAt(0), Is.Null, "missing");
        File.WriteAllText(folder.In("beam.dat"), "1.2");
        Assert.That(task.EndingAt(60), Is.Null, "cut short");
        Assert.That(task.EndingAt(100)!.IsLost, "never to be read in part");
        File.WriteAllText(folder.In("beam.dat"), "1.2e-3");
        Assert.That(NewTask().EndingAt(0), Is.EqualTo(new Ending(null, 7)));
    }

    [TestCase("MaxArraySize            = 1001\nMaxJobCount = 7", 1001)]
    [TestCase("MaxArraySize = 40000\nSchedulerParameters = bf_continue,max_array_tasks=500", 500)]
    public void TheLimitIsReadFromTheConfiguration(string configuration, int expected) =>
        Assert.That(SlurmCommands.ReadLargestArray(configuration), Is.EqualTo(expected));

    private static void Execute(Cluster cluster, List<Job> jobs) =>
        new SlurmExecutor(cluster, null, Pace).Run(jobs, CancellationToken.None);

    private (Cluster, List<Job>) Setup(int count, Func<string, string?> fate)
    {
        var cluster = new Cluster(fate);
        return (cluster, [.. Enumerable.Range(0, count).Select(_ => new Job(Folder, cluster.Prepared))]);
    }

    private sealed class Job(string parent, List<RunFolder> prepared) : IJob
    {
        public List<Ending> Endings { get; } = [];

        public Launch? Adopt() => null;

        public Launch? NextAttempt()
        {
            if (Endings.Exists(ending => !ending.IsLost))
                return null;
            prepared.Add(RunFolder.Create(parent, "run"));
            return new Launch(prepared[^1], "model", [], null);
        }

        public void Finish(Launch attempt, Ending ending) => Endings.Add(ending);
    }

    private sealed class Cluster(Func<string, string?> fate) : ISlurm
    {
        private readonly Dictionary<string, string> states = [];
        private readonly Dictionary<string, RunFolder> folders = [];

        public int Largest { get; set; } = 3;

        public List<RunFolder> Prepared { get; } = [];

        public List<int> Sizes { get; } = [];

        public List<string> Cancelled { get; } = [];

        public int Silences { get; set; }

        public bool FinishesWhenAsked { get; set; }

        public bool TakesCancellation { get; set; } = true;

        /// <summary>Why an array of so many tasks is not queued; null if it is.</summary>
        public Func<int, Reception?> Receive { get; set; } = _ => null;

        public Action<RunFolder>? OnStart { get; set; }

        public int Running => states.Values.Count(state => state == "RUNNING");

        public int? LargestArray() => Largest;

        public Receipt Submit(string name, string script, int tasks, int? atOnce)
        {
            if (Receive(tasks) is { } reception)
                return new Receipt(reception);
            Sizes.Add(tasks);
            foreach (var (i, folder) in Prepared[^tasks..].Index())
            {
                var task = $"{Sizes.Count}_{i}";
                folders[task] = folder;
                OnStart?.Invoke(folder);
                if (fate(task) is "done")
                    folder.RecordExit(0, 1);
                else if (fate(task) is { } state)
                    states[task] = state;
            }

            return new Receipt(Reception.Queued, $"{Sizes.Count}");
        }

        public IReadOnlyList<string>? JobsOf(string name) => [];

        public IReadOnlyDictionary<string, string>? States()
        {
            foreach (var task in states.Keys.Where(task => FinishesWhenAsked && states[task] == "RUNNING").ToList())
            {
                folders[task].RecordExit(0, 1);
                states[task] = "COMPLETED";
            }

            return Silences-- > 0 ? null : states;
        }

        public bool Cancel(IReadOnlyCollection<string> tasks)
        {
            Cancelled.AddRange(tasks);
            return TakesCancellation;
        }
    }
}
