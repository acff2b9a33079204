using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>The work of evaluating a graph, in the units of a <see cref="Budget"/>.</summary>
internal static class Cost
{
    /// <summary>Of drawing one point and evaluating it in a block.</summary>
    public static double OfSample(LimitState limitState) => 8 + (2.5 * limitState.Dimension) + limitState.Nodes.Sum(InBlock);

    /// <summary>Of a value and a gradient at one point.</summary>
    public static double OfGradient(LimitState limitState) => 400 + limitState.Nodes.Sum(node => node.Op == Op.Call ? 400 : 12.0 * (1 + node.Operands.Length));

    private static double InBlock(Node node) => node.Op switch
    {
        Op.Constant or Op.Input => 0,
        Op.Dot => 0.2 * node.Operands.Length,
        Op.Divide or Op.Sqrt => 1,
        Op.Exp or Op.Log or Op.Sin or Op.Cos => 2,
        Op.Power or Op.Tan or Op.Tanh or Op.Sinh or Op.Cosh => 5,
        Op.Asin or Op.Acos or Op.Atan or Op.Atan2 or Op.Erf or Op.Phi or Op.InvPhi or Op.Gamma => 15,
        Op.Call => node.Function is MarginalMap or { IsMapOfStandardNormal: true } ? 3 : node.Function is IBlockFunction ? 60 : 200,
        _ => 0.3,
    };
}
