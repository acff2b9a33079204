namespace ReliabilityDsl.Graph;

/// <summary>Walks over graphs without recursion, since a sum of many terms is a chain as deep as it is long.</summary>
internal static class GraphWalk
{
    /// <summary>Every node under the roots, once, each after its operands.</summary>
    /// <param name="roots">Where to start.</param>
    /// <param name="isLeaf">Nodes that are listed but not looked into.</param>
    public static List<Node> InOrder(IEnumerable<Node> roots, Func<Node, bool>? isLeaf = null)
    {
        var order = new List<Node>();
        var seen = new HashSet<Node>();
        var path = new Stack<Step>();
        foreach (var root in roots)
        {
            Enter(root);
            while (path.TryPeek(out var step))
            {
                if (step.Next < step.Node.Operands.Length)
                    Enter(step.Node[step.Next++]);
                else
                    order.Add(path.Pop().Node);
            }
        }

        return order;

        void Enter(Node node)
        {
            if (!seen.Add(node))
                return;
            if (node.Operands.Length == 0 || isLeaf?.Invoke(node) == true)
                order.Add(node);
            else
                path.Push(new Step(node));
        }
    }

    /// <summary>The roots, rebuilt with every node that has a <paramref name="replacement"/> replaced by it, and folded again.</summary>
    public static Node[] Substitute(this GraphBuilder graph, IReadOnlyList<Node> roots, Func<Node, Node?> replacement)
    {
        var images = new Dictionary<Node, Node>();
        foreach (var node in InOrder(roots, IsReplaced))
        {
            if (!images.ContainsKey(node) && !(node.Operands.Length == 0 && IsReplaced(node)))
                images[node] = graph.Rebuild(node, Array.ConvertAll(node.Operands, operand => images[operand]));
        }

        return [.. roots.Select(root => images[root])];

        bool IsReplaced(Node node) => replacement(node) is { } image && images.TryAdd(node, image);
    }

    public static Node Substitute(this GraphBuilder graph, Node root, Func<Node, Node?> replacement) => graph.Substitute([root], replacement)[0];

    private sealed class Step(Node node)
    {
        public Node Node { get; } = node;

        public int Next { get; set; }
    }
}
