using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>Whether a graph rises or falls with one of its nodes, by the signs of the chain rule.</summary>
internal static class Monotony
{
    /// <summary>
    /// 1 if the last node of <paramref name="path"/> never falls as <paramref name="source"/> rises, −1 if it never rises, else 0.
    /// </summary>
    /// <param name="path">The nodes that depend on the source, each after its operands.</param>
    /// <param name="source">The node that moves.</param>
    /// <param name="reach">The values that it moves over, which may be more than it ever takes.</param>
    /// <param name="boundsOf">The bounds of the other nodes.</param>
    public static int Of(IReadOnlyList<Node> path, Node source, Bounds reach, Func<Node, Bounds> boundsOf)
    {
        var bounds = new Dictionary<Node, Bounds> { [source] = reach };
        var signs = new Dictionary<Node, int> { [source] = 1 };
        Func<Node, Bounds> moving = node => bounds.TryGetValue(node, out var known) ? known : boundsOf(node);
        foreach (var node in path)
        {
            bounds[node] = Bounds.Of(node, moving);
            for (var operand = 0; operand < node.Operands.Length; operand++)
            {
                if (!signs.TryGetValue(node[operand], out var inner))
                    continue;
                var sign = inner * SignOfPartial(node, operand, moving);
                if (sign == 0 || signs.GetValueOrDefault(node, sign) != sign)
                    return 0;
                signs[node] = sign;
            }
        }

        return signs[path[^1]];
    }

    private static int SignOfPartial(Node node, int operand, Func<Node, Bounds> of) => node.Op switch
    {
        Op.Add or Op.Exp or Op.Atan or Op.Sinh or Op.Tanh or Op.Erf or Op.Phi or Op.Floor or Op.Ceiling => 1,
        Op.Negate => -1,
        Op.Subtract => operand == 0 ? 1 : -1,
        Op.Dot => Math.Sign(node.Weights[operand]),
        Op.Multiply => of(node[1 - operand]).WeakSign,
        Op.Divide => operand == 0 ? of(node[1]).Sign : -of(node[0]).WeakSign * Math.Abs(of(node[1]).Sign),
        Op.Sqrt or Op.Log => of(node[0]).WeakSign > 0 ? 1 : 0,
        Op.Power when operand == 0 && of(node[0]).WeakSign > 0 => of(node[1]).Sign,
        _ => 0,
    };
}
