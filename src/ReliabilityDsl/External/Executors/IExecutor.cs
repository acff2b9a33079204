using ReliabilityDsl.Text;

namespace ReliabilityDsl.External.Executors;

/// <summary>Runs evaluations somewhere. Any thread may call it.</summary>
internal interface IExecutor
{
    /// <summary>Returns when each job is settled. If it is cancelled or throws, it leaves nothing running.</summary>
    void Run(IReadOnlyList<IJob> jobs, CancellationToken cancellation);
}

/// <summary>One evaluation, as an executor sees it.</summary>
internal interface IJob
{
    /// <summary>An attempt that an earlier, killed run handed to a cluster and never judged.</summary>
    Launch? Adopt();

    /// <summary>Prepares the folder of a new attempt; null once the job is settled.</summary>
    Launch? NextAttempt();

    void Finish(Launch attempt, Ending ending);
}

/// <summary>A program to start.</summary>
/// <param name="Folder">Its working directory.</param>
/// <param name="Program">Its full path, or a name for the machine that runs it to look up.</param>
/// <param name="Arguments">Passed as they are.</param>
/// <param name="TimeLimit">In seconds.</param>
internal sealed record Launch(RunFolder Folder, string Program, IReadOnlyList<string> Arguments, double? TimeLimit)
{
    /// <summary>The files within the folder that values will be read from.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];
}

/// <summary>How an attempt ended.</summary>
/// <param name="Fault">Null if the program ended with exit code 0.</param>
/// <param name="Seconds">How long it ran.</param>
/// <param name="IsLost">Whether the cluster is at fault, rather than the model.</param>
internal sealed record Ending(string? Fault, double Seconds = 0, bool IsLost = false)
{
    public static Ending Exited(int code, double seconds) =>
        new(code == 0 ? null : $"the program ended with exit code {Words.Count(code)}", seconds);

    public static Ending TimedOut(double limit) => new($"the program was stopped at the time limit of {Words.Number(limit)} s", limit);
}

/// <summary>Nothing can be run at all: the program or the cluster is missing, or refuses.</summary>
internal sealed class ExecutorException(string message) : Exception(message);
