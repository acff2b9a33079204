using ReliabilityDsl.External;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

/// <summary>The executor against a pretended cluster, for the mishaps that a real one cannot be made to have.</summary>
public class SlurmExecutorTests : Workbench
{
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

    [Test]
    public void AControllerThatNeverAnswersEndsTheRunAndItsTasks()
    {
        var (cluster, jobs) = Setup(2, _ => "PENDING");
        cluster.Silences = int.MaxValue;
        Assert.That(() => Execute(cluster, jobs), Throws.TypeOf<ExecutorException>());
        Assert.That(cluster.Cancelled, Is.EqualTo(new[] { "1_0", "1_1" }));
    }

    [TestCase("MaxArraySize            = 1001\nMaxJobCount = 7", 1001)]
    [TestCase("MaxArraySize = 40000\nSchedulerParameters = bf_continue,max_array_tasks=500", 500)]
    public void TheLimitIsReadFromTheConfiguration(string configuration, int expected) =>
        Assert.That(SlurmCommands.ReadLargestArray(configuration), Is.EqualTo(expected));

    private static void Execute(Cluster cluster, List<Job> jobs) =>
        new SlurmExecutor(cluster, null, pace: 0.0005).Run(jobs, CancellationToken.None);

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

        public int LargestArray => 3;

        public List<RunFolder> Prepared { get; } = [];

        public List<int> Sizes { get; } = [];

        public List<string> Cancelled { get; } = [];

        public int Silences { get; set; }

        public string Submit(string script, int tasks, int? atOnce)
        {
            Sizes.Add(tasks);
            foreach (var (i, folder) in Prepared[^tasks..].Index())
            {
                if (fate($"{Sizes.Count}_{i}") is "done")
                    folder.RecordExit(0, 1);
                else if (fate($"{Sizes.Count}_{i}") is { } state)
                    states[$"{Sizes.Count}_{i}"] = state;
            }

            return $"{Sizes.Count}";
        }

        public IReadOnlyDictionary<string, string>? States() => Silences-- > 0 ? null : states;

        public void Cancel(IReadOnlyCollection<string> tasks) => Cancelled.AddRange(tasks);
    }
}
