using ReliabilityDsl.External.Decks;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.External;

/// <summary>One number that a program computes, as an operation of the graph. Its operands are the deck's inputs.</summary>
internal sealed class ExternalOutput(ExternalModel model, OutputReader reader) : GraphFunction, IBlockFunction
{
    public ExternalModel Model => model;

    /// <summary>Those that count its runs, innermost first: a limited stage, its analysis, the sweep around that.</summary>
    public IReadOnlyList<RunTally> Tallies { get; private init; } = [];

    public override string Name => $"the external model '{model.Name}'";

    public override bool IsExpensive => true;

    private OutputReader Reader => reader;

    public ExternalOutput CountedBy(RunTally tally) => new(model, reader) { Tallies = [tally, .. Tallies] };

    public double[] Values(IReadOnlyList<double[]> points) => model.Values(reader, points, Tallies);

    public override double Evaluate(ReadOnlySpan<double> arguments) => Values([arguments.ToArray()])[0];

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var columns = arguments.ToArray();
        Values([.. Enumerable.Range(0, results.Length).Select(row => Array.ConvertAll(columns, column => column.Span[row]))])
            .CopyTo(results);
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand) =>
        graph.Call(
            new ExternalDerivative(this, operand, null), [.. call.Operands, .. call.Operands.Select(input => SpreadOf(graph, input))]);

    public override bool Equals(object? obj) =>
        obj is ExternalOutput other && other.Model == model && other.Reader == reader && other.Tallies.SequenceEqual(Tallies);

    public override int GetHashCode() => HashCode.Combine(model, reader);

    // |∇x| over standard normal space: how far the input moves for one standard deviation, at this point. −1 for a constant.
    private static Node SpreadOf(GraphBuilder graph, Node input)
    {
        if (input.IsConstant)
            return graph.Constant(-1);
        var slopes = graph.Gradient(input, GraphWalk.InOrder([input]).FindAll(node => node.Op == Op.Input));
        return graph.Apply(Op.Sqrt, graph.Sum([.. slopes.Select(slope => graph.Multiply(slope, slope))]));
    }
}
