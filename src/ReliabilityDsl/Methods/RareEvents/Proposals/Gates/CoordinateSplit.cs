using System.Collections;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Logic;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Divides the coordinates into <i>outer</i> ones, which are drawn first, and <i>inner</i> ones. Once the outer ones are known, modes
/// that must fail together have no coordinate in common, and no large mode holds a product of two inner coordinates.
/// </summary>
internal sealed class CoordinateSplit
{
    /// <summary>A mode of more coordinates is large: the plane at its design point may say little of it.</summary>
    public const int MostOfSmallMode = 12;

    // Each node has a bit for each coordinate. This keeps them to 25 MB.
    private const long MostBits = 200_000_000;

    private readonly Dictionary<Node, BitArray> used = [];
    private readonly HashSet<Node> linear = [];
    private readonly BitArray inner;

    private CoordinateSplit(FailureLogic logic, List<Node> nodes, int dimension)
    {
        inner = new BitArray(dimension, true);
        foreach (var node in nodes)
        {
            var bits = used[node] = new BitArray(dimension);
            if (node.Op == Op.Input)
                bits[node.Index] = true;
            foreach (var operand in node.Operands)
                bits.Or(used[operand]);
            if (Mode.IsLinearStep(node) && Array.TrueForAll(node.Operands, linear.Contains))
                linear.Add(node);
        }

        foreach (var gate in logic.Gates.Where(gate => !gate.Op.IsUnion()))
            MakeOuter(InnerBits(gate[0]).And(used[gate[1]]));
        var shared = Outer.Length;
        foreach (var node in GraphWalk.InOrder(logic.Margins.Where(margin => InnerOf(margin).Length > MostOfSmallMode)))
        {
            if (node.Op is Op.Multiply or Op.Divide)
                SeparateFactors(node);
        }

        Factors = Outer.Length - shared;
    }

    /// <summary>Rising.</summary>
    public int[] Outer => SetIn(new BitArray(inner).Not());

    /// <summary>How many coordinates are outer for being factors of products.</summary>
    public int Factors { get; }

    /// <summary>Null if the graph is too large, or if no coordinate is left inner.</summary>
    public static CoordinateSplit? Of(FailureLogic logic, int dimension)
    {
        var nodes = GraphWalk.InOrder([logic.Root]);
        var split = (long)nodes.Count * dimension <= MostBits ? new CoordinateSplit(logic, nodes, dimension) : null;
        return split?.inner.HasAnySet() == true ? split : null;
    }

    /// <summary>The inner coordinates that a node depends on, rising.</summary>
    public int[] InnerOf(Node node) => SetIn(InnerBits(node));

    /// <summary>The one coordinate that a node depends on, if it is an inner one and the node is not linear in it.</summary>
    public int? SoleCurvedCoordinate(Node node) => !linear.Contains(node) && SetIn(used[node]) is [var only] && inner[only] ? only : null;

    private static int[] SetIn(BitArray bits)
    {
        const int WordBits = 32;
        var words = new int[(bits.Length + WordBits - 1) / WordBits];
        bits.CopyTo(words, 0);
        var set = new List<int>();
        for (var k = 0; k < words.Length; k++)
        {
            for (var word = words[k]; word != 0; word &= word - 1)
                set.Add((WordBits * k) + int.TrailingZeroCount(word));
        }

        return [.. set];
    }

    private BitArray InnerBits(Node node) => new BitArray(inner).And(used[node]);

    private void MakeOuter(BitArray bits) => inner.And(bits.Not());

    // The factor that stays inner is a numerator; or else a linear one; or else the one with more coordinates. A square has no remedy.
    private void SeparateFactors(Node product)
    {
        var first = InnerOf(product[0]);
        var second = InnerOf(product[1]);
        if (first.Length == 0 || second.Length == 0 || first.Intersect(second).Any())
            return;
        var isFirstLinear = linear.Contains(product[0]);
        var keepsFirst = isFirstLinear == linear.Contains(product[1]) ? first.Length >= second.Length : isFirstLinear;
        MakeOuter(InnerBits(product[keepsFirst || product.Op == Op.Divide ? 1 : 0]));
    }
}
