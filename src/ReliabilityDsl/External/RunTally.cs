using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.External;

/// <summary>A batch of runs would have gone past the limit of a <see cref="RunTally"/>. None of it was started.</summary>
internal sealed class OutOfRunsException : Exception;

/// <summary>
/// The distinct runs that a piece of work used, from the program or from the journal. It is built into the problem that the work is
/// given, so methods need know nothing of it, and several may count the same runs.
/// </summary>
/// <param name="method">The analysis, for showing progress.</param>
/// <param name="limit">The most runs that it admits.</param>
internal sealed class RunTally(string method, long limit = long.MaxValue)
{
    private readonly HashSet<string> keys = [];
    private readonly HashSet<ExternalModel> models = [];
    private readonly SortedDictionary<string, RunFailure> failures = new(StringComparer.Ordinal);
    private long finished;

    public string Method => method;

    public long Runs => keys.Count;

    public RunFailure? FirstFailure => failures.Values.FirstOrDefault();

    public RunDoubts Doubts { get; } = new();

    /// <summary>The problem, with every run of a program that it needs counted here.</summary>
    public Problem Watch(Problem problem) => problem.WithFunctions(function => (function as ExternalOutput)?.CountedBy(this));

    /// <summary>A result with the true count of runs and the warnings about them, which a method cannot know.</summary>
    public AnalysisResult AddTo(AnalysisResult result) =>
        Runs == 0 ? result : result with { Evaluations = Runs, Warnings = [.. Warnings(), .. result.Warnings] };

    /// <summary>What the user should know about these runs.</summary>
    public IEnumerable<ResultWarning> Warnings()
    {
        if (failures.Count > 0)
            yield return ExternalWarnings.FailedRuns([.. failures.Values], Runs);
        foreach (var doubt in Doubts.Warnings())
            yield return doubt;
        foreach (var model in models.OrderBy(model => model.Deck.Id, StringComparer.Ordinal))
        {
            foreach (var (placeholder, error) in model.Rounding.TooCoarse())
                yield return ExternalWarnings.CoarseFormat(placeholder.Label, error);
        }
    }

    /// <exception cref="OutOfRunsException">The batch does not fit within the limit.</exception>
    public void Admit(ExternalModel model, IReadOnlyList<string> batch)
    {
        lock (keys)
        {
            if (keys.Count + batch.Count(key => !keys.Contains(key)) > limit)
                throw new OutOfRunsException();
            keys.UnionWith(batch);
            models.Add(model);
        }
    }

    public void Fail(string key, RunFailure failure)
    {
        lock (keys)
            failures[key] = failure;
    }

    /// <summary>Counts one more program that has ended, for showing progress.</summary>
    public long CountFinished() => Interlocked.Increment(ref finished);
}
