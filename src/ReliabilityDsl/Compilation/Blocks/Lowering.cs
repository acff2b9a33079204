using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Finds the sums that are done together as a matrix, and rewrites other operations into cheaper ones.</summary>
internal static class Lowering
{
    // Fewer sums than this are not worth taking together as a matrix.
    private const int FewestRows = 4;

    /// <summary>For each sum of inputs whose terms begin a longer one's, all such sums, shortest first.</summary>
    public static Dictionary<Node, Node[]> Matrices(List<Node> nodes)
    {
        var matrices = new Dictionary<Node, Node[]>();
        var sums = nodes.FindAll(node => node.Op == Op.Dot && node.Operands.Length <= Limits.CorrelatedGroup && IsOverInputs(node));
        if (sums.Count < FewestRows)
            return matrices;
        foreach (var family in sums.OrderBy(sum => sum.Operands.Length).GroupBy(sum => sum[0]))
        {
            var longest = family.Last().Operands;
            Node[] rows = [.. family.Where(sum => longest.AsSpan().StartsWith(sum.Operands))];
            if (rows.Length < FewestRows || SharePartialSums(rows))
                continue;
            foreach (var row in rows)
                matrices[row] = rows;
        }

        return matrices;
    }

    /// <summary>The outputs rewritten; null if nothing changes.</summary>
    public static Node[]? Rewritten(IReadOnlyList<Node> outputs, List<Node> nodes, Dictionary<Node, Node[]> matrices)
    {
        var images = new Dictionary<Node, Node>();
        var graph = new GraphBuilder();
        Converter<Node, Node> image = node => images.GetValueOrDefault(node, node);
        Predicate<Node> isRewritten = images.ContainsKey;
        foreach (var node in nodes)
        {
            if (node.Op == Op.Dot && !matrices.ContainsKey(node))
                images[node] = IsOverInputs(node) ? SharedChain(graph, node) : Chain(node.Weights, Array.ConvertAll(node.Operands, image));
            else if (node.Op == Op.Divide && node[1].IsConstant && double.IsPow2(node[1].Value) && double.IsNormal(node[1].Value))
                images[node] = Apply(Op.Multiply, image(node[0]), Constant(1 / node[1].Value));
            else if (node.Op == Op.Call && node.Function is IHasApproximation function)
                images[node] = WithFallback(graph, node.Function, function, Array.ConvertAll(node.Operands, image));
            else if (images.Count > 0 && Array.Exists(node.Operands, isRewritten))
                images[node] = new Node(
                    node.Op, Array.ConvertAll(node.Operands, image), 0, node.Op == Op.Call ? node.Function : null, node.Span);
        }

        return images.Count == 0 ? null : Array.ConvertAll([.. outputs], image);
    }

    private static bool IsOverInputs(Node sum) => Array.TrueForAll(sum.Operands, operand => operand.Op == Op.Input);

    // Where every pair has the same correlation, each row of the Cholesky factor begins like the last: n operations in place of n²/2.
    private static bool SharePartialSums(Node[] rows) =>
        Array.TrueForAll(rows, row => rows[^1].Weights.AsSpan().StartsWith(row.Weights.AsSpan()[..^1]));

    private static Node SharedChain(GraphBuilder graph, Node sum)
    {
        var total = graph.Constant(0);
        for (var i = 0; i < sum.Operands.Length; i++)
            total = graph.Add(total, graph.Multiply(sum.Weights[i], sum[i]));
        return total;
    }

    // Adding one term at a time fuses with what makes the terms, and needs none of them held.
    private static Node Chain(double[] weights, Node[] terms)
    {
        var sum = Constant(0);
        for (var i = 0; i < terms.Length; i++)
            sum = Apply(Op.Add, sum, weights[i] == 1 ? terms[i] : Apply(Op.Multiply, Constant(weights[i]), terms[i]));
        return sum;
    }

    private static Node Apply(Op op, Node a, Node b) => new(op, [a, b], 0, null, default);

    private static Node Constant(double value) => new(Op.Constant, [], value, null, default);

    private static Node WithFallback(GraphBuilder graph, GraphFunction exact, IHasApproximation approximate, Node[] operands) =>
        graph.Call(new ApproximationWithFallback(exact), [approximate.Approximation(graph, operands), .. operands]);
}
