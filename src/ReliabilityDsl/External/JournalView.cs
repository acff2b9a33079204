using ReliabilityDsl.External.Decks;

namespace ReliabilityDsl.External;

/// <summary>One model at one point, as it is written and journalled.</summary>
/// <param name="Texts">The text of each slot.</param>
/// <param name="Inputs">The same without padding, by the label of the placeholder.</param>
/// <param name="Key">Names the run in the journal, and its folders.</param>
internal sealed record RunRequest(string[] Texts, Dictionary<string, string> Inputs, string Key);

/// <summary>A value from the journal, with what the user must be told about it.</summary>
internal sealed record Recalled(double Value)
{
    /// <summary>The run printed this, and the script has no <c>failure</c> to say what that means.</summary>
    public FatalMessage? Fatal { get; init; }

    /// <summary>Whether its line is from a version that did not search a run's output for errors.</summary>
    public bool IsUnscreened { get; init; }

    /// <summary>What matters to the model as it is now, and its line does not show. Each is a clause.</summary>
    public IReadOnlyList<string> Unknowns { get; init; } = [];
}

/// <summary>Decides which lines of the journal answer for a model.</summary>
/// <param name="Session">Holds the journal.</param>
/// <param name="Deck">The model's command and files.</param>
/// <param name="Failures">The script's <c>failure</c> patterns for it.</param>
internal sealed record JournalView(ExternalSession Session, Deck Deck, IReadOnlyList<FailurePattern> Failures)
{
    /// <summary>Null if the program must be run.</summary>
    public Recalled? Find(RunRequest request, OutputReader reader)
    {
        var journal = Session.Journal;
        var values = journal.Find(request.Key, reader.Id);
        if (values.FirstOrDefault(value => value.Screening is { } found && Failures.All(found.IsClearOf)) is { } screened)
            return new(screened.Value) { Fatal = Failures.Count == 0 ? screened.Screening!.Fatal : null };
        if (Unscreened(values, []) is { } unscreened)
            return unscreened;
        return Deck.Former is { } former && journal.Continues(Deck.Id, former.Id, former.LastChange)
            ? Unscreened(journal.Find(JournalEntry.KeyOf(former.Id, request.Inputs), reader.Id), former.Unknowns)
            : null;
    }

    // Such runs may have taken weeks, so they are used, and what cannot be known of them is said.
    private Recalled? Unscreened(IReadOnlyList<JournalValue> values, IReadOnlyList<string> unknowns)
    {
        if (values.FirstOrDefault(value => value.Screening is null) is not { } found)
            return null;
        return new(found.Value)
        {
            IsUnscreened = true,
            Unknowns = Failures.Count == 0 ? unknowns : [.. unknowns, "whether their output matched `failure`"],
        };
    }
}
