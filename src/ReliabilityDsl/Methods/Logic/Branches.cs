using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>The operations that choose between values: min, max, abs, sign, if, and a variable with a few discrete values.</summary>
internal static class Branches
{
    private const int MostAtoms = 8;

    /// <summary>Whether the operation is the smaller or the larger of its operands.</summary>
    public static bool IsGate(this Op op) => op is Op.Min or Op.Max or Op.Any or Op.All;

    /// <summary>Whether a gate of margins fails when either operand does.</summary>
    public static bool IsUnion(this Op gate) => gate is Op.Min or Op.Any;

    /// <summary>The gate that takes the other operand, and treats an undefined one alike.</summary>
    public static Op Dual(this Op gate) => gate switch { Op.Min => Op.Max, Op.Max => Op.Min, Op.Any => Op.All, _ => Op.Any };

    /// <summary>The node as a gate or a <see cref="Op.Select"/> of the same value; null if it makes no choice.</summary>
    public static Node? AsChoice(GraphBuilder graph, Node node) => node.Op switch
    {
        Op.Select or Op.Min or Op.Max or Op.Any or Op.All => node,
        Op.Abs => graph.Apply(Op.Max, node[0], graph.Negate(node[0])),
        Op.Sign => graph.Select(node[0], graph.Constant(-1), graph.Select(graph.Negate(node[0]), graph.Constant(1), graph.Constant(0))),
        Op.Call when node.Function is MarginalMap { Distribution: { IsDiscrete: true } law }
            && law.Atoms(MostAtoms) is { Count: > 1 } atoms =>
            Staircase(graph, node[0], atoms),
        _ => null,
    };

    /// <summary>The values that a choice is made among.</summary>
    public static Node[] Alternatives(Node choice) => choice.Op == Op.Select ? choice.Operands[1..] : choice.Operands;

    private static Node? Staircase(GraphBuilder graph, Node z, IReadOnlyList<(double Value, double Probability)> atoms)
    {
        var node = graph.Constant(atoms[^1].Value);
        var above = 0.0;
        for (var i = atoms.Count - 2; i >= 0; i--)
        {
            above += atoms[i + 1].Probability;
            var below = atoms.Take(i + 1).Sum(atom => atom.Probability);
            var step = below < above ? Operations.Apply(Op.InvPhi, below, 0) : -Operations.Apply(Op.InvPhi, above, 0);
            if (!double.IsFinite(step))
                return null;
            node = graph.Select(graph.Add(z, -step), graph.Constant(atoms[i].Value), node);
        }

        return node;
    }
}
