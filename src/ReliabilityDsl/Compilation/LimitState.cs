using ReliabilityDsl.Caching;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation;

/// <summary>
/// G(u) over independent standard normals u, as a method sees it: failure is G &lt; 0, and NaN is undefined.
/// Each form of it is built when first asked for. Any thread may call it.
/// </summary>
internal sealed partial class LimitState
{
    private readonly Lazy<ScalarProgram> value;
    private readonly Lazy<Derivatives> first;
    private readonly Lazy<ScalarProgram> second;
    private readonly Lazy<List<Node>> nodes;

    /// <param name="root">G, whose leaves are constants and the inputs 0 to <paramref name="dimension"/> − 1.</param>
    /// <param name="dimension">The number of coordinates.</param>
    public LimitState(Node root, int dimension)
    {
        Root = root;
        Dimension = dimension;
        nodes = new(() => GraphWalk.InOrder([root]));
        value = new(() => new ScalarProgram([root], InputCount));
        first = new(Differentiate);
        second = new(DifferentiateAgain);
    }

    public Node Root { get; }

    public int Dimension { get; }

    /// <summary>What the methods have worked out from G.</summary>
    public Memo Derived { get; } = new();

    /// <summary>The whole graph, each node after its operands.</summary>
    public IReadOnlyList<Node> Nodes => nodes.Value;

    /// <summary>Whether G calls something so slow that evaluations must be few.</summary>
    public bool IsExpensive => nodes.Value.Exists(node => node.Op == Op.Call && node.Function.IsExpensive);

    public double Value(ReadOnlySpan<double> u) => value.Value.Evaluate(u, parameters: parameters);

    /// <summary>Returns G(u) and writes ∇G(u).</summary>
    public double Gradient(ReadOnlySpan<double> u, Span<double> gradient) =>
        first.Value.Program.Evaluate(u, gradient[..Dimension], parameters);

    /// <summary>Writes ∇²G(u)·v, at a few times the cost of a gradient whatever the dimension.</summary>
    public void HessianTimes(ReadOnlySpan<double> u, ReadOnlySpan<double> v, Span<double> product)
    {
        Span<double> inputs = Dimension <= 64 ? stackalloc double[2 * Dimension] : new double[2 * Dimension];
        u[..Dimension].CopyTo(inputs);
        v[..Dimension].CopyTo(inputs[Dimension..]);
        second.Value.Evaluate(inputs, product[..Dimension]);
    }

    /// <summary>∇²G(u), by rows.</summary>
    public double[][] Hessian(ReadOnlySpan<double> u)
    {
        var rows = new double[Dimension][];
        var direction = new double[Dimension];
        for (var i = 0; i < Dimension; i++)
        {
            direction[i] = 1;
            HessianTimes(u, direction, rows[i] = new double[Dimension]);
            direction[i] = 0;
        }

        return rows;
    }

    /// <summary>The operation that makes G undefined at u, and the numbers that it was given; null where G is defined.</summary>
    public UndefinedOperation? FindUndefined(ReadOnlySpan<double> u)
    {
        var all = nodes.Value;
        var values = all.Zip(new ScalarProgram(all, Dimension).EvaluateAll(u)).ToDictionary();
        if (!double.IsNaN(values[Root]))
            return null;
        var node = Operation(Root);
        while (Array.Find(Used(node), operand => double.IsNaN(values[operand])) is { } cause)
            node = Operation(cause);
        return new UndefinedOperation(node, Array.ConvertAll(node.Operands, operand => values[operand]));

        static Node Operation(Node result) => result.Picked is null ? result : result[0];

        Node[] Used(Node parent) => parent.Op == Op.Select ? [parent[0], parent[values[parent[0]] < 0 ? 1 : 2]] : parent.Operands;
    }

    private Derivatives Differentiate()
    {
        var graph = new GraphBuilder();
        var root = graph.Substitute(Root, _ => null);
        Node[] inputs = [.. Enumerable.Range(0, Dimension).Select(graph.Input)];
        var gradient = graph.Gradient(root, inputs);
        return new Derivatives(graph, inputs, gradient, new ScalarProgram([root, .. gradient], InputCount));
    }

    // ∇²G·v = ∇(v·∇G), with v as a second set of inputs.
    private ScalarProgram DifferentiateAgain()
    {
        var (graph, inputs, gradient, _) = first.Value;
        var slope = graph.Sum([.. gradient.Select((partial, i) => graph.Apply(Op.Scale, graph.Input(Dimension + i), partial))]);
        return new ScalarProgram([slope, .. graph.Gradient(slope, inputs)], 2 * Dimension);
    }

    private sealed record Derivatives(GraphBuilder Graph, Node[] Inputs, Node[] Gradient, ScalarProgram Program);
}
