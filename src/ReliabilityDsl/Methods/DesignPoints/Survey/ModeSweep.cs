using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The values and gradients of a system's modes from one program, with a different mode in each lane of a block. It differentiates
/// Σ sₖ·gₖ(u), where the further inputs s are 1 for the lane's mode and 0 for the others. So the n steps of a time history, each of
/// which holds all those before it, are compiled once and not n times.
/// </summary>
internal sealed class ModeSweep
{
    // Fewer modes would not fill a block.
    private const int FewestModes = 32;

    // A search does badly on the corner of an "and", so few parts may be such. The first steps of a yielding spring's history are.
    private const double MostGateShare = 0.1;

    // The mean size of the modes is judged by so many of them.
    private const int ModesMeasured = 4;

    // A sweep is a pass forwards and a longer one back, and its gradient is then moved coordinate by coordinate.
    private const double SamplesPerSweep = 1.5;
    private const double WorkPerCoordinate = 3;

    private readonly BlockProgram program;

    private ModeSweep(LimitState limitState)
    {
        Dimension = limitState.Dimension;
        var graph = new GraphBuilder();
        var margins = graph.Substitute(InSeries(limitState), _ => null);
        var chosen = graph.Sum([.. margins.Select((margin, k) => graph.Apply(Op.Scale, graph.Input(Dimension + k), margin))]);
        Node[] outputs = [chosen, .. graph.Gradient(chosen, [.. Enumerable.Range(0, Dimension).Select(graph.Input)])];
        Modes = margins.Length;
        program = new BlockProgram(outputs, Dimension + Modes);
        Work = WorkOfOne(limitState);
    }

    public int Dimension { get; }

    /// <summary>How many there are. They are numbered as in <see cref="InSeries"/>.</summary>
    public int Modes { get; }

    /// <summary>The most lanes in one run.</summary>
    public int Capacity => program.Capacity;

    /// <summary>The work of one lane.</summary>
    public double Work { get; }

    public static ModeSweep Of(LimitState limitState) => limitState.Derived.Get(() => new ModeSweep(limitState));

    /// <summary>The parts of G that each fail it alone: modes, and "and" gates, which the sweep takes whole.</summary>
    public static List<Node> InSeries(LimitState limitState) => limitState.Derived.Get(
        () => GraphWalk.InOrder([FailureLogic.Of(limitState).Root], node => !node.Op.IsUnion()).FindAll(node => !node.Op.IsUnion()),
        nameof(InSeries));

    /// <summary>About the work of compiling every mode on its own.</summary>
    public static double WorkOfSeparateModes(FailureLogic logic)
    {
        var count = logic.Margins.Count;
        var measured = Math.Min(count, ModesMeasured);
        var middles = Enumerable.Range(0, measured).Select(part => logic.Margins[((2 * part) + 1) * count / (2 * measured)]);
        return count * middles.Average(margin => Cost.OfCompiling(GraphWalk.InOrder([margin]).Count));
    }

    /// <summary>Whether G is a series of modes that are too large and too many to compile one by one.</summary>
    public static bool IsNeeded(LimitState limitState) =>
        FailureLogic.Of(limitState) is { Margins.Count: >= FewestModes } logic
        && InSeries(limitState) is { Count: >= FewestModes } parts
        && parts.Count(part => part.Op.IsGate()) <= MostGateShare * parts.Count
        && !limitState.IsExpensive
        && WorkOfSeparateModes(logic) > BudgetPlan.CompilingSeparateModes;

    /// <summary>The work of compiling the sweep, and of linearising every mode once.</summary>
    public static double WorkToStart(LimitState limitState) =>
        Cost.OfCompiling(limitState.Nodes.Sum(node => Math.Max(1, node.Operands.Length - 1)))
        + (InSeries(limitState).Count * WorkOfOne(limitState));

    public static double WorkOfOne(LimitState limitState) =>
        (SamplesPerSweep * Cost.OfSample(limitState)) + (WorkPerCoordinate * limitState.Dimension) + Cost.OfScalarSlopes(limitState);

    /// <summary>One thread's columns. Inputs 0 to d − 1 take the points; output 0 is the mode's value, and 1 + i its slope by uᵢ.</summary>
    public BlockEvaluator Rent() => program.Rent();

    /// <summary>Evaluates mode <paramref name="modes"/>[j] at the point in lane j.</summary>
    public void Run(BlockEvaluator columns, ReadOnlySpan<int> modes)
    {
        for (var lane = 0; lane < modes.Length; lane++)
            columns.Input(Dimension + modes[lane])[lane] = 1;
        columns.Run(modes.Length);
    }

    /// <summary>Takes back the choice of modes, once the outputs have been read. An output may be one of those very inputs.</summary>
    public void Clear(BlockEvaluator columns, ReadOnlySpan<int> modes)
    {
        for (var lane = 0; lane < modes.Length; lane++)
            columns.Input(Dimension + modes[lane])[lane] = 0;
    }

    /// <summary>Writes the value and the gradient of some modes, each at a point of its own.</summary>
    public void Evaluate(ReadOnlySpan<int> modes, double[][] points, double[] values, double[][] gradients)
    {
        using var columns = Rent();
        for (var i = 0; i < Dimension; i++)
        {
            var input = columns.Input(i);
            for (var lane = 0; lane < modes.Length; lane++)
                input[lane] = points[lane][i];
        }

        Run(columns, modes);
        columns.Output()[..modes.Length].CopyTo(values);
        for (var i = 0; i < Dimension; i++)
        {
            var slopes = columns.Output(1 + i);
            for (var lane = 0; lane < modes.Length; lane++)
                gradients[lane][i] = slopes[lane];
        }

        Clear(columns, modes);
    }

    /// <summary>Room for a gradient in each lane.</summary>
    public double[][] NewGradients() => [.. Enumerable.Range(0, Capacity).Select(_ => new double[Dimension])];
}
