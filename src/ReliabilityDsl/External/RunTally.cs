using ReliabilityDsl.Results;

namespace ReliabilityDsl.External;

/// <summary>A batch of runs would have gone past the limit of a <see cref="RunTally"/>. None of it was started.</summary>
internal sealed class OutOfRunsException : Exception;

/// <summary>
/// The distinct runs that a piece of work used, from the program or from the journal. It follows the work onto other threads,
/// so that methods need know nothing of it.
/// </summary>
internal sealed class RunTally : IDisposable
{
    private static readonly AsyncLocal<RunTally?> Ambient = new();

    private readonly RunTally? outer = Ambient.Value;
    private readonly long limit;
    private readonly HashSet<string> keys = [];
    private readonly HashSet<ExternalModel> models = [];
    private readonly SortedDictionary<string, RunFailure> failures = new(StringComparer.Ordinal);
    private long finished;

    /// <summary>Counts from now until it is disposed. Any tally that is already counting goes on doing so.</summary>
    public RunTally(string method, long limit = long.MaxValue)
    {
        Method = method;
        this.limit = limit;
        Ambient.Value = this;
    }

    public static RunTally? Current => Ambient.Value;

    public string Method { get; }

    public long Runs => keys.Count;

    public RunFailure? FirstFailure => failures.Values.FirstOrDefault();

    /// <summary>What the user should know about these runs.</summary>
    public IEnumerable<ResultWarning> Warnings()
    {
        if (failures.Count > 0)
            yield return ExternalWarnings.FailedRuns([.. failures.Values], Runs);
        foreach (var (placeholder, error) in models.OrderBy(model => model.Deck.Id, StringComparer.Ordinal)
            .SelectMany(model => model.Rounding.TooCoarse()))
            yield return ExternalWarnings.CoarseFormat(placeholder.Label, error);
    }

    public void Admit(ExternalModel model, IReadOnlyList<string> batch)
    {
        lock (keys)
        {
            if (keys.Count + batch.Count(key => !keys.Contains(key)) > limit)
                throw new OutOfRunsException();
            outer?.Admit(model, batch);
            keys.UnionWith(batch);
            models.Add(model);
        }
    }

    public void Fail(string key, RunFailure failure)
    {
        lock (keys)
            failures[key] = failure;
        outer?.Fail(key, failure);
    }

    /// <summary>Counts one more program that has ended, for showing progress.</summary>
    public long CountFinished() => outer?.CountFinished() ?? Interlocked.Increment(ref finished);

    public void Dispose() => Ambient.Value = outer;
}
