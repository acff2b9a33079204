using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>
/// A system as the script wrote it: its members, and the "and" and "or" over them, with every "not" moved down to a member.
/// </summary>
internal sealed class SystemStructure
{
    public SystemStructure(Node root)
    {
        var graph = new GraphBuilder();
        var members = new List<Mode>();
        var images = new Dictionary<Literal, Node>();
        var pending = new Stack<Literal>([Literal.Of(root, false)]);
        while (pending.TryPeek(out var top))
        {
            var (node, isNegated) = top;
            var operands = node.Op is Op.Any or Op.All ? Array.ConvertAll(node.Operands, operand => Literal.Of(operand, isNegated)) : [];
            if (Array.FindIndex(operands, operand => !images.ContainsKey(operand)) is var next and >= 0)
            {
                pending.Push(operands[next]);
                continue;
            }

            pending.Pop();
            images[top] = operands.Length > 0
                ? graph.Apply(isNegated ? node.Op.Dual() : node.Op, images[operands[0]], images[operands[1]])
                : graph.Input(members.Count);
            graph.Span = node.Span;
            if (operands.Length == 0)
                members.Add(new Mode(isNegated ? graph.Not(node) : node, mayTurn: true));
        }

        Members = members;
        Gates = images[Literal.Of(root, false)];
    }

    /// <summary>In the order of the script.</summary>
    public IReadOnlyList<Mode> Members { get; }

    /// <summary>The system, with input i standing for member i.</summary>
    public Node Gates { get; }

    public bool IsSeries => GraphWalk.InOrder([Gates]).TrueForAll(node => node.Op != Op.All);

    /// <summary>Whether a margin is an "and" or an "or" of others, or the negation of one.</summary>
    public static bool IsSystem(Node root) => Literal.Of(root, false).Node.Op is Op.Any or Op.All;

    private readonly record struct Literal(Node Node, bool IsNegated)
    {
        public static Literal Of(Node node, bool isNegated) =>
            node.Op == Op.Subtract && node[1].Is(GraphBuilder.Tie) && node[0].Op == Op.Negate && node[0][0].Op is Op.Any or Op.All
                ? new(node[0][0], !isNegated)
                : new(node, isNegated);
    }
}
