using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Which points of a plane through standard normal space <c>solve</c> left undecided.</summary>
internal sealed class UndecidedSlice
{
    private readonly List<ProvedPart> parts;
    private readonly Dictionary<Node, int> outputs;
    private readonly ScalarProgram cutNodes;
    private readonly double reach;

    /// <param name="proved">The whole of space.</param>
    /// <param name="anchor">A point of the plane.</param>
    /// <param name="free">The two coordinates that vary in it.</param>
    public UndecidedSlice(ProvedParts proved, double[] anchor, int[] free)
    {
        int[] held = [.. Enumerable.Range(0, anchor.Length).Except(free)];
        reach = proved.Reach;
        parts = [.. proved.Undecided.Where(part => Array.TrueForAll(held, i => Spans(part, i, anchor[i])))];
        Node[] nodes = [.. parts.SelectMany(part => part.Cuts).Select(cut => cut.Node).Distinct()];
        outputs = nodes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        cutNodes = new ScalarProgram(nodes, anchor.Length);
    }

    public bool Contains(double[] u)
    {
        if (Array.Exists(u, x => Math.Abs(x) > reach))
            return true;
        double[]? values = null;
        foreach (var part in parts)
        {
            if (!IsInBox(part, u) || Vectors.Dot(part.Normal, u) < part.Offset)
                continue;
            values ??= cutNodes.EvaluateAll(u);
            if (part.Cuts.All(cut => values[outputs[cut.Node]] < cut.Threshold == cut.IsBelow))
                return true;
        }

        return false;
    }

    private static bool Spans(ProvedPart part, int coordinate, double x) => x >= part.Low[coordinate] && x < part.High[coordinate];

    private static bool IsInBox(ProvedPart part, double[] u)
    {
        for (var i = 0; i < u.Length; i++)
        {
            if (!Spans(part, i, u[i]))
                return false;
        }

        return true;
    }
}
