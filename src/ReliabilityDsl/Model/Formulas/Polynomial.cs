using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>Integrates a graph exactly where it is a polynomial in one of its leaves.</summary>
internal static class Polynomial
{
    // At higher degrees the terms cancel and digits are lost.
    private const int HighestDegree = 8;

    // Bounds the search for corners in a very large formula.
    private const int MostBranches = 200;

    /// <summary>
    /// ∫ f dx from one point to another; null unless f is a polynomial in x. It keeps its digits near <paramref name="from"/>.
    /// </summary>
    public static Node? Integral(GraphBuilder graph, Node f, Node x, Node from, Node to)
    {
        if (Expand(graph, f, x, from) is not { } coefficients)
            return null;
        var distance = graph.Subtract(to, from);
        var total = graph.Constant(0);
        for (var k = coefficients.Length - 1; k >= 0; k--)
            total = graph.Multiply(graph.Add(total, graph.Multiply(1.0 / (k + 1), coefficients[k])), distance);
        return total;
    }

    /// <summary>The places at which f changes branch, for the branches that are chosen by a straight line in x.</summary>
    public static IEnumerable<Node> Corners(GraphBuilder graph, Node f, Node x) =>
        GraphWalk.InOrder([f])
            .SelectMany(node => node.Op switch
            {
                Op.Select or Op.Abs or Op.Sign => [node[0]],
                Op.Min or Op.Max => [graph.Subtract(node[0], node[1])],
                Op.Any or Op.All => node.Operands,
                _ => [],
            })
            .Take(MostBranches)
            .Select(margin =>
                Expand(graph, margin, x, graph.Constant(0)) is [var offset, var slope] ? graph.Negate(graph.Divide(offset, slope)) : null)
            .OfType<Node>()
            .Distinct();

    // The coefficients of f in powers of x − origin.
    private static Node[]? Expand(GraphBuilder graph, Node f, Node x, Node origin)
    {
        var known = new Dictionary<Node, Node[]> { [x] = [origin, graph.Constant(1)] };
        foreach (var node in GraphWalk.InOrder([f]).Where(node => Array.Exists(node.Operands, known.ContainsKey)))
        {
            var operands = Array.ConvertAll(node.Operands, operand => known.GetValueOrDefault(operand) ?? [operand]);
            var expanded = node.Op switch
            {
                Op.Add => Combine([1, 1], operands),
                Op.Subtract => Combine([1, -1], operands),
                Op.Negate => Combine([-1], operands),
                Op.Dot => Combine(node.Weights, operands),
                Op.Multiply => Multiply(operands[0], operands[1]),
                Op.Divide when operands[1] is [var divisor] =>
                    Array.ConvertAll(operands[0], coefficient => graph.Divide(coefficient, divisor)),
                _ => null,
            };
            if (expanded is null || expanded.Length > HighestDegree + 1)
                return null;
            known[node] = expanded;
        }

        return known.GetValueOrDefault(f) ?? [f];

        Node[] Combine(double[] weights, Node[][] terms) =>
            [.. Enumerable.Range(0, terms.Max(term => term.Length))
                .Select(k => graph.Dot(weights, [.. terms.Select(term => Coefficient(term, k))]))];

        Node[] Multiply(Node[] a, Node[] b) =>
        [
            .. Enumerable.Range(0, a.Length + b.Length - 1).Select(k => graph.Sum(
                [.. Enumerable.Range(0, a.Length).Where(i => k - i >= 0 && k - i < b.Length).Select(i => graph.Multiply(a[i], b[k - i]))])),
        ];

        Node Coefficient(Node[] polynomial, int k) => k < polynomial.Length ? polynomial[k] : graph.Constant(0);
    }
}
