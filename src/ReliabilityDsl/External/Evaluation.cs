using ReliabilityDsl.External.Decks;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.External;

/// <summary>Why a model has no value at a point.</summary>
/// <param name="Reason">A clause: "the program ended with exit code 1".</param>
/// <param name="Folder">The folder that was kept; null if nothing was run.</param>
internal sealed record RunFailure(string Reason, string? Folder);

/// <summary>One model at one point, with as many attempts as that takes.</summary>
internal sealed class Evaluation(ExternalModel model, string[] texts, Dictionary<string, string> inputs, string key) : IJob
{
    /// <summary>How often a task that a cluster lost is sent again, whatever the model's own retries.</summary>
    private const int MostLosses = 3;

    private readonly IReadOnlyList<OutputReader> readers = model.Readers;
    private readonly TaskCompletionSource settled = new();
    private int faults;
    private int losses;

    public string Key => key;

    /// <summary>Ends when there is nothing more to try.</summary>
    public Task Settled => settled.Task;

    /// <summary>Why the last attempt left an output unread.</summary>
    public RunFailure? Failure { get; private set; }

    /// <summary>The tally whose progress this run adds to.</summary>
    public RunTally? Progress { get; init; }

    private Journal Journal => model.Session.Journal;

    private IEnumerable<OutputReader> Unread => readers.Where(reader => Journal.Find(key, reader.Id) is null);

    public bool Reads(OutputReader reader) => readers.Contains(reader);

    /// <summary>Settles it without a run if it cannot be written, or if a folder from an earlier run has the answer.</summary>
    public void SettleWithoutRunning()
    {
        if (model.Deck.Slots.Zip(texts).FirstOrDefault(entry => !entry.First.Format.Fits(entry.Second)) is ({ } slot, var text))
        {
            Fail(new RunFailure($"{text} is too wide for {{{{{slot.Placeholder.Label}}}}}", null));
            return;
        }

        // The run may have ended after its caller was killed, or have been kept for a pattern that has since been put right.
        foreach (var folder in RunFolder.Existing(model.Session.Folder, key))
        {
            if (folder.Exit is (0, var seconds) && Record(folder, seconds) is null)
            {
                Succeed(folder);
                return;
            }
        }
    }

    public Launch? Adopt() =>
        RunFolder.Existing(model.Session.Folder, key).LastOrDefault(folder => folder.PendingTask is not null) is { } found
            ? LaunchIn(found)
            : null;

    public Launch? NextAttempt()
    {
        if (!Settled.IsCompleted && model.IsHopeless)
            Fail(Failure ?? new RunFailure("it was not started, since so many runs had failed", null));
        if (Settled.IsCompleted)
            return null;
        var folder = RunFolder.Create(model.Session.Folder, key);
        model.Deck.WriteFiles(folder.Path, texts);
        return LaunchIn(folder);
    }

    public void Finish(Launch attempt, Ending ending)
    {
        var folder = attempt.Folder;
        model.CountAttempt(ending.IsLost, Progress);
        if ((ending.Fault ?? Record(folder, ending.Seconds)) is not { } fault)
        {
            Succeed(folder);
            return;
        }

        var reason = folder.LastComplaint() is { } said ? $"{fault}, and said '{OutputReader.Excerpt(said, 160)}'" : fault;
        folder.RecordFailure(reason);
        Failure = new RunFailure(reason, folder.Path);
        model.Keep(Failure);
        if (ending.IsLost ? ++losses > MostLosses : ++faults > model.Retries)
            Fail(Failure);
    }

    /// <summary>Wakes those who wait for it, after the executor was cancelled or broke down.</summary>
    public void Abandon(Exception cause) => settled.TrySetException(cause);

    private Launch LaunchIn(RunFolder folder)
    {
        var program = ProgramPath.IsPath(model.Program) ? Path.GetFullPath(model.Program, folder.Path) : model.Program;
        return new Launch(folder, program, model.Deck.Arguments(texts), model.TimeLimit);
    }

    // Journals every output that can be read, and returns what is wrong with the first that cannot.
    private string? Record(RunFolder folder, double seconds)
    {
        var readings = Unread.Select(reader => (reader.Id, Reading: reader.Read(folder))).ToList();
        var values = readings.Where(entry => entry.Reading.Fault is null).ToDictionary(entry => entry.Id, entry => entry.Reading.Value);
        if (values.Count > 0)
            Journal.Append(new JournalEntry(model.Deck.Id, inputs, values, seconds));
        return readings.Select(entry => entry.Reading.Fault).FirstOrDefault(fault => fault is not null);
    }

    private void Succeed(RunFolder folder)
    {
        folder.Delete();
        Failure = null;
        model.CountSettled(failed: false);
        settled.TrySetResult();
    }

    private void Fail(RunFailure failure)
    {
        Failure = failure;
        if (failure.Folder is not null)
            model.CountSettled(failed: true);
        settled.TrySetResult();
    }
}
