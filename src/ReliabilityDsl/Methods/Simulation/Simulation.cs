using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>What a call of <c>simulate</c> asks for.</summary>
internal sealed record SimulationSettings(long Samples, long Seed, IReadOnlyList<double> Probabilities);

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
            written.AddRange(variables.Concat(quantities).DistinctBy(column => (column.Name, column.Node)));
        }

        outputs = [.. quantities.Concat(written).Select(quantity => quantity.Node)];
        isExpensive = GraphWalk.InOrder(outputs).Exists(node => node.Op == Op.Call && node.Function.IsExpensive);
        program = new BlockProgram(outputs, problem.Dimension, drawsInputs: true);

        Quantity AsNumber(Quantity quantity, Node node) =>
            quantity with { Node = quantity.IsCondition ? graph.Select(node, graph.Constant(1), graph.Constant(0)) : node };
    }

    private int BlockSize => BlockSampler.BlockSize(isExpensive);

    /// <param name="problem">The quantities; a condition counts as 1 where it holds and 0 elsewhere.</param>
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
            ((settings.Samples - 1) / BlockSize) + 1,
            () => new BlockSampler(program, problem.Dimension, settings.Seed, context.Cancellation),
            (sampler, number) => Draw(sampler, number, totals),
            block =>
            {
                block.Lines?.MoveTo(draws!);
                totals.Add(block);
                if (progress.IsDue)
                    progress.Report(new RunProgress("simulate", (double)totals.Samples / settings.Samples, totals.Samples, null));
                return true;
            },
            lead: Math.Clamp(ColumnsAhead / outputs.Length, 1, MostBlocksAhead));
        return SimulationReport.Of(problem, settings, totals, UndefinedExample(totals)) with { Draws = draws };
    }

    private DrawnBlock Draw(BlockSampler sampler, long number, SimulationTotals totals)
    {
        var quantities = problem.Quantities;
        var samples = (int)Math.Min(BlockSize, settings.Samples - (number * BlockSize));
        var lines = written.Count > 0 ? new DrawLines(written, samples) : null;
        var block = new DrawnBlock(number, quantities.Count, samples) { Lines = lines };
        for (sampler.Begin(number, samples); sampler.MoveNext();)
        {
            block.Lines?.Add(sampler, quantities.Count);
            for (var i = 0; i < quantities.Count; i++)
                CopyInUnit(sampler.Output(i), quantities[i].Unit.Factor, block.Values[i].AsSpan(sampler.Offset));
        }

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
