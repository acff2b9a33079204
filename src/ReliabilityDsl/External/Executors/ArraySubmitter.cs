using System.Globalization;

namespace ReliabilityDsl.External.Executors;

/// <summary>Gets the jobs of one batch into Slurm's queue: each once, and in portions that the site accepts.</summary>
/// <remarks>
/// Every task of an array counts towards MaxSubmitJobs, which only the accounting database knows, and which the user's other jobs
/// share. So the limit is found by trial: a portion that is too large is halved, and one that is taken lets the next grow.
/// </remarks>
/// <param name="slurm">The cluster.</param>
/// <param name="atOnce">The most tasks that may run together; null leaves that to the cluster.</param>
internal sealed class ArraySubmitter(ISlurm slurm, int? atOnce)
{
    /// <summary>Keeps a batch script far below Slurm's default limit of 4 MB.</summary>
    private const int MostTasksInArray = 1000;

    /// <summary>The seconds for which it tries in vain, with no task out, before it gives up.</summary>
    private const double Patience = 600;

    /// <summary>The first pause after a setback, in seconds. It gives a busy controller time to queue a request that timed out.</summary>
    private const double ShortestPause = 5;

    private const double LongestPause = 60;

    private readonly Queue<IJob> waiting = [];
    private Portion? portion;
    private int mostOut = int.MaxValue;
    private double? stalledSince;
    private double nextTry;

    public bool HasWork => waiting.Count > 0 || portion is not null;

    /// <summary>Why nothing more will be submitted.</summary>
    public string? Refusal { get; private set; }

    public void Add(IJob job) => waiting.Enqueue(job);

    /// <summary>Queues one more array if it is time to, and returns its tasks.</summary>
    /// <param name="active">The tasks of this batch that are out.</param>
    /// <param name="isAnyOut">Whether any batch has tasks out, which will make room as they end.</param>
    /// <param name="now">In seconds.</param>
    public List<ArrayTask> Submit(int active, bool isAnyOut, double now)
    {
        if (isAnyOut)
            stalledSince = null;
        if (Refusal is not null || now < nextTry || !HasWork)
            return [];
        if (slurm.LargestArray() is not { } largest)
            return Stall("scontrol gets no answer from Slurm's controller.", now);
        portion ??= Prepare(Math.Min(Room(active), Math.Min(largest, MostTasksInArray)));
        if (portion is null)
            return [];

        // After a request that was not answered, sbatch is called again only when the queue shows that the array is not in it.
        if (portion.Last is not null)
        {
            var found = slurm.JobsOf(portion.Name);
            if (found is null)
                return Stall($"sbatch gave no job id, and squeue fails. {portion.Last.Words}", now);
            if (found.Count > 0)
                return Accept(found[0]);
            if (portion.Last.Reception != Reception.Unanswered)
                return Rejected(portion.Last, active, isAnyOut, now);
        }

        return Send(portion, active, isAnyOut, now);
    }

    /// <summary>Gives up the portion in hand. Returns its tasks if it is queued after all; null if that cannot be learnt.</summary>
    public List<ArrayTask>? Withdraw()
    {
        var found = portion?.Last is null ? [] : slurm.JobsOf(portion.Name);
        if (found is null)
            return null;
        if (found.Count > 0)
            return Accept(found[0]);
        PutBack();
        return [];
    }

    private List<ArrayTask> Send(Portion sent, int active, bool isAnyOut, double now)
    {
        var script = ArrayScript.For(sent.Entries.ConvertAll(entry => entry.Launch));
        var receipt = slurm.Submit(sent.Name, script, sent.Entries.Count, atOnce);
        if (receipt.Job is { } job)
            return Accept(job);
        if (sent.Last is null && receipt.Reception is Reception.TooMany or Reception.Refused)
            return Rejected(receipt, active, isAnyOut, now);

        // Also after a refusal: the earlier request may have come through meanwhile, and be what fills the queue.
        sent.Last = receipt;
        return receipt.Reception == Reception.Unanswered ? Stall($"sbatch keeps failing: {receipt.Words}", now) : [];
    }

    // It waits until half the places are free, so that it does not send an array for each task that ends.
    private int Room(int active)
    {
        if (active > 0 && atOnce is not null)
            return 0;
        var room = mostOut - active;
        return room >= Math.Min(waiting.Count, mostOut / 2) ? room : 0;
    }

    private Portion? Prepare(int size)
    {
        var entries = new List<(IJob Job, Launch Launch)>();
        while (entries.Count < size && waiting.TryDequeue(out var job))
        {
            if (job.NextAttempt() is { } launch)
                entries.Add((job, launch));
        }

        return entries.Count == 0 ? null : new Portion(entries);
    }

    private List<ArrayTask> Accept(string id)
    {
        var entries = portion!.Entries;
        portion = null;
        stalledSince = null;
        if (mostOut < int.MaxValue)
            mostOut += 1 + (entries.Count / 4);
        return [.. entries.Select(
            (entry, i) => new ArrayTask(entry.Job, entry.Launch, string.Create(CultureInfo.InvariantCulture, $"{id}_{i}")))];
    }

    private List<ArrayTask> Rejected(Receipt receipt, int active, bool isAnyOut, double now)
    {
        var size = portion!.Entries.Count;
        PutBack();
        var words = receipt.Reception == Reception.Queued
            ? "sbatch gave no job id, and queued nothing."
            : $"sbatch failed: {receipt.Words}";
        if (receipt.Reception != Reception.TooMany)
            return GiveUp(words);
        mostOut = Math.Max(1, active + (size / 2));
        if (size > 1)
            return [];

        // With nothing of the user's in the queue, waiting will free no place: the limit is 0, as without an account.
        var mayClear = isAnyOut || slurm.States() is not { } states || !states.Values.All(ArrayTask.HasEnded);
        return mayClear || stalledSince is null ? Stall(words, now) : GiveUp(words);
    }

    private void PutBack()
    {
        foreach (var (job, launch) in portion?.Entries ?? [])
        {
            launch.Folder.Delete();
            waiting.Enqueue(job);
        }

        portion = null;
    }

    private List<ArrayTask> Stall(string reason, double now)
    {
        stalledSince ??= now;
        var stalled = now - stalledSince.Value;
        nextTry = now + Math.Clamp(stalled, ShortestPause, LongestPause);
        return stalled < Patience ? [] : GiveUp(reason);
    }

    private List<ArrayTask> GiveUp(string reason)
    {
        Refusal = reason;
        return [];
    }

    /// <summary>Attempts whose folders are ready, and that are to be one array.</summary>
    private sealed class Portion(List<(IJob Job, Launch Launch)> entries)
    {
        public List<(IJob Job, Launch Launch)> Entries => entries;

        public string Name { get; } = $"array-{Path.GetRandomFileName()}.sh";

        /// <summary>The latest receipt, once a request may have queued it without giving its id.</summary>
        public Receipt? Last { get; set; }
    }
}
