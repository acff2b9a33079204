using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>One thread's g(t, loads), given the fixed variables: its value, its enclosure, and whether it is monotone.</summary>
internal sealed class LifeMargin
{
    // The work of one operation on intervals.
    private const double WorkOfInterval = 25;

    // A trend is the set of ways in which a node may move as one input rises.
    private const int Rises = 1;
    private const int Falls = 2;

    private readonly LifeModel model;
    private readonly Node[] nodes;
    private readonly int[][] operands;
    private readonly Enclosure[] enclosures;
    private readonly Enclosure[] gathered;
    private readonly int[] trends;

    public LifeMargin(LifeModel model)
    {
        this.model = model;
        nodes = [.. model.Body];
        var slots = nodes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        operands = Array.ConvertAll(nodes, node => Array.ConvertAll(node.Operands, operand => slots[operand]));
        enclosures = new Enclosure[nodes.Length];
        gathered = new Enclosure[operands.Max(list => list.Length)];
        trends = new int[nodes.Length];
        Inputs = new double[model.InputCount];
        Ranges = new Enclosure[1 + model.Loads.Count];
    }

    /// <summary>The time, the value of each load, and the fixed parts.</summary>
    public double[] Inputs { get; }

    /// <summary>Those of the time and of each load.</summary>
    public Enclosure[] Ranges { get; }

    /// <summary>All that has been spent so far.</summary>
    public double Work { get; set; }

    public double Value()
    {
        Work += model.WorkOfValue;
        return model.Program.Evaluate(Inputs);
    }

    /// <summary>Holds g while the time and the loads keep within their <see cref="Ranges"/>.</summary>
    public Enclosure Enclose()
    {
        Work += WorkOfInterval * nodes.Length;
        for (var slot = 0; slot < nodes.Length; slot++)
        {
            var node = nodes[slot];
            if (node.Op == Op.Input)
                enclosures[slot] = node.Index < Ranges.Length ? Ranges[node.Index] : Enclosure.Point(Inputs[node.Index]);
            else if (node.Joint is not null || node.Picked is not null)
                enclosures[slot] = Enclosure.Unknown;
            else
                enclosures[slot] = IntervalEvaluation.Of(node, Gather(slot));
        }

        return enclosures[^1];
    }

    /// <summary>Over the ranges that were last enclosed: −1 if g never rises with an input, 1 if it never falls, else 0.</summary>
    public int Trend(int input)
    {
        for (var slot = 0; slot < nodes.Length; slot++)
        {
            var node = nodes[slot];
            trends[slot] = node.Op == Op.Input && node.Index == input ? Rises : 0;
            for (var i = 0; i < operands[slot].Length; i++)
            {
                var inner = trends[operands[slot][i]];
                if (inner == 0)
                    continue;
                var outer = inner == (Rises | Falls) ? 0 : TrendOf(node, i, Gather(slot));
                trends[slot] |= outer == 0 ? Rises | Falls : outer > 0 ? inner : inner ^ (Rises | Falls);
            }
        }

        return trends[^1] switch { Rises => 1, Falls or 0 => -1, _ => 0 };
    }

    private static int TrendOf(Node node, int operand, ReadOnlySpan<Enclosure> ranges) => node.Op switch
    {
        Op.Min or Op.Max or Op.Any or Op.All => 1,
        Op.Select => operand == 0 ? 0 : 1,
        Op.Abs => ranges[0].WeakSign,
        Op.Power when operand == 1 && ranges[0].Low > 0 => ranges[0].Low >= 1 ? 1 : ranges[0].High <= 1 ? -1 : 0,
        _ => Shapes.Trend(node, operand, ranges),
    };

    private Span<Enclosure> Gather(int slot)
    {
        var own = operands[slot];
        for (var i = 0; i < own.Length; i++)
            gathered[i] = enclosures[own[i]];
        return gathered.AsSpan(0, own.Length);
    }
}
