namespace ReliabilityDsl.External.Executors;

/// <summary>What came of asking the controller to queue a job array.</summary>
internal enum Reception
{
    /// <summary>It is in the queue, though its id may not have been printed.</summary>
    Queued,

    /// <summary>No answer came, so it may be in the queue or not.</summary>
    Unanswered,

    /// <summary>It has more tasks than the site lets this user queue just now.</summary>
    TooMany,

    Refused,
}

/// <param name="Reception">What came of it.</param>
/// <param name="Job">The id of the array, if one was given.</param>
/// <param name="Words">What <c>sbatch</c> said.</param>
internal sealed record Receipt(Reception Reception, string? Job = null, string Words = "");

/// <summary>What the executor asks of a cluster. A task is named <c>JOB_INDEX</c>.</summary>
internal interface ISlurm
{
    /// <summary>The most tasks that one job array may have; null if the controller did not answer.</summary>
    int? LargestArray();

    /// <summary>Submits tasks 0 to <paramref name="tasks"/> − 1 of a batch script, under a name that no other script has.</summary>
    Receipt Submit(string name, string script, int tasks, int? atOnce);

    /// <summary>The ids of the arrays that were submitted under a name; null if the controller did not answer.</summary>
    IReadOnlyList<string>? JobsOf(string name);

    /// <summary>The state of each of this user's tasks that the controller remembers; null if it did not answer.</summary>
    IReadOnlyDictionary<string, string>? States();

    /// <summary>Whether the controller took the request. If not, the tasks may go on.</summary>
    bool Cancel(IReadOnlyCollection<string> tasks);
}
