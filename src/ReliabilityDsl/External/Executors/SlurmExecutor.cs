using System.Diagnostics;
using System.Globalization;

namespace ReliabilityDsl.External.Executors;

/// <summary>Sends evaluations to Slurm as job arrays, and learns from the shared file system how each ended.</summary>
/// <param name="slurm">The cluster.</param>
/// <param name="atOnce">The most tasks of a batch that may run together; null leaves that to the cluster.</param>
/// <param name="pace">Scales every wait.</param>
internal sealed class SlurmExecutor(ISlurm slurm, int? atOnce, double pace = 1) : IExecutor
{
    // Keeps a batch script far below Slurm's default limit of 4 MB.
    private const int MostTasksInArray = 1000;
    private const int MostSilences = 30;

    private static readonly string[] Lost =
        ["CANCELLED", "FAILED", "TIMEOUT", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY"];

    public void Run(IReadOnlyList<IJob> jobs, CancellationToken cancellation)
    {
        var batch = new Batch();
        foreach (var job in jobs)
        {
            if (job.Adopt() is { Folder.PendingTask: { } name } launch)
                batch.Active.Add(new ArrayTask(job, launch, name) { IsAdopted = true });
            else
                batch.Waiting.Enqueue(job);
        }

        try
        {
            while (batch.Waiting.Count + batch.Active.Count > 0)
            {
                while (batch.Waiting.Count > 0 && (atOnce is null || batch.Active.Count == 0) && !cancellation.IsCancellationRequested)
                    SubmitArray(batch);
                if (batch.Active.Count > 0)
                    cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Pause(batch, least: 0.1, most: 5)));
                Collect(batch, ArrayScript.EndingOf);
                cancellation.ThrowIfCancellationRequested();
                if (batch.Active.Count > 0 && batch.Now >= batch.LastQuery + Pause(batch, least: 2, most: 60))
                    FindLost(batch);
            }
        }
        finally
        {
            // Not those that were adopted and never seen in the queue: their ids may belong to other jobs by now.
            var own = batch.Active.FindAll(task => !task.IsAdopted);
            slurm.Cancel(own.ConvertAll(task => task.Name));
            own.ForEach(task => task.Launch.Folder.Delete());
        }
    }

    // A tenth of the time spent so far: quick batches are noticed quickly, and long ones do not burden the controller.
    private double Pause(Batch batch, double least, double most) => Math.Clamp(batch.Now / 10, least * pace, most * pace);

    private void SubmitArray(Batch batch)
    {
        var size = Math.Min(slurm.LargestArray, MostTasksInArray);
        var array = new List<(IJob Job, Launch Launch)>();
        while (array.Count < size && batch.Waiting.TryDequeue(out var job))
        {
            if (job.NextAttempt() is { } launch)
                array.Add((job, launch));
        }

        if (array.Count == 0)
            return;
        try
        {
            var id = slurm.Submit(ArrayScript.For(array.ConvertAll(entry => entry.Launch)), array.Count, atOnce);
            var tasks = array.Select(
                (entry, i) => new ArrayTask(entry.Job, entry.Launch, string.Create(CultureInfo.InvariantCulture, $"{id}_{i}"))).ToList();
            batch.Active.AddRange(tasks);
            tasks.ForEach(task => task.Launch.Folder.RecordTask(task.Name));
        }
        catch (ExecutorException)
        {
            array.ForEach(entry => entry.Launch.Folder.Delete());
            throw;
        }
    }

    // A job goes back in line however its attempt ended; it is the job that knows whether it wants another.
    private static void Collect(Batch batch, Func<Launch, Ending?> endingOf)
    {
        foreach (var task in batch.Active.ToList())
        {
            if (endingOf(task.Launch) is not { } ending)
                continue;
            batch.Active.Remove(task);
            task.Job.Finish(task.Launch, ending);
            batch.Waiting.Enqueue(task.Job);
        }
    }

    private void FindLost(Batch batch)
    {
        var states = slurm.States();
        batch.LastQuery = batch.Now;
        batch.Silences = states is null ? batch.Silences + 1 : 0;
        if (batch.Silences >= MostSilences)
            throw new ExecutorException("squeue keeps failing, so lost tasks cannot be told from waiting ones.");
        if (states is null)
            return;
        var losses = batch.Active.ToDictionary(
            task => task.Launch.Folder, task => Loss(task, states.GetValueOrDefault(task.Name), batch.Now));
        Collect(batch, launch => ArrayScript.EndingOf(launch) ?? losses[launch.Folder]);
    }

    // The file of a task that completed may take a minute to show on a network file system.
    private Ending? Loss(ArrayTask task, string? state, double now)
    {
        double? grace = state is null ? 3 : state == "COMPLETED" ? 90 : Lost.Contains(state) ? 0 : null;
        task.GoneSince = grace is null ? null : task.GoneSince ?? now;
        task.IsAdopted &= grace is not null;
        return now - task.GoneSince >= grace * pace
            ? new Ending(
                $"Slurm's task {task.Name} ended ({state ?? "no longer listed"}) and left no result; every node must see the run folders",
                IsLost: true)
            : null;
    }

    private sealed class Batch
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public Queue<IJob> Waiting { get; } = [];

        public List<ArrayTask> Active { get; } = [];

        public double Now => clock.Elapsed.TotalSeconds;

        public double LastQuery { get; set; }

        public int Silences { get; set; }
    }

    private sealed class ArrayTask(IJob job, Launch launch, string name)
    {
        public IJob Job { get; } = job;

        public Launch Launch { get; } = launch;

        public string Name { get; } = name;

        /// <summary>Submitted by an earlier run, and not yet seen in the queue by this one.</summary>
        public bool IsAdopted { get; set; }

        public double? GoneSince { get; set; }
    }
}
