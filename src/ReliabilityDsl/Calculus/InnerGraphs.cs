using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>Work on graphs whose leaves are numbered inputs.</summary>
internal static class InnerGraphs
{
    /// <summary>Inputs <paramref name="first"/>, <paramref name="first"/> + 1, and so on.</summary>
    public static Node[] Inputs(this GraphBuilder graph, int first, int count) => [.. Enumerable.Range(first, count).Select(graph.Input)];

    /// <summary>The roots with input i replaced by <paramref name="inputs"/>[i].</summary>
    public static Node[] WithInputs(this GraphBuilder graph, IReadOnlyList<Node> roots, IReadOnlyList<Node> inputs) =>
        graph.Substitute(roots, node => node.Op == Op.Input ? inputs[node.Index] : null);

    /// <summary>The root made anew over this builder's own inputs, by which it can then be differentiated.</summary>
    public static Node Own(this GraphBuilder graph, Node root) => graph.Substitute(root, _ => null);

    /// <summary>∂root/∂(an input).</summary>
    public static Node Slope(this GraphBuilder graph, Node root, int input) => graph.Gradient(graph.Own(root), [graph.Input(input)])[0];

    /// <summary>The rate at which each root changes while each of <paramref name="by"/> changes at its own rate.</summary>
    /// <remarks>
    /// J·v is the gradient of (wᵀJ)·v by w. That gives the forward mode, in which rates that cancel do so before they are multiplied
    /// by anything large: (b − x)^−½ stays calm while b and x move together.
    /// </remarks>
    public static Node[] Along(this GraphBuilder graph, IReadOnlyList<Node> roots, IReadOnlyList<Node> by, IReadOnlyList<Node> rates)
    {
        Node[] weights = [.. roots.Select(_ => graph.Symbol(new object()))];
        var pulledBack = graph.Gradient(Pairing(weights, roots), by);
        var pushedForward = graph.Gradient(Pairing(rates, pulledBack), weights);
        return graph.Substitute(pushedForward, node => node.Op == Op.Symbol ? graph.Constant(1) : null);

        Node Pairing(IReadOnlyList<Node> a, IReadOnlyList<Node> b) => graph.Sum([.. a.Zip(b, (x, y) => graph.Apply(Op.Scale, x, y))]);
    }

    /// <summary>Whether a derivative rests on finite differences, whose noise would defeat the control of an error.</summary>
    public static bool AreNoisy(params IEnumerable<Node> roots) =>
        GraphWalk.InOrder(roots).Exists(node => node.Op == Op.Call && node.Function is DifferenceQuotient or NoisyDifference);
}
