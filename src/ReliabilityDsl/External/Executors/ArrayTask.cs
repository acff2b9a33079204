namespace ReliabilityDsl.External.Executors;

/// <summary>One attempt on a cluster. It tells how the attempt ended from its folder and from the state that Slurm reports.</summary>
internal sealed class ArrayTask(IJob job, Launch launch, string name)
{
    /// <summary>The seconds that a file may take to show on a network file system. NFS caches a folder for 60 by default.</summary>
    private const double FileDelay = 90;

    /// <summary>The seconds that a task may be missing from the queue before it counts as gone.</summary>
    private const double ListingDelay = 3;

    private const int Terminated = 128 + 15;
    private const int Killed = 128 + 9;

    private static readonly string[] EndStates =
        ["COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY"];

    private string? state;
    private double? goneSince;
    private double goneFor;
    private double? exitedAt;

    public IJob Job => job;

    public Launch Launch => launch;

    public string Name { get; private set; } = name;

    /// <summary>Submitted by an earlier run, and not yet seen in the queue by this one.</summary>
    public bool IsAdopted { get; set; }

    /// <summary>Whether its state is that of a task which has ended, or it is no longer listed.</summary>
    public static bool HasEnded(string? state) => state is null || EndStates.Contains(state);

    public void Observe(IReadOnlyDictionary<string, string> states, double now)
    {
        // If the array got into the queue twice, the task that came first does the work.
        Name = launch.Folder.ClaimedBy ?? Name;
        state = states.GetValueOrDefault(Name);
        goneSince = HasEnded(state) ? goneSince ?? now : null;
        goneFor = now - (goneSince ?? now);
        IsAdopted &= HasEnded(state);
    }

    /// <summary>Null while it goes on, or its files may still be on their way.</summary>
    public Ending? EndingAt(double now) => launch.Folder.Exit switch
    {
        (0, var seconds) => OnceOutputShows(seconds, now),
        (Killed, var seconds) when launch.TimeLimit is { } limit && seconds >= Math.Floor(limit) => Ending.TimedOut(limit),

        // Only Slurm knows why it sent a signal.
        (Killed or Terminated, _) => goneSince is null ? null : Stopped() ?? new Ending("the task was ended by a signal", IsLost: true),
        var (code, seconds) => Ending.Exited(code, seconds),
        null => IsOverdue() ? Stopped() ?? Lost("every node must see the run folders") : null,
    };

    private Ending? OnceOutputShows(double seconds, double now)
    {
        exitedAt ??= now;
        var isWhole = launch.Folder.IsWhole;
        var isThere = isWhole && launch.Outputs.All(output => File.Exists(launch.Folder.In(output)));
        if (!isThere && now - exitedAt < FileDelay)
            return null;
        return isWhole ? Ending.Exited(0, seconds) : Lost("not all that it wrote shows on this machine");
    }

    private bool IsOverdue() => goneSince is not null && state switch
    {
        null => goneFor >= (launch.Folder.ClaimedBy is null ? ListingDelay : FileDelay),
        "COMPLETED" => goneFor >= FileDelay,
        _ => true,
    };

    // A limit is no mishap of the cluster: the same run would meet it again.
    private Ending? Stopped() => state switch
    {
        "TIMEOUT" => new($"Slurm stopped task {Name} at its time limit, which --slurm-option=--time=MINUTES sets"),
        "OUT_OF_MEMORY" => new($"Slurm stopped task {Name} at its memory limit, which --slurm-option=--mem=SIZE sets"),
        "CANCELLED" or "PREEMPTED" or "NODE_FAIL" or "BOOT_FAIL" or "DEADLINE" => new($"Slurm ended task {Name} ({state})", IsLost: true),
        _ => null,
    };

    private Ending Lost(string explanation) =>
        new($"Slurm's task {Name} ended ({state ?? "no longer listed"}) and left no result; {explanation}", IsLost: true);
}
