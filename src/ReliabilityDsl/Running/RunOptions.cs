using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Files;
using ReliabilityDsl.Running;
using ReliabilityDsl.Running.Sharding;

namespace ReliabilityDsl;

/// <summary>How to run a script.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// New values for top-level constants, each written as in a script: <c>"55"</c>, <c>"12%"</c>, <c>"55&lt;in^2&gt;"</c>.
    /// A bare number takes the constant's own unit.
    /// </summary>
    public IReadOnlyDictionary<string, string> Overrides { get; init; } = new Dictionary<string, string>();

    /// <summary>The seed of every analysis, in place of those in the script.</summary>
    public long? Seed { get; init; }

    /// <summary>How many threads to use; all cores when null. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Told now and then, from any thread, how far a long analysis has come.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Families that the script may use beside the built-in ones.</summary>
    /// <exception cref="ArgumentException">A name is taken, or is none that a script could write.</exception>
    public IReadOnlyList<DistributionFamily> Distributions
    {
        get;
        init
        {
            field = [.. value];
            Catalogue = Catalogue.BuiltIn.With(field);
        }
    } = [];

    /// <summary>The built-in families and <see cref="Distributions"/>.</summary>
    internal Catalogue Catalogue { get => field ?? Catalogue.BuiltIn; private init; }

    /// <summary>Whether the script may start programs, through <c>external</c>. Allow it only for a script that you trust.</summary>
    public bool AllowExec { get; init; }

    /// <summary>
    /// How many runs of external models may go on at once. When null: one for each core, or on a cluster as many as it will take.
    /// Results do not depend on it.
    /// </summary>
    public int? Jobs { get; init; }

    /// <summary>Where external models run.</summary>
    public ExecutorKind Executor { get; init; }

    /// <summary>Options for <c>sbatch</c>, such as <c>--partition=short</c>.</summary>
    public IReadOnlyList<string> SlurmOptions { get; init; } = [];

    /// <summary>
    /// The folder of the journal and of the runs' own folders. When null, <c>beam.runs</c> beside the script <c>beam.rel</c>.
    /// </summary>
    public string? WorkDirectory { get; init; }

    /// <summary>A JSON file with further <see cref="Overrides"/>, as data.</summary>
    internal string? SetFile { get; init; }

    /// <summary>Called by each <c>simulate</c> for a stream to write its draws to, as CSV. The caller closes it.</summary>
    internal Func<Stream>? OpenDraws { get; init; }

    /// <summary>Called before anything is solved. It may refuse the run by throwing a script error.</summary>
    internal Action<RunPlan>? BeforeSolving { get; init; }

    /// <summary>Makes the run one shard of its simulations, or the merging of all.</summary>
    internal ShardedRun? Shards { get; init; }

    /// <summary>Where scripts and data files are read from.</summary>
    internal IFileSource Files { get; init; } = DiskFiles.Instance;

    /// <summary>What a method needs of these options.</summary>
    internal RunContext NewContext(CancellationToken cancellation) =>
        new() { Threads = Math.Max(1, Threads ?? Environment.ProcessorCount), Cancellation = cancellation };

    /// <summary>What binding needs of them.</summary>
    internal ScriptContext NewScript(bool isInteractive = false) => new(Analysis.CatalogWith(Catalogue))
    {
        Overrides = Overrides,
        Files = Files,
        IsInteractive = isInteractive,
        ExternalSettings = new ExternalSettings
        {
            AllowExec = AllowExec,
            MayNeedNoRun = Shards is ShardMerge,
            Jobs = Jobs,
            Executor = Executor,
            SlurmOptions = SlurmOptions,
            WorkDirectory = WorkDirectory,
            Shard = (Shards as ShardPart)?.Shard,
            Progress = Progress,
        },
    };
}
