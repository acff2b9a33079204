using System.Collections.Concurrent;
using ReliabilityDsl.External.Decks;
using ReliabilityDsl.External.Executors;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External;

/// <summary>A program with its deck. All the outputs that a script reads from it come from one run at each point.</summary>
/// <param name="session">The script's run.</param>
/// <param name="deck">The command and files.</param>
/// <param name="program">A name on the PATH, a full path, or a path within the run's folder.</param>
/// <param name="span">The first call of <c>external</c> that names it.</param>
internal sealed class ExternalModel(ExternalSession session, Deck deck, string program, SourceSpan span) : IRunNote
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Evaluation> begun = [];
    private readonly ConcurrentQueue<RunFailure> kept = [];
    private readonly HashSet<string> reused = [];
    private readonly HashSet<string> unscreened = [];
    private JournalView view = new(session, deck, []);
    private int attempts;
    private int lost;
    private int successes;
    private int failures;

    public ExternalSession Session => session;

    public Deck Deck => deck;

    public string Program => program;

    public string Name => Path.GetFileName(deck.Command[0]);

    public IReadOnlyList<OutputReader> Readers { get; private set; } = [];

    public RoundingWatch Rounding { get; } = new(deck);

    /// <summary>In seconds.</summary>
    public double? TimeLimit { get; set; }

    public int Retries { get; set; } = 1;

    /// <summary>Whether so many evaluations have failed that more would only fill the disk.</summary>
    public bool IsHopeless => failures >= (successes + reused.Count == 0 ? 10 : Math.Max(100, successes));

    public string Section => "external";

    /// <summary>From now on every run reads this output too.</summary>
    public OutputReader Register(OutputReader reader)
    {
        lock (gate)
        {
            if (Readers.FirstOrDefault(known => known.Id == reader.Id) is { } same)
                return same;
            Readers = [.. Readers, reader];
            return reader;
        }
    }

    /// <summary>From now on a run whose output matches has failed, for every call that shares it.</summary>
    public void Register(FailurePattern failure)
    {
        lock (gate)
        {
            if (view.Failures.All(known => known.Id != failure.Id))
                view = view with { Failures = [.. view.Failures, failure] };
        }
    }

    /// <summary>An output at each point, NaN where there is none. What the journal lacks goes out as one batch.</summary>
    public double[] Values(OutputReader reader, IReadOnlyList<double[]> points, IReadOnlyList<RunTally> tallies)
    {
        try
        {
            var journal = view;
            var requests = points.Select(point => Array.TrueForAll(point, double.IsFinite) ? RequestAt(point) : null).ToList();
            var distinct = requests.OfType<RunRequest>().DistinctBy(request => request.Key).ToList();
            foreach (var tally in tallies)
                tally.Admit(this, distinct.ConvertAll(request => request.Key));
            var evaluations = Evaluate(journal, reader, distinct, tallies.Count > 0 ? tallies[^1] : null);
            var found = distinct.ToDictionary(request => request.Key, request => journal.Find(request, reader));
            foreach (var tally in tallies)
            {
                foreach (var failed in evaluations.Where(evaluation => found[evaluation.Key] is null))
                    tally.Fail(failed.Key, failed.Failure!);
                tally.Doubts.Add(this, found);
            }

            return [.. requests.Select(request => request is null ? double.NaN : found[request.Key]?.Value ?? double.NaN)];
        }
        catch (Exception error) when (error is ExecutorException or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw ExternalErrors.CannotRun(span, Name, error.Message);
        }
    }

    public void CountAttempt(bool isLost, RunTally? progress)
    {
        Interlocked.Increment(ref attempts);
        Interlocked.Add(ref lost, isLost ? 1 : 0);
        if (progress is not null)
            session.Report(progress);
    }

    public void CountSettled(bool failed) => Interlocked.Increment(ref failed ? ref failures : ref successes);

    public void Keep(RunFailure failure) => kept.Enqueue(failure);

    public FieldSet Fields() => new()
    {
        { "command", deck.Command.Select(word => new TextField(word)) },
        { "model", deck.Id },
        { "folder", session.Folder },
        { "runs", attempts },
        { "fromJournal", reused.Count },
        { "unscreened", unscreened.Count },
        { "failed", failures },
        { "lost", lost },
        { "kept", kept.OrderBy(run => run.Folder, StringComparer.Ordinal)
            .Select(run => new FieldSet { { "folder", run.Folder }, { "reason", run.Reason } }) },
    };

    private RunRequest RequestAt(double[] point)
    {
        var texts = deck.Write(point);
        Rounding.Observe(point, texts);
        var inputs = deck.Slots.Zip(texts).ToDictionary(entry => entry.First.Placeholder.Label, entry => entry.Second.Trim());
        return new RunRequest(texts, inputs, JournalEntry.KeyOf(deck.Id, inputs));
    }

    // A point that another thread has begun is waited for, not run again.
    private List<Evaluation> Evaluate(JournalView journal, OutputReader reader, List<RunRequest> requests, RunTally? progress)
    {
        List<Evaluation> needed = [], mine = [];
        lock (gate)
        {
            foreach (var request in requests)
            {
                var key = request.Key;
                if (journal.Find(request, reader) is { } recalled)
                {
                    if (!begun.ContainsKey(key))
                        reused.Add(key);
                    if (recalled.IsUnscreened)
                        unscreened.Add(key);
                    continue;
                }

                if (!begun.TryGetValue(key, out var evaluation) || !evaluation.Answers(reader, journal) || evaluation.Settled.IsFaulted)
                    mine.Add(begun[key] = evaluation = new Evaluation(this, journal, request) { Progress = progress });
                needed.Add(evaluation);
            }
        }

        Run(mine);
        needed.ForEach(evaluation => evaluation.Settled.GetAwaiter().GetResult());
        return needed;
    }

    private void Run(List<Evaluation> evaluations)
    {
        try
        {
            if (evaluations.Count > 0 && !session.MayRun)
                throw ExternalErrors.NotAllowed(span, deck.Command[0]);
            evaluations.ForEach(evaluation => evaluation.SettleWithoutRunning());
            session.Run(evaluations.FindAll(evaluation => !evaluation.Settled.IsCompleted));
        }
        catch (Exception error)
        {
            evaluations.ForEach(evaluation => evaluation.Abandon(error));
            throw;
        }
    }
}
