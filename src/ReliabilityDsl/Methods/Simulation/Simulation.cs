using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>What a call of <c>simulate</c> asks for.</summary>
internal sealed record SimulationSettings(long Samples, long Seed, IReadOnlyList<double> Probabilities)
{
    /// <summary>Where only the draws that meet a condition are samples, the most draws to make.</summary>
    public long? MostDraws { get; init; }

    /// <summary>A variable that is not the script's, and stays out of the file of draws.</summary>
    public RandomVariable? Unwritten { get; init; }
}

/// <summary>Samples any quantities and describes their distribution, in memory that does not grow with the samples.</summary>
internal sealed class Simulation
{
    /// <summary>The work of the correlations goes with the square of the quantities.</summary>
    public const int MostQuantities = 200;

    /// <summary>With more variables than this, the file of draws has the quantities alone.</summary>
    public const int MostVariablesWritten = 200;

    // Blocks that wait their turn hold all their values, so the threads run ahead by fewer blocks where there are more columns.
    private const int ColumnsAhead = 32;
    private const int MostBlocksAhead = 8;

    private readonly Problem problem;
    private readonly SimulationSettings settings;
    private readonly Node[] outputs;
    private readonly List<Quantity> written = [];
    private readonly BlockProgram program;
    private readonly bool isExpensive;
    private readonly bool hasCondition;

    private Simulation(Problem problem, SimulationSettings settings, bool writesDraws)
    {
        this.problem = problem;
        this.settings = settings;
        var graph = new GraphBuilder();
        var nodes = problem.Space.Express([.. problem.Quantities.Select(quantity => quantity.Node)]);
        List<Quantity> quantities = [.. problem.Quantities.Zip(nodes, AsNumber)];
        if (writesDraws)
        {
            var variables = problem.Dimension <= MostVariablesWritten
                ? problem.Variables.Zip(problem.Space.Physical, (variable, node) => new Quantity(node, variable.Name, variable.Unit))
                : [];
            variables = variables.Where(column => column.Name != settings.Unwritten?.Name);
            written.AddRange(variables.Concat(quantities).DistinctBy(column => (column.Name, column.Node)));
        }

        var condition = problem.Given is { Condition: { IsConstant: false } margin } ? problem.Space.Express([margin]) : [];
        hasCondition = condition.Length > 0;
        outputs = [.. quantities.Concat(written).Select(quantity => quantity.Node), .. condition];
        isExpensive = GraphWalk.InOrder(outputs).Exists(node => node.Op == Op.Call && node.Function.IsExpensive);
        program = new BlockProgram(outputs, problem.Dimension, drawsInputs: true);

        Quantity AsNumber(Quantity quantity, Node node) =>
            quantity with { Node = quantity.IsCondition ? graph.Select(node, graph.Constant(1), graph.Constant(0)) : node };
    }

    private int BlockSize => BlockSampler.BlockSize(isExpensive);

    private long MostDraws => hasCondition ? settings.MostDraws ?? settings.Samples : settings.Samples;

    /// <param name="problem">
    /// The quantities; a condition counts as 1 where it holds and 0 elsewhere. Its evidence may be a condition, but no observation.
    /// </param>
    /// <param name="settings">The samples and the quantiles wanted.</param>
    /// <param name="context">The run.</param>
    /// <param name="draws">Where to write every sample as CSV, if anywhere.</param>
    public static SimulationResult Run(Problem problem, SimulationSettings settings, RunContext context, Stream? draws = null) =>
        new Simulation(problem, settings, draws is not null).Run(context, draws);

    private SimulationResult Run(RunContext context, Stream? draws)
    {
        draws?.Write(DrawLines.Header(written));
        var totals = new SimulationTotals(problem.Quantities.Count);
        var progress = new ProgressThrottle(context.Progress);
        BlockRunner.Run(
            isExpensive ? context with { Threads = 1 } : context,
            ((MostDraws - 1) / BlockSize) + 1,
            NewSampler,
            (sampler, number) => Draw(sampler, number, totals, BlockSize),
            block =>
            {
                if (block.Samples > settings.Samples - totals.Samples)
                {
                    using var sampler = NewSampler();
                    block = Draw(sampler, block.Number, totals, (int)(settings.Samples - totals.Samples));
                }

                block.Lines?.MoveTo(draws!);
                totals.Add(block);
                if (progress.IsDue)
                    progress.Report(new RunProgress("simulate", (double)totals.Samples / settings.Samples, totals.Samples, null));
                return totals.Samples < settings.Samples;
            },
            lead: Math.Clamp(ColumnsAhead / outputs.Length, 1, MostBlocksAhead));
        var reached = totals.Draws < MostDraws ? settings : settings with { Samples = totals.Samples };
        return SimulationReport.Of(problem, reached, totals, UndefinedExample(totals)) with { Draws = draws };

        BlockSampler NewSampler() => new(program, problem.Dimension, settings.Seed, context.Cancellation);
    }

    private DrawnBlock Draw(BlockSampler sampler, long number, SimulationTotals totals, int mostKept)
    {
        var quantities = problem.Quantities;
        var samples = (int)Math.Min(BlockSize, MostDraws - (number * BlockSize));
        var lines = written.Count > 0 ? new DrawLines(written, samples) : null;
        var block = new DrawnBlock(number, quantities.Count, samples) { Lines = lines };
        var kept = hasCondition ? new List<int>() : null;
        for (sampler.Begin(number, samples); sampler.MoveNext();)
        {
            var margins = sampler.Output(outputs.Length - 1);
            for (var lane = 0; (hasCondition || lines is not null) && lane < margins.Length; lane++)
            {
                if (kept is not null && !(margins[lane] < 0 && kept.Count < mostKept))
                    continue;
                kept?.Add(sampler.Offset + lane);
                lines?.Add(sampler, quantities.Count, lane);
            }

            for (var i = 0; i < quantities.Count; i++)
                CopyInUnit(sampler.Output(i), quantities[i].Unit.Factor, block.Values[i].AsSpan(sampler.Offset));
        }

        block = kept is null ? block : block.Keeping(kept);
        block.Summarise();
        if (totals.Cells is { } cells)
            block.Locate(cells);
        return block;
    }

    private static void CopyInUnit(ReadOnlySpan<double> values, double factor, Span<double> target)
    {
        values.CopyTo(target);
        for (var i = 0; factor != 1 && i < values.Length; i++)
            target[i] /= factor;
    }

    private UndefinedExample? UndefinedExample(SimulationTotals totals)
    {
        if (totals.FirstUndefined is not var (block, sample, quantity))
            return null;
        var point = CoordinateStreams.Point(settings.Seed, problem.Dimension, block, sample);
        return new(problem.Quantities[quantity].Name, new LimitState(outputs[quantity], problem.Dimension), point);
    }
}

/// <summary>A quantity, and a point u where it is not a number.</summary>
internal sealed record UndefinedExample(string Name, LimitState Quantity, double[] Point);
