using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Arranges a graph's weighted sums: the rows of a Cholesky factor are done together, and other long sums a few terms at a time.</summary>
internal static class SumLayout
{
    private const int LongestSum = 8;
    private const int FewestRows = 4;

    /// <summary>For each sum of inputs whose terms begin a longer one's, all such sums, shortest first.</summary>
    public static Dictionary<Node, Node[]> Matrices(List<Node> nodes)
    {
        var matrices = new Dictionary<Node, Node[]>();
        var sums = nodes.FindAll(node => node.Op == Op.Dot && node.Operands.Length <= Limits.CorrelatedGroup
            && Array.TrueForAll(node.Operands, operand => operand.Op == Op.Input));
        if (sums.Count < FewestRows)
            return matrices;
        foreach (var family in sums.OrderBy(sum => sum.Operands.Length).GroupBy(sum => sum[0]))
        {
            var longest = family.Last().Operands;
            Node[] rows = [.. family.Where(sum => longest.AsSpan().StartsWith(sum.Operands))];
            if (rows.Length < FewestRows)
                continue;
            foreach (var row in rows)
                matrices[row] = rows;
        }

        return matrices;
    }

    /// <summary>The outputs with each long sum as a chain of short ones, so that its terms need not all be held; null if there is none.</summary>
    public static Node[]? Shortened(IReadOnlyList<Node> outputs, List<Node> nodes, Dictionary<Node, Node[]> matrices)
    {
        var images = new Dictionary<Node, Node>();
        foreach (var node in nodes)
        {
            var isLong = node.Op == Op.Dot && node.Operands.Length > LongestSum && !matrices.ContainsKey(node);
            if (!isLong && (images.Count == 0 || !Array.Exists(node.Operands, images.ContainsKey)))
                continue;
            var operands = Array.ConvertAll(node.Operands, Image);
            images[node] = node.Op == Op.Dot ? Chain(node.Weights, operands)
                : new Node(node.Op, operands, 0, node.Op == Op.Call ? node.Function : null, node.Span);
        }

        return images.Count == 0 ? null : [.. outputs.Select(Image)];

        Node Image(Node node) => images.GetValueOrDefault(node, node);
    }

    private static Node Chain(double[] weights, Node[] terms)
    {
        Node? sum = null;
        for (var start = 0; start < terms.Length; start += LongestSum)
        {
            var part = start..Math.Min(start + LongestSum, terms.Length);
            double[] partWeights = sum is null ? weights[part] : [1, .. weights[part]];
            sum = new Node(Op.Dot, sum is null ? terms[part] : [sum, .. terms[part]], 0, partWeights, default);
        }

        return sum!;
    }
}
