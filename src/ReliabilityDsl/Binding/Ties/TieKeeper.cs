using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Binding;

/// <summary>Makes a script's operations so that what is equal on paper stays equal, though 0.3 − 3·0.1 is not 0 in binary.</summary>
/// <remarks>
/// Every comparison and limit state is a difference, so two rules do: a difference that is nothing but rounding is 0, and
/// <c>floor</c> and <c>ceil</c> take a number within rounding of a whole one as that. Constants follow them as they are folded
/// (<see cref="Rounded"/>). A random quantity gets an operation that follows them only where its <see cref="Atoms"/> could miss a
/// tie, so the graphs of continuous variables stay as they are.
/// </remarks>
internal sealed class TieKeeper(GraphBuilder graph)
{
    // The nodes that have atoms. Those that have none are marked as such.
    private readonly Dictionary<Node, Atoms> known = [];

    /// <summary>The operation; <paramref name="b"/> is null for one of a single operand.</summary>
    public Node Apply(Op op, Node a, Node? b = null)
    {
        if (a.IsConstant && b?.IsConstant != false)
            return Rounded.Apply(op, Rounded.Of(a), b is null ? default : Rounded.Of(b)).ToNode(graph);
        var node = b is null
            ? graph.Apply(op, op is Op.Floor or Op.Ceiling ? Whole(a) : a)
            : (op is Op.Add or Op.Subtract ? Difference(op, a, b) : null) ?? graph.Apply(op, a, b);
        if (Atoms.AreLostIn(node))
            node.IsKnownContinuous = true;
        return node;
    }

    /// <summary>The sum of one or more terms.</summary>
    public Node Sum(IReadOnlyList<Node> terms)
    {
        var constants = 0;
        var sum = Rounded.Of(0);
        while (constants < terms.Count && terms[constants].IsConstant)
            sum = Rounded.Apply(Op.Add, sum, Rounded.Of(terms[constants++]));
        if (constants == terms.Count)
            return sum.ToNode(graph);
        if (terms.Count == 1 || terms.Any(term => AtomsOf(term) is null))
            return graph.Sum(terms);
        return Difference(Op.Add, graph.Sum([.. terms.SkipLast(1)]), terms[^1]) ?? graph.Sum(terms);
    }

    /// <summary>The whole number that x ties with, or else x.</summary>
    public Node Whole(Node x)
    {
        if (x.IsConstant)
            return Rounded.Of(x).WholeIfTied().ToNode(graph);
        return AtomsOf(x) is { MayMissWholeNumber: true } atoms ? graph.Call(WholeIfTied.Instance, x, graph.Constant(atoms.Slack)) : x;
    }

    /// <summary>A remainder, noted to carry the rounding of its dividend, which may be many times its own.</summary>
    public Node AsRemainder(Node remainder, Node divisor)
    {
        // The rounding of a dividend that is some 100,000 divisors.
        const double SlackPerDivisor = 1e-10;
        if (!remainder.IsConstant && divisor.IsConstant && AtomsOf(remainder) is { IsWhole: false } atoms)
            known[remainder] = atoms with { Slack = Math.Max(atoms.Slack, SlackPerDivisor * Math.Abs(divisor.Value)) };
        return remainder;
    }

    /// <summary>The part of the rounding of x's atoms that does not shrink with them; null if it has none.</summary>
    public double? SlackOf(Node x) => AtomsOf(x)?.Slack;

    /// <summary>The atom of a distribution that a constant ties with, or else the node as it is.</summary>
    public Node AtAtomOf(Distribution? distribution, Node x)
    {
        if (distribution is not { HasAtoms: true } || !x.IsConstant || !double.IsFinite(x.Value))
            return x;
        var reach = Rounded.Of(x).Error + (Atoms.RelativeError * Math.Abs(x.Value));
        var atom = distribution.NextValue(Math.BitDecrement(x.Value - reach));
        return Math.Abs(atom - x.Value) <= reach && distribution.Mass(x.Value) == 0 ? graph.Constant(atom) : x;
    }

    // a ± b where it could miss a tie; null where the plain operation will do.
    private Node? Difference(Op op, Node a, Node b)
    {
        if (a.Is(0) || b.Is(0) || IsContinuous(a) || IsContinuous(b) || AtomsOf(a) is not { } first || AtomsOf(b) is null)
            return null;
        var subtracted = op == Op.Add ? Apply(Op.Negate, b) : b;
        var second = AtomsOf(subtracted)!;
        return first.MayMissTieWith(second)
            ? graph.Call(TiedDifference.Instance, a, subtracted, graph.Constant(first.Slack + second.Slack))
            : null;
    }

    /// <summary>The values of a node that have a probability of their own; null if it has none.</summary>
    public Atoms? AtomsOf(Node root)
    {
        if (IsKnown(root))
            return Known(root);

        // A script mostly asks about what it has just made from known nodes, which needs no walk.
        if (Array.TrueForAll(root.Operands, IsKnown))
            Learn(root);
        else
            GraphWalk.InOrder([root], IsKnown).ForEach(Learn);
        return Known(root);
    }

    private void Learn(Node node)
    {
        if (IsKnown(node))
            return;
        if (!Atoms.AreLostIn(node) && Atoms.Of(node, Known) is { } atoms)
            known[node] = atoms;
        else
            node.IsKnownContinuous = true;
    }

    private bool IsContinuous(Node node) => node.IsKnownContinuous || (!node.IsConstant && AtomsOf(node) is null);

    private bool IsKnown(Node node) => node.IsConstant || node.IsKnownContinuous || known.ContainsKey(node);

    private Atoms? Known(Node node) => node.IsConstant ? Atoms.OfConstant(node) : node.IsKnownContinuous ? null : known[node];
}
