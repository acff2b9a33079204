using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>Functions cut loose from the graph around them: the first inputs are the arguments, and the operands follow.</summary>
/// <param name="Bodies">The functions, over inputs.</param>
/// <param name="Operands">What the further inputs stand for in the graph that they came from.</param>
internal sealed record Formula(Node[] Bodies, Node[] Operands)
{
    public int ArgumentCount { get; private init; } = 1;

    public int InputCount => ArgumentCount + Operands.Length;

    /// <summary>
    /// The operands are the largest parts that do not depend on the argument, so each is computed once for all its values.
    /// </summary>
    public static Formula Hoisted(IReadOnlyList<Node> bodies, params Node[] arguments)
    {
        var dependent = Dependents(bodies, arguments);
        return Cut(bodies, arguments, node => !dependent.Contains(node));
    }

    /// <summary>As <see cref="Hoisted"/>, but what is made from some leaves stays inside, and those leaves are operands.</summary>
    public static Formula Exposing(IReadOnlyList<Node> bodies, Node argument, IEnumerable<Node> leaves)
    {
        var dependent = Dependents(bodies, argument);
        var exposed = Dependents(bodies, leaves);
        return Cut(bodies, [argument], node => !dependent.Contains(node) && (!exposed.Contains(node) || CannotBeEntered(node)));
    }

    /// <summary>As <see cref="Hoisted"/>, but nothing is taken out of a branch, where it may be undefined to no harm.</summary>
    public static Formula Of(IReadOnlyList<Node> bodies, Node argument)
    {
        var dependent = Dependents(bodies, argument);
        var branches = dependent.Any(node => node.Op is Op.Select or Op.Any or Op.All);
        return Cut(bodies, [argument], node => !dependent.Contains(node) && (!branches || CannotBeEntered(node)));
    }

    /// <summary>The nodes under the roots that depend on any of the arguments.</summary>
    public static HashSet<Node> Dependents(IEnumerable<Node> roots, params IEnumerable<Node> arguments)
    {
        var dependent = new HashSet<Node>(arguments);
        foreach (var node in GraphWalk.InOrder(roots).Where(node => Array.Exists(node.Operands, dependent.Contains)))
            dependent.Add(node);
        return dependent;
    }

    /// <summary>The bodies in another graph, at an argument and operands there.</summary>
    public Node[] At(GraphBuilder graph, Node argument, IReadOnlyList<Node> operands) =>
        graph.WithInputs(Bodies, [argument, .. operands]);

    private static bool CannotBeEntered(Node node) => node.Operands.Length == 0 || (node.Op == Op.Call && node.Function.StaysWhole);

    private static Formula Cut(IReadOnlyList<Node> bodies, Node[] arguments, Func<Node, bool> isOperand)
    {
        var graph = new GraphBuilder();
        var operands = GraphWalk.InOrder(bodies, isOperand).FindAll(node => !node.IsConstant && isOperand(node));
        var inputs = arguments.Concat(operands).Index().ToDictionary(entry => entry.Item, entry => graph.Input(entry.Index));
        return new(graph.Substitute(bodies, inputs.GetValueOrDefault), [.. operands]) { ArgumentCount = arguments.Length };
    }
}
