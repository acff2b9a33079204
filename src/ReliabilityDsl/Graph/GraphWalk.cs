namespace ReliabilityDsl.Graph;

/// <summary>Walks over graphs without recursion, since a sum of many terms is a chain as deep as it is long.</summary>
internal static class GraphWalk
{
    /// <summary>
    /// Room for a typical limit state. A sweep builds thousands, and growing their tables from nothing costs more than filling them.
    /// </summary>
    public const int SmallGraph = 32;

    /// <summary>Every node under the roots, once, each after its operands.</summary>
    /// <param name="roots">Where to start.</param>
    /// <param name="isLeaf">Nodes that are listed but not looked into.</param>
    public static List<Node> InOrder(IEnumerable<Node> roots, Func<Node, bool>? isLeaf = null)
    {
        var order = new List<Node>(SmallGraph);
        var seen = new NodeMap<bool>();
        var path = new Step[16];
        var depth = 0;
        foreach (var root in roots)
        {
            if (seen.TryAdd(root, true))
                Enter(root);
            while (depth > 0)
            {
                ref var step = ref path[depth - 1];
                var node = step.Node;
                var arity = node.Arity;
                var next = step.Next;
                while (next < arity && !seen.TryAdd(node[next], true))
                    next++;
                step.Next = next + 1;
                if (next < arity)
                    Enter(node[next]);
                else
                    order.Add(path[--depth].Node);
            }
        }

        return order;

        void Enter(Node node)
        {
            if (node.Arity == 0 || isLeaf?.Invoke(node) == true)
            {
                order.Add(node);
                return;
            }

            if (depth == path.Length)
            {
                var longer = new Step[2 * depth];
                Array.Copy(path, longer, depth);
                path = longer;
            }

            path[depth].Node = node;
            path[depth++].Next = 0;
        }
    }

    /// <summary>The roots, rebuilt with every node that has a <paramref name="replacement"/> replaced by it, and folded again.</summary>
    public static Node[] Substitute(this GraphBuilder graph, IReadOnlyList<Node> roots, Func<Node, Node?> replacement)
    {
        var images = new NodeMap<Node>();
        foreach (var node in InOrder(roots, IsReplaced))
        {
            if (!images.ContainsKey(node) && !(node.Arity == 0 && IsReplaced(node)))
                images[node] = graph.Rebuild(node, ImagesOf(node.Operands, images));
        }

        return [.. roots.Select(root => images[root])];

        bool IsReplaced(Node node) => replacement(node) is { } image && images.TryAdd(node, image);
    }

    public static Node Substitute(this GraphBuilder graph, Node root, Func<Node, Node?> replacement) =>
        graph.Substitute([root], replacement)[0];

    // The operands themselves where none has changed, so that a long sum is not copied.
    private static Node[] ImagesOf(Node[] operands, NodeMap<Node> images)
    {
        var changed = operands;
        for (var i = 0; i < operands.Length; i++)
        {
            var image = images[operands[i]];
            if (image == operands[i])
                continue;
            if (changed == operands)
                changed = [.. operands];
            changed[i] = image;
        }

        return changed;
    }

    private struct Step
    {
        public Node Node;
        public int Next;
    }
}
