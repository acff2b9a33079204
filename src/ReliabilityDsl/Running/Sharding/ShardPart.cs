using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running.Sharding;

/// <summary>Samples one range of the blocks of each simulation, and writes the counts to a file.</summary>
/// <param name="shard">Which range, from 1.</param>
/// <param name="of">How many there are.</param>
/// <param name="path">The file.</param>
/// <param name="guard">Calls the action that writes it, or throws the script error that says why that cannot be done.</param>
internal sealed class ShardPart(int shard, int of, string path, Action<RunRecord, Action> guard) : ShardedRun, IRunNote
{
    private readonly List<ShardSimulation> simulations = [];
    private readonly List<string> warnings = [];

    public int Shard => shard;

    public string Section => "shards";

    public FieldSet Fields() => new()
    {
        { "shard", shard },
        { "of", of },
        { "file", path },
        { "samples", simulations.Sum(simulation => simulation.Samples) },
        { "warnings", warnings.Select(warning => new TextField(warning)) },
    };

    // A part of a simulation answers nothing, so no result or check is reported.
    public override RunRecord Finish(RunRecord run)
    {
        var errors = run.Diagnostics.Where(diagnostic => diagnostic.Severity == Diagnostics.Severity.Error);
        var quiet = run with { Output = [], Diagnostics = [.. errors] };
        if (run.HasErrors || run.Interrupted)
            return quiet;
        if (simulations.Count == 0)
            return quiet with { Diagnostics = [ShardErrors.NoSimulation().Diagnostic] };
        try
        {
            guard(run, () => Describe(run).Write(path));
            return quiet with { Notes = [.. run.Notes, this] };
        }
        catch (Diagnostics.ScriptException refusal)
        {
            return quiet with { Diagnostics = [refusal.Diagnostic] };
        }
    }

    protected override McsResult Simulate(Problem problem, McsSettings settings, SourceSpan span, RunContext context)
    {
        if (problem.LimitState.Nodes.Any(node => node.IsConstant && double.IsNaN(node.Value)))
            throw ShardErrors.RestsOnAnother(span);
        var blocks = (Int128)MonteCarlo.BlockCount(problem, settings);
        var first = (long)(blocks * (shard - 1) / of);
        var end = (long)(blocks * shard / of);
        var runs = new RunTally("mcs");
        var tally = end > first ? MonteCarlo.Tally(runs.Watch(problem), settings, context, first, end - first) : Tally.Empty;
        simulations.Add(new ShardSimulation(
            span.Line, settings.Seed, settings.Limit(problem), Probe(problem), tally.Samples, tally.FirstUndefined, tally.FailuresByDecade,
            tally.UndefinedByDecade));
        warnings.AddRange(runs.Warnings().Select(warning => warning.Message));
        return new McsResult { Seed = settings.Seed };
    }

    private ShardFile Describe(RunRecord run) => new(
        ShardFile.FormatName,
        ShardFile.CurrentVersion,
        typeof(ShardFile).Assembly.GetName().Version!.ToString(3),
        shard,
        of,
        run.Sources[0].Name,
        run.Sources[0].Directory ?? Environment.CurrentDirectory,
        run.Sources[0].Text,
        DigestsOfOtherFiles(run),
        new Dictionary<string, string>(run.Options.Overrides),
        run.Options.Seed,
        [.. simulations])
    {
        OutsideFiles = [.. run.Notes.OfType<ExternalModel>().SelectMany(model => model.Deck.Outside).Select(file => file.Id)],
        SetFile = run.Options.SetFile is { } values ? Path.GetFullPath(values) : null,
    };
}
