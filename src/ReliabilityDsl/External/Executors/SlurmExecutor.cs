using System.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External.Executors;

/// <summary>Sends evaluations to Slurm as job arrays, and learns from the shared file system how each ended.</summary>
/// <param name="slurm">The cluster.</param>
/// <param name="atOnce">The most tasks of a batch that may run together; null leaves that to the cluster.</param>
/// <param name="pace">Scales every wait.</param>
internal sealed class SlurmExecutor(ISlurm slurm, int? atOnce, double pace = 1) : IExecutor
{
    /// <summary>How often in a row <c>squeue</c> may fail. With the growing pauses that is some minutes at least.</summary>
    private const int MostSilences = 30;

    /// <summary>The tasks that are out, over the batches of all threads.</summary>
    private int tasksOut;

    public void Run(IReadOnlyList<IJob> jobs, CancellationToken cancellation)
    {
        var batch = new Batch(new ArraySubmitter(slurm, atOnce), pace);
        try
        {
            foreach (var job in jobs)
            {
                if (job.Adopt() is { Folder.PendingTask: { } name } launch)
                    Follow(batch, new ArrayTask(job, launch, name) { IsAdopted = true });
                else
                    batch.Submitter.Add(job);
            }

            Attend(batch, cancellation);
        }
        catch (Exception error)
        {
            // A controller that is down has done its tasks no harm.
            var left = batch.Silences >= MostSilences ? batch.Active.ConvertAll(task => task.Name) : Withdraw(batch);
            if (left.Count == 0)
                throw;
            throw new ExecutorException(
                $"{(error is OperationCanceledException ? "Slurm did not confirm the cancellation." : error.Message)} " +
                $"These tasks may go on, so their folders are kept: {Words.List(left, most: 4)}. " +
                "The same command collects their results; scancel ends them.");
        }
        finally
        {
            Interlocked.Add(ref tasksOut, -batch.Active.Count);
        }
    }

    private void Attend(Batch batch, CancellationToken cancellation)
    {
        while (batch.Submitter.HasWork || batch.Active.Count > 0)
        {
            while (!cancellation.IsCancellationRequested
                && batch.Submitter.Submit(batch.Active.Count, tasksOut > 0, batch.Now) is { Count: > 0 } tasks)
            {
                tasks.ForEach(task => Follow(batch, task));
                tasks.ForEach(task => task.Launch.Folder.RecordTask(task.Name));
            }

            if (batch.Submitter.HasWork || batch.Active.Count > 0)
                cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pace * batch.Pause(least: 0.1, most: 5)));
            Collect(batch);
            cancellation.ThrowIfCancellationRequested();
            if (batch.Active.Count > 0 && batch.Now >= batch.LastQuery + batch.Pause(least: 2, most: 60))
                Query(batch);

            // Only now, so that the tasks which Slurm did take are finished and journalled.
            if (batch.Active.Count == 0 && batch.Submitter.Refusal is { } refusal)
                throw new ExecutorException(refusal);
        }
    }

    private void Follow(Batch batch, ArrayTask task)
    {
        batch.Active.Add(task);
        Interlocked.Increment(ref tasksOut);
    }

    // A job goes back in line however its attempt ended; it is the job that knows whether it wants another.
    private void Collect(Batch batch)
    {
        foreach (var task in batch.Active.ToList())
        {
            if (task.EndingAt(batch.Now) is not { } ending)
                continue;
            batch.Active.Remove(task);
            Interlocked.Decrement(ref tasksOut);
            task.Job.Finish(task.Launch, ending);
            batch.Submitter.Add(task.Job);
        }
    }

    private void Query(Batch batch)
    {
        var states = slurm.States();
        batch.LastQuery = batch.Now;
        batch.Silences = states is null ? batch.Silences + 1 : 0;
        if (batch.Silences >= MostSilences)
            throw new ExecutorException("squeue keeps failing, so lost tasks cannot be told from waiting ones.");
        if (states is not null)
            batch.Active.ForEach(task => task.Observe(states, batch.Now));
    }

    // Cancels the batch, and returns the tasks that may still run. A folder must outlast its task, or a later run would reuse its name.
    private List<string> Withdraw(Batch batch)
    {
        // Not those that were adopted and never seen in the queue: their ids may belong to other jobs by now.
        var own = batch.Active.FindAll(task => !task.IsAdopted);
        var unheard = batch.Submitter.Withdraw();
        own.AddRange(unheard ?? []);
        List<string> left = unheard is null ? ["an array for which sbatch gave no id"] : [];
        var names = own.ConvertAll(task => task.Name);
        if (names.Count > 0 && !slurm.Cancel(names))
            return [.. names, .. left];
        own.ForEach(task => task.Launch.Folder.Delete());
        return left;
    }

    private sealed class Batch(ArraySubmitter submitter, double pace)
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public ArraySubmitter Submitter => submitter;

        public List<ArrayTask> Active { get; } = [];

        /// <summary>The seconds since it began, at its pace.</summary>
        public double Now => clock.Elapsed.TotalSeconds / pace;

        public double LastQuery { get; set; }

        public int Silences { get; set; }

        /// <summary>A tenth of the time so far: quick batches are noticed quickly, and long ones do not burden the controller.</summary>
        public double Pause(double least, double most) => Math.Clamp(Now / 10, least, most);
    }
}
