namespace ReliabilityDsl.External.Executors;

/// <summary>What the executor asks of a cluster. A task is named <c>JOB_INDEX</c>.</summary>
internal interface ISlurm
{
    /// <summary>The most tasks that one job array may have.</summary>
    int LargestArray { get; }

    /// <summary>Submits tasks 0 to <paramref name="tasks"/> − 1 of a batch script, and returns the job's id.</summary>
    string Submit(string script, int tasks, int? atOnce);

    /// <summary>The state of each of this user's tasks that the controller remembers; null if it did not answer.</summary>
    IReadOnlyDictionary<string, string>? States();

    void Cancel(IReadOnlyCollection<string> tasks);
}
