using ReliabilityDsl.Results;

namespace ReliabilityDsl.External;

/// <summary>The runs whose values a piece of work used, though they may be wrong.</summary>
internal sealed class RunDoubts
{
    private readonly Lock gate = new();
    private readonly HashSet<ExternalModel> models = [];
    private readonly SortedDictionary<string, FatalMessage> fatal = new(StringComparer.Ordinal);
    private readonly HashSet<string> unverified = [];
    private readonly SortedSet<string> unknowns = new(StringComparer.Ordinal);

    /// <summary>Notes what the journal gave for each key of a batch.</summary>
    public void Add(ExternalModel model, IReadOnlyDictionary<string, Recalled?> batch)
    {
        lock (gate)
        {
            models.Add(model);
            foreach (var (key, recalled) in batch)
            {
                if (recalled?.Fatal is { } message)
                    fatal[key] = message;
                if (recalled is { Unknowns.Count: > 0 })
                {
                    unverified.Add(key);
                    unknowns.UnionWith(recalled.Unknowns);
                }
            }
        }
    }

    public IEnumerable<ResultWarning> Warnings()
    {
        if (models.Count == 0)
            yield break;

        // All the models of a script share one work folder.
        var folder = models.First().Session.Folder;
        if (fatal.Count > 0)
            yield return ExternalWarnings.FatalMessages(fatal.Count, fatal.Values.First(), folder);
        if (unverified.Count > 0)
            yield return ExternalWarnings.Unverified(unverified.Count, unknowns, folder);
        var changed = models.SelectMany(model => model.Deck.Outside).Where(file => file.HasChanged).Select(file => file.Path);
        foreach (var path in changed.Distinct().Order(StringComparer.Ordinal))
            yield return ExternalWarnings.ChangedMeanwhile(path, folder);
    }
}
