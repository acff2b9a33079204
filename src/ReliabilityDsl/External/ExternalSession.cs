using System.Collections.Concurrent;
using ReliabilityDsl.External.Decks;
using ReliabilityDsl.External.Executors;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External;

/// <summary>What the external models of one run of a script share. It touches no file until a value is asked for.</summary>
internal sealed class ExternalSession
{
    private readonly ExternalSettings settings;
    private readonly Func<CancellationToken> cancellation;
    private readonly Lazy<Journal> journal;
    private readonly IExecutor executor;
    private readonly OrderedDictionary<string, ExternalModel> models = [];

    /// <param name="settings">Nothing is started unless they allow it.</param>
    /// <param name="script">The one that calls <c>external</c>.</param>
    /// <param name="cancellation">Ends the programs that are running.</param>
    public ExternalSession(ExternalSettings settings, SourceText? script, Func<CancellationToken> cancellation)
    {
        this.settings = settings;
        this.cancellation = cancellation;
        var beside = script?.Directory is null
            ? "script.runs"
            : Path.Combine(script.Directory, Path.GetFileNameWithoutExtension(script.Name) + ".runs");
        Folder = Path.GetFullPath(settings.WorkDirectory ?? beside);

        // Shards on different nodes do not share a file, since a cluster's file system may have no locks.
        var name = settings.Shard is { } shard ? FormattableString.Invariant($"journal-{shard}.jsonl") : "journal.jsonl";
        journal = new(() => new Journal(Folder, name));
        executor = settings.Executor == ExecutorKind.Slurm
            ? new SlurmExecutor(new SlurmCommands(Folder, settings.SlurmOptions), settings.Jobs)
            : new LocalExecutor(Math.Max(1, settings.Jobs ?? Environment.ProcessorCount));
    }

    /// <summary>Holds the journal and the folder of each run.</summary>
    public string Folder { get; }

    /// <summary>The files of the decks, by full path.</summary>
    public ConcurrentDictionary<string, FileRead> Files { get; } = [];

    /// <summary>The files that commands name and that are not copied, by full path, so that each is hashed once.</summary>
    public ConcurrentDictionary<string, OutsideFile?> OutsideFiles { get; } = [];

    public bool MayRun => settings.AllowExec;

    public Journal Journal => journal.Value;

    /// <summary>The one model with this deck.</summary>
    public ExternalModel ModelOf(Deck deck, string program, SourceSpan span)
    {
        lock (models)
            return models.TryGetValue(deck.Id, out var known) ? known : models[deck.Id] = new ExternalModel(this, deck, program, span);
    }

    public void Run(IReadOnlyList<IJob> jobs)
    {
        cancellation().ThrowIfCancellationRequested();
        if (jobs.Count == 0)
            return;
        Directory.CreateDirectory(Folder);
        executor.Run(jobs, cancellation());
    }

    /// <summary>Tells the user that one more program has ended.</summary>
    public void Report(RunTally tally) => settings.Progress?.Report(new RunProgress(tally.Method, null, tally.CountFinished(), null));
}
