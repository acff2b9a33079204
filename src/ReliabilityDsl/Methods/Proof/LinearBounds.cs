using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>The half-space Offset + Normal·u ≤ 0, which holds every point of a cell at which some inequality does.</summary>
/// <param name="Offset">Negative infinity where nothing could be proved.</param>
/// <param name="Normal">A unit vector, or zero.</param>
/// <param name="Slack">About how far the plane lies from the true surface on account of each coordinate's width.</param>
internal sealed record HalfSpace(double Offset, double[] Normal, double[] Slack)
{
    public double At(double[] u) => Offset + Vectors.Dot(Normal, u);

    /// <summary>Whether no point of the box is in it.</summary>
    public bool Misses(Cell box)
    {
        var least = Offset;
        for (var i = 0; i < Normal.Length; i++)
            least += Normal[i] * (Normal[i] > 0 ? box.Low[i] : box.High[i]);
        return least > 0;
    }
}

/// <summary>
/// Bounds a node by a plane over the coordinates, as reverse-mode differentiation finds its tangent plane: from the node back to the
/// inputs, each operation is replaced by its plane below or above, according to the sign of its weight so far. One thread uses it.
/// </summary>
internal sealed class LinearBounds(BoxEvaluator graph, int dimension)
{
    // The rounding of the planes' own arithmetic, as a share of the sum of the sizes of their terms.
    private const double Rounding = 1e-13;

    // A tangent has no gap at the reference point, yet it has one beside it. This share of the gap between both planes stands for that.
    private const double GapBeside = 0.1;

    // In standard deviations. More slack than this is as bad as any.
    private const double MostSlack = 10;

    private readonly Relaxation relaxation = new(graph);
    private readonly double[] weights = new double[graph.Nodes.Length];
    private readonly double[] slacks = new double[graph.Nodes.Length];

    /// <summary>For the cell and the reference point that the graph was last given.</summary>
    public HalfSpace Of(Inequality inequality)
    {
        var side = inequality.IsBelow ? 1 : -1;
        var normal = new double[dimension];
        var slack = new double[dimension];
        var offset = -side * inequality.Threshold;
        var size = Math.Abs(offset);
        Array.Clear(weights);
        Array.Clear(slacks);
        weights[inequality.Slot] = side;
        for (var slot = inequality.Slot; slot >= 0; slot--)
        {
            if (weights[slot] == 0 && slacks[slot] == 0)
                continue;
            if (graph.Nodes[slot] is { Op: Op.Input } input)
            {
                normal[input.Index] += weights[slot];
                slack[input.Index] += slacks[slot];
            }
            else
            {
                offset += Substitute(slot);
            }

            if (weights[slot] != 0)
                size += Math.Abs(weights[slot]) * Size(slot);
        }

        return Normalised(offset - (Rounding * size), normal, slack);
    }

    /// <summary>The coordinates' shares in the width of a node's enclosure.</summary>
    public double[] SharesIn(int node)
    {
        var shares = new double[dimension];
        Array.Clear(slacks);
        slacks[node] = 1;
        for (var slot = node; slot >= 0; slot--)
        {
            if (graph.Nodes[slot] is { Op: Op.Input } input)
                shares[input.Index] += slacks[slot];
            else
                PassOnSlack(slot, default);
        }

        return shares;
    }

    private static HalfSpace Normalised(double offset, double[] normal, double[] slack)
    {
        var length = Vectors.Norm(normal);
        var total = Vectors.Sum(slack);
        var isPlane = length > 0 && double.IsFinite(offset / length) && double.IsFinite(length);
        var scale = Math.Min(isPlane ? 1 / length : double.MaxValue, MostSlack / total);
        return isPlane
            ? new HalfSpace(offset / length, Vectors.Divided(normal, length), Vectors.Scaled(scale, slack))
            : new HalfSpace(double.NegativeInfinity, new double[normal.Length], Vectors.Scaled(scale, slack));
    }

    private double Size(int slot) => graph.Ranges[slot].IsBounded ? graph.Ranges[slot].Magnitude.High : 0;

    /// <summary>Moves a node's weight on to its operands, and returns the constant that is left.</summary>
    private double Substitute(int slot)
    {
        var node = graph.Nodes[slot];
        var operands = graph.Operands[slot];
        var values = graph.Ranges[slot];
        var weight = weights[slot];
        if (values.IsPoint && graph.IsUncut(slot))
            return weight == 0 ? 0 : weight * values.Low;
        if (node.Op == Op.Dot || weight == 0)
        {
            for (var i = 0; i < operands.Length && weight != 0; i++)
                weights[operands[i]] += weight * node.Weights[i];
            PassOnSlack(slot, default);
            return 0;
        }

        var (below, above) = relaxation.Of(slot);
        var plane = weight > 0 ? below : above;
        for (var i = 0; i < Math.Min(operands.Length, 3); i++)
            weights[operands[i]] += weight * plane[i];
        if (below != above)
            slacks[slot] += Math.Abs(weight) * Gap(slot, plane, below, above);
        PassOnSlack(slot, plane);
        return weight * plane.Constant;
    }

    private double Gap(int slot, OperandPlane used, OperandPlane below, OperandPlane above)
    {
        // Stands for an infinite gap, and can still be added and shared.
        const double Vast = 1e100;
        var operands = graph.Operands[slot];
        var a = operands.Length > 0 && used.First != 0 ? graph.Reference(operands[0]) : 0;
        var b = operands.Length > 1 && used.Second != 0 ? graph.Reference(operands[1]) : 0;
        var gap = Math.Abs(graph.Reference(slot) - used.At(a, b)) + (GapBeside * Math.Abs(above.At(a, b) - below.At(a, b)));
        return gap < Vast ? gap : Vast;
    }

    // Each operand takes its part in the width of the node, as far as the plane shows that, and else an equal part.
    private void PassOnSlack(int slot, OperandPlane plane)
    {
        var operands = graph.Operands[slot];
        if (slacks[slot] == 0)
            return;
        var total = 0.0;
        var moving = 0;
        for (var i = 0; i < operands.Length; i++)
        {
            total += Part(i);
            moving += graph.Ranges[operands[i]].IsPoint ? 0 : 1;
        }

        var isShown = total > 0 && double.IsFinite(total);
        for (var i = 0; i < operands.Length; i++)
        {
            if (!graph.Ranges[operands[i]].IsPoint)
                slacks[operands[i]] += slacks[slot] * (isShown ? Part(i) / total : 1.0 / moving);
        }

        double Part(int i)
        {
            var slope = graph.Nodes[slot].Op switch
            {
                Op.Dot => graph.Nodes[slot].Weights[i],
                Op.Add or Op.Subtract => 1,

                // The gap of a product is that of both widths multiplied, so halving either does as much.
                Op.Multiply or Op.Divide => 0,
                _ => plane[i],
            };
            return slope == 0 ? 0 : Math.Abs(slope) * graph.Ranges[operands[i]].Width;
        }
    }
}
