using ReliabilityDsl.External.Decks;
using ReliabilityDsl.External.Executors;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External;

/// <summary>What the external models of one run of a script share. It touches no file until a value is asked for.</summary>
internal sealed class ExternalSession
{
    private readonly RunOptions options;
    private readonly CancellationToken cancellation;
    private readonly Lazy<Journal> journal;
    private readonly IExecutor executor;
    private readonly OrderedDictionary<string, ExternalModel> models = [];

    /// <param name="options">Nothing is started unless they allow it.</param>
    /// <param name="folder">Holds the journal and the folder of each run.</param>
    /// <param name="cancellation">Ends the programs that are running.</param>
    public ExternalSession(RunOptions options, string folder, CancellationToken cancellation)
    {
        this.options = options;
        this.cancellation = cancellation;
        Folder = Path.GetFullPath(folder);
        journal = new(() => new Journal(Folder));
        executor = options.Executor == ExecutorKind.Slurm
            ? new SlurmExecutor(new SlurmCommands(Folder, options.SlurmOptions), options.Jobs)
            : new LocalExecutor(Math.Max(1, options.Jobs ?? Environment.ProcessorCount));
    }

    public string Folder { get; }

    public Journal Journal => journal.Value;

    /// <summary>The one model with this deck.</summary>
    public ExternalModel ModelOf(Deck deck, string program, SourceSpan span)
    {
        lock (models)
            return models.TryGetValue(deck.Id, out var known) ? known : models[deck.Id] = new ExternalModel(this, deck, program, span);
    }

    /// <summary>The only way to an executor.</summary>
    public void Run(IReadOnlyList<IJob> jobs)
    {
        cancellation.ThrowIfCancellationRequested();
        if (jobs.Count == 0)
            return;
        if (!options.AllowExec)
            throw new ExecutorException("Programs may not be started here.");
        Directory.CreateDirectory(Folder);
        executor.Run(jobs, cancellation);
    }

    public void Report()
    {
        if (RunTally.Current is { } tally)
            options.Progress?.Report(new RunProgress(tally.Method, null, tally.CountFinished(), null));
    }
}
