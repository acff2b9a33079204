namespace ReliabilityDsl.Graph;

/// <summary>Walks over graphs without recursion, since a sum of many terms is a chain as deep as it is long.</summary>
internal static class GraphWalk
{
    /// <summary>
    /// Room for a typical limit state. A sweep builds thousands, and growing their tables from nothing costs more than filling them.
    /// </summary>
    public const int SmallGraph = 37;

    /// <summary>Every node under the roots, once, each after its operands.</summary>
    /// <param name="roots">Where to start.</param>
    /// <param name="isLeaf">Nodes that are listed but not looked into.</param>
    public static List<Node> InOrder(IEnumerable<Node> roots, Func<Node, bool>? isLeaf = null)
    {
        var order = new List<Node>(SmallGraph);
        var seen = new HashSet<Node>(SmallGraph);
        var path = new Step[16];
        var depth = 0;
        foreach (var root in roots)
        {
            Enter(root);
            while (depth > 0)
            {
                ref var step = ref path[depth - 1];
                if (step.Next < step.Operands.Length)
                    Enter(step.Operands[step.Next++]);
                else
                    order.Add(path[--depth].Node);
            }
        }

        return order;

        void Enter(Node node)
        {
            if (!seen.Add(node))
                return;
            var operands = node.Operands;
            if (operands.Length == 0 || isLeaf?.Invoke(node) == true)
            {
                order.Add(node);
                return;
            }

            if (depth == path.Length)
                Array.Resize(ref path, 2 * depth);
            path[depth++] = new Step { Node = node, Operands = operands };
        }
    }

    /// <summary>The roots, rebuilt with every node that has a <paramref name="replacement"/> replaced by it, and folded again.</summary>
    public static Node[] Substitute(this GraphBuilder graph, IReadOnlyList<Node> roots, Func<Node, Node?> replacement)
    {
        var images = new Dictionary<Node, Node>(SmallGraph);
        foreach (var node in InOrder(roots, IsReplaced))
        {
            if (!images.ContainsKey(node) && !(node.Operands.Length == 0 && IsReplaced(node)))
                images[node] = graph.Rebuild(node, Array.ConvertAll(node.Operands, operand => images[operand]));
        }

        return [.. roots.Select(root => images[root])];

        bool IsReplaced(Node node) => replacement(node) is { } image && images.TryAdd(node, image);
    }

    public static Node Substitute(this GraphBuilder graph, Node root, Func<Node, Node?> replacement) =>
        graph.Substitute([root], replacement)[0];

    private struct Step
    {
        public Node Node;
        public Node[] Operands;
        public int Next;
    }
}
