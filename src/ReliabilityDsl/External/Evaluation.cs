using ReliabilityDsl.External.Decks;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.External;

/// <summary>Why a model has no value at a point.</summary>
/// <param name="Reason">A clause: "the program ended with exit code 1".</param>
/// <param name="Folder">The folder that was kept; null if nothing was run.</param>
internal sealed record RunFailure(string Reason, string? Folder);

/// <summary>One model at one point, with as many attempts as that takes.</summary>
internal sealed class Evaluation(ExternalModel model, JournalView journal, RunRequest request) : IJob
{
    /// <summary>How often a task that a cluster lost is sent again, whatever the model's own retries.</summary>
    private const int MostLosses = 3;

    private readonly IReadOnlyList<OutputReader> readers = model.Readers;
    private readonly TaskCompletionSource settled = new();
    private int faults;
    private int losses;

    public string Key => request.Key;

    /// <summary>Ends when there is nothing more to try.</summary>
    public Task Settled => settled.Task;

    /// <summary>Why the last attempt left an output unread.</summary>
    public RunFailure? Failure { get; private set; }

    /// <summary>The tally whose progress this run adds to.</summary>
    public RunTally? Progress { get; init; }

    private IEnumerable<OutputReader> Unread => readers.Where(reader => journal.Find(request, reader) is null);

    private IEnumerable<string> OutputFiles => readers.Select(reader => reader.File).OfType<string>().Distinct();

    /// <summary>Whether it reads this output, and judges its runs by the same patterns.</summary>
    public bool Answers(OutputReader reader, JournalView view) => readers.Contains(reader) && view == journal;

    /// <summary>Settles it without a run if it cannot be written, or if a folder from an earlier run has the answer.</summary>
    public void SettleWithoutRunning()
    {
        if (model.Deck.Slots.Zip(request.Texts).FirstOrDefault(entry => !entry.First.Format.Fits(entry.Second)) is ({ } slot, var text))
        {
            Fail(new RunFailure($"{text} is too wide for {{{{{slot.Placeholder.Label}}}}}", null));
            return;
        }

        // The run may have ended after its caller was killed, or have been kept for a pattern that has since been put right.
        foreach (var folder in RunFolder.Existing(model.Session.Folder, Key))
        {
            if (folder is { Exit: (0, var seconds), IsWhole: true } && Accept(folder, seconds) is null)
                return;
        }
    }

    public Launch? Adopt() =>
        RunFolder.Existing(model.Session.Folder, Key).LastOrDefault(folder => folder.PendingTask is not null) is { } found
            ? LaunchIn(found)
            : null;

    public Launch? NextAttempt()
    {
        if (!Settled.IsCompleted && model.IsHopeless)
            Fail(Failure ?? new RunFailure("it was not started, since so many runs had failed", null));
        if (Settled.IsCompleted)
            return null;
        var folder = RunFolder.Create(model.Session.Folder, Key);
        model.Deck.WriteFiles(folder.Path, request.Texts);
        return LaunchIn(folder);
    }

    public void Finish(Launch attempt, Ending ending)
    {
        var folder = attempt.Folder;
        model.CountAttempt(ending.IsLost, Progress);
        if ((ending.Fault ?? Accept(folder, ending.Seconds)) is not { } fault)
            return;
        Failure = Keep(folder, folder.WithLastWords(fault));
        if (ending.IsLost ? ++losses > MostLosses : ++faults > model.Retries)
            Fail(Failure);
    }

    /// <summary>Wakes those who wait for it, after the executor was cancelled or broke down.</summary>
    public void Abandon(Exception cause) => settled.TrySetException(cause);

    private Launch LaunchIn(RunFolder folder)
    {
        var program = ProgramPath.IsPath(model.Program) ? Path.GetFullPath(model.Program, folder.Path) : model.Program;
        return new Launch(folder, program, model.Deck.Arguments(request.Texts), model.TimeLimit) { Outputs = [.. OutputFiles] };
    }

    // Journals every output that can be read. Returns what is wrong with the run, or null when it has settled the evaluation.
    private string? Accept(RunFolder folder, double seconds)
    {
        var screening = Screening.Of(folder, OutputFiles, journal.Failures);
        if (screening.Fault is not null)
            return screening.Fault;
        var readings = Unread.Select(reader => (reader.Id, Reading: reader.Read(folder))).ToList();
        var values = readings.Where(entry => entry.Reading.Fault is null).ToDictionary(entry => entry.Id, entry => entry.Reading.Value);
        if (values.Count > 0)
            model.Session.Journal.Append(new JournalEntry(model.Deck.Id, request.Inputs, values, screening, seconds));
        var fault = readings.Select(entry => entry.Reading.Fault).FirstOrDefault(fault => fault is not null);
        if (fault is null)
            Succeed(folder, journal.Failures.Count == 0 ? screening.Fatal : null);
        return fault;
    }

    private RunFailure Keep(RunFolder folder, string reason)
    {
        folder.RecordFailure(reason);
        var kept = new RunFailure(reason, folder.Path);
        model.Keep(kept);
        return kept;
    }

    private void Succeed(RunFolder folder, FatalMessage? fatal)
    {
        if (fatal is null)
            folder.Delete();
        else
            Keep(folder, $"its value was used, though the program printed '{fatal.Line}'");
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
