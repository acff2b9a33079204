using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>Functions of one argument, cut loose from the graph around them: input 0 is the argument, and the operands follow.</summary>
/// <param name="Bodies">The functions, over inputs.</param>
/// <param name="Operands">What inputs 1, 2, … stand for in the graph that they came from.</param>
internal sealed record Formula(Node[] Bodies, Node[] Operands)
{
    public int InputCount => Operands.Length + 1;

    /// <summary>
    /// The operands are the largest parts that do not depend on the argument, so each is computed once for all its values.
    /// </summary>
    public static Formula Hoisted(IReadOnlyList<Node> bodies, Node argument)
    {
        var dependent = Dependents(bodies, argument);
        return Cut(bodies, argument, node => !dependent.Contains(node));
    }

    /// <summary>As <see cref="Hoisted"/>, but nothing is taken out of a branch, where it may be undefined to no harm.</summary>
    public static Formula Of(IReadOnlyList<Node> bodies, Node argument)
    {
        var dependent = Dependents(bodies, argument);
        var branches = dependent.Any(node => node.Op is Op.Select or Op.Any or Op.All);
        return Cut(bodies, argument, node =>
            !dependent.Contains(node) && (!branches || node.Operands.Length == 0 || (node.Op == Op.Call && node.Function.IsExpensive)));
    }

    /// <summary>The nodes under the roots that depend on the argument.</summary>
    public static HashSet<Node> Dependents(IEnumerable<Node> roots, Node argument)
    {
        var dependent = new HashSet<Node> { argument };
        foreach (var node in GraphWalk.InOrder(roots).Where(node => Array.Exists(node.Operands, dependent.Contains)))
            dependent.Add(node);
        return dependent;
    }

    /// <summary>The bodies in another graph, at an argument and operands there.</summary>
    public Node[] At(GraphBuilder graph, Node argument, IReadOnlyList<Node> operands) =>
        graph.Substitute(Bodies, node => node.Op != Op.Input ? null : node.Index == 0 ? argument : operands[node.Index - 1]);

    private static Formula Cut(IReadOnlyList<Node> bodies, Node argument, Func<Node, bool> isOperand)
    {
        var graph = new GraphBuilder();
        var operands = GraphWalk.InOrder(bodies, isOperand).FindAll(node => !node.IsConstant && isOperand(node));
        var inputs = operands.Prepend(argument).Index().ToDictionary(entry => entry.Item, entry => graph.Input(entry.Index));
        return new(graph.Substitute(bodies, inputs.GetValueOrDefault), [.. operands]);
    }
}
