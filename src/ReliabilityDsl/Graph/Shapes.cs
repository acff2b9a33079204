using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Graph;

/// <summary>The signs of each operation's first and second derivatives, while its operands keep within their enclosures.</summary>
internal static class Shapes
{
    /// <summary>1 if the node never falls as one operand rises and the others are held, −1 if it never rises, else 0.</summary>
    public static int Trend(Node node, int operand, ReadOnlySpan<Enclosure> operands) => node.Op switch
    {
        Op.Add or Op.Exp or Op.Atan or Op.Sinh or Op.Tanh or Op.Erf or Op.Phi or Op.Floor or Op.Ceiling => 1,
        Op.Negate => -1,
        Op.Call => node.Function.Trend(operand),
        Op.Subtract => operand == 0 ? 1 : -1,
        Op.Dot => Math.Sign(node.Weights[operand]),
        Op.Multiply => operands[1 - operand].WeakSign,
        Op.Divide when operand == 0 => operands[1].Sign,
        Op.Divide => operands[1].Sign == 0 ? 0 : -operands[0].WeakSign,
        Op.Sqrt or Op.Log when operands[0].WeakSign > 0 => 1,
        Op.Power when operand == 0 && operands[0].WeakSign > 0 => operands[1].Sign,
        _ => 0,
    };

    /// <summary>1 if the node is convex in one operand while the others are single numbers, −1 if it is concave, else 0.</summary>
    /// <param name="node">The operation. For x·x, both operands move together.</param>
    /// <param name="operand">The one that moves.</param>
    /// <param name="operands">Their enclosures.</param>
    /// <param name="value">The node's own, which must be bounded and defined.</param>
    public static int Convexity(Node node, int operand, ReadOnlySpan<Enclosure> operands, Enclosure value) => node.Op switch
    {
        Op.Exp or Op.Cosh or Op.Abs or Op.Gamma or Op.Max or Op.All => 1,
        Op.Sqrt or Op.Log or Op.Min or Op.Any => -1,
        Op.Multiply when node[0] == node[1] => 1,
        Op.Sinh or Op.Asin or Op.Tan or Op.InvPhi => value.WeakSign,
        Op.Atan or Op.Tanh or Op.Erf or Op.Phi or Op.Acos => -operands[0].WeakSign,
        Op.Call => node.Function.Convexity,
        Op.Sin or Op.Cos => -value.WeakSign,
        Op.Divide when operand == 1 => value.WeakSign,
        Op.Power when operands[0].Low >= 0 => operand == 0 && operands[1].Low is > 0 and < 1 ? -1 : 1,
        _ => 0,
    };
}
