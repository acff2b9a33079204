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
    public const int MostQuantities = 200;

    /// <summary>With more variables than this, the file of draws has the quantities alone.</summary>
    public const int MostVariablesWritten = 200;

    private readonly Problem problem;
    private readonly SimulationSettings settings;
    private readonly Node[] outputs;
    private readonly List<Quantity> written = [];
    private readonly BlockProgram program;
    private readonly bool isExpensive;

    private Simulation(Problem problem, SimulationSettings settings, bool writesDraws)
    {
        (this.problem, this.settings) = (problem, settings);
        var graph = new GraphBuilder();
        List<Quantity> quantities =
        [
            .. problem.Space.Express([.. problem.Quantities.Select(quantity => quantity.Node)]).Zip(problem.Quantities, (node, quantity) =>
                quantity with { Node = quantity.IsCondition ? graph.Select(node, graph.Constant(1), graph.Constant(0)) : node }),
        ];
        if (writesDraws)
        {
            var variables = problem.Variables.Zip(
                problem.Space.Physical, (variable, node) => new Quantity(node, variable.Name, variable.Unit));
            written.AddRange(variables.Take(problem.Dimension <= MostVariablesWritten ? problem.Dimension : 0).Concat(quantities)
                .DistinctBy(column => (column.Name, column.Node)));
        }

        outputs = [.. quantities.Concat(written).Select(quantity => quantity.Node)];
        isExpensive = GraphWalk.InOrder(outputs).Exists(node => node.Op == Op.Call && node.Function.IsExpensive);
        program = new BlockProgram(outputs, problem.Dimension, drawsInputs: true);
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
        var (totals, progress) = (new SimulationTotals(problem.Quantities.Count), new ProgressThrottle(context.Progress));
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
            lead: Math.Clamp(32 / outputs.Length, 1, 8));
        return SimulationReport.Of(problem, settings, totals, UndefinedExample(totals)) with { Draws = draws };
    }

    private DrawnBlock Draw(BlockSampler sampler, long number, SimulationTotals totals)
    {
        var (quantities, samples) = (problem.Quantities, (int)Math.Min(BlockSize, settings.Samples - (number * BlockSize)));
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

    private UndefinedExample? UndefinedExample(SimulationTotals totals) => totals.FirstUndefined is var (block, sample, quantity)
        ? new(problem.Quantities[quantity].Name, new LimitState(outputs[quantity], problem.Dimension),
            CoordinateStreams.Point(settings.Seed, problem.Dimension, block, sample))
        : null;
}

/// <summary>A quantity, and a point u where it is not a number.</summary>
internal sealed record UndefinedExample(string Name, LimitState Quantity, double[] Point);
