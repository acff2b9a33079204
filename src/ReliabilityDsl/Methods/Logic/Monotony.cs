using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>Whether a graph rises or falls with one of its nodes, by the signs of the chain rule.</summary>
internal static class Monotony
{
    /// <summary>
    /// 1 if the last node of <paramref name="path"/> never falls as <paramref name="source"/> rises, −1 if it never rises, else 0.
    /// </summary>
    /// <param name="path">The nodes that depend on the source, each after its operands.</param>
    /// <param name="source">The node that moves.</param>
    /// <param name="reach">The values that it moves over, which may be more than it ever takes.</param>
    /// <param name="enclosureOf">The enclosures of the other nodes.</param>
    public static int Of(IReadOnlyList<Node> path, Node source, Enclosure reach, Func<Node, Enclosure> enclosureOf)
    {
        var moving = new Dictionary<Node, Enclosure> { [source] = reach };
        var trends = new Dictionary<Node, int> { [source] = 1 };
        foreach (var node in path)
        {
            var operands =
                Array.ConvertAll(node.Operands, operand => moving.TryGetValue(operand, out var known) ? known : enclosureOf(operand));
            moving[node] = IntervalEvaluation.Of(node, operands);
            for (var operand = 0; operand < operands.Length; operand++)
            {
                if (!trends.TryGetValue(node[operand], out var inner))
                    continue;
                var trend = inner * Shapes.Trend(node, operand, operands);
                if (trend == 0 || trends.GetValueOrDefault(node, trend) != trend)
                    return 0;
                trends[node] = trend;
            }
        }

        return trends[path[^1]];
    }
}
