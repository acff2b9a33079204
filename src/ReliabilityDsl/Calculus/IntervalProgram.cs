using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>Encloses a function of input 0 on many intervals, while the other inputs keep within their enclosures.</summary>
internal sealed class IntervalProgram
{
    private readonly List<Node> nodes;
    private readonly int[][] operands;
    private readonly int widest;

    public IntervalProgram(Node root)
    {
        nodes = GraphWalk.InOrder([root]);
        var slots = nodes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        operands = [.. nodes.Select(node => Array.ConvertAll(node.Operands, operand => slots[operand]))];
        widest = operands.Max(list => list.Length);
    }

    /// <summary>The function of x alone, for one thread. Inputs 1, 2, … are the <paramref name="others"/>.</summary>
    public Func<Enclosure, Enclosure> Given(Enclosure[] others)
    {
        var ranges = new Enclosure[nodes.Count];
        var gathered = new Enclosure[widest];
        return x =>
        {
            for (var slot = 0; slot < ranges.Length; slot++)
            {
                var node = nodes[slot];
                for (var i = 0; i < operands[slot].Length; i++)
                    gathered[i] = ranges[operands[slot][i]];
                if (node.Op == Op.Input)
                    ranges[slot] = node.Index == 0 ? x : others[node.Index - 1];
                else if (node.Joint is not null || node.Picked is not null)
                    ranges[slot] = Enclosure.Unknown;
                else
                    ranges[slot] = IntervalEvaluation.Of(node, gathered.AsSpan(0, operands[slot].Length));
            }

            return ranges[^1];
        };
    }
}
