using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>
/// Failure as "and" and "or" of inequalities on nodes that are as near to linear as can be. Each threshold is carried down through
/// what is monotone in one operand, and through |x| and x², so that 25 − s² &lt; 0 becomes s &lt; −5 or s &gt; 5. One thread uses it.
/// </summary>
internal sealed class FailureCondition
{
    // Carrying a threshold costs 64 evaluations of one operation. Past this many parts, an inequality stays as it is.
    private const int MostCarried = 2_000;

    private readonly BoxEvaluator graph;
    private readonly List<Part> parts = [];
    private readonly bool?[] truths;

    /// <param name="graph">It has last enclosed the whole of space.</param>
    /// <param name="margin">The slot of the node that is below zero on failure.</param>
    public FailureCondition(BoxEvaluator graph, int margin)
    {
        this.graph = graph;
        var positions = new Dictionary<Inequality, int>();
        var expansions = new Dictionary<Inequality, Expansion?>();
        var pending = new Stack<Inequality>([new Inequality(margin, 0, IsBelow: true)]);
        while (pending.TryPeek(out var next))
        {
            if (positions.ContainsKey(next))
            {
                pending.Pop();
            }
            else if (expansions.TryGetValue(next, out var known))
            {
                positions[next] = parts.Count;
                parts.Add(known is { } gate ? new(next, gate.NeedsBoth, positions[gate.First], positions[gate.Second]) : new(next));
            }
            else if ((expansions[next] = Expand(next, mayCarry: expansions.Count < MostCarried)) is { } expansion)
            {
                pending.Push(expansion.Second);
                pending.Push(expansion.First);
            }
        }

        truths = new bool?[parts.Count];
    }

    /// <summary>Whether it holds throughout the cell that the graph last enclosed, or nowhere in it; null if that is open.</summary>
    public bool? Decide()
    {
        for (var i = 0; i < parts.Count; i++)
        {
            var part = parts[i];
            truths[i] = part.IsLeaf ? part.Inequality.HoldsOn(graph.Ranges[part.Inequality.Slot])
                : part.NeedsBoth ? truths[part.First] & truths[part.Second]
                : truths[part.First] | truths[part.Second];
        }

        return truths[^1];
    }

    /// <summary>After <see cref="Decide"/> has left it open: what every failure in the cell satisfies, and where it has a choice.</summary>
    /// <returns>The inequalities that must all hold, and one that is among alternatives, if there are such.</returns>
    public (List<Inequality> Necessary, Inequality? Alternative) Requirements()
    {
        var necessary = new List<Inequality>();
        Inequality? alternative = null;
        var seen = new bool[parts.Count];
        var pending = new Stack<int>();
        pending.Push(parts.Count - 1);
        while (pending.TryPop(out var i))
        {
            if (truths[i] is not null || seen[i])
                continue;
            seen[i] = true;
            var part = parts[i];
            if (part.IsLeaf)
            {
                necessary.Add(part.Inequality);
            }
            else if (!part.NeedsBoth && part.First != part.Second && truths[part.First] is null && truths[part.Second] is null)
            {
                alternative ??= FirstOpen(i);
            }
            else
            {
                pending.Push(part.Second);
                pending.Push(part.First);
            }
        }

        return (necessary, alternative);
    }

    private Inequality FirstOpen(int i)
    {
        while (!parts[i].IsLeaf)
            i = truths[parts[i].First] is null ? parts[i].First : parts[i].Second;
        return parts[i].Inequality;
    }

    private Expansion? Expand(Inequality inequality, bool mayCarry)
    {
        var node = graph.Nodes[inequality.Slot];
        var operands = graph.Operands[inequality.Slot];
        if (node.Op.IsGate())
        {
            // An undefined operand settles "or" and "and" by their sign alone, so only that can be asked of one.
            var isPlain = inequality is { IsBelow: true, Threshold: 0 }
                || !Array.Exists(operands, slot => graph.Ranges[slot].MayBeUndefined);
            var needsBoth = node.Op.IsUnion() != inequality.IsBelow;
            return isPlain ? new(inequality with { Slot = operands[0] }, inequality with { Slot = operands[1] }, needsBoth) : null;
        }

        if (!mayCarry || node.Op is Op.Constant or Op.Input or Op.Dot or Op.Call or Op.Select
            || graph.Ranges[inequality.Slot].MayBeUndefined)
            return null;
        if (node.Op == Op.Abs || (node.Op == Op.Multiply && operands[0] == operands[1]))
            return OfEven(inequality, x => Operations.Apply(node.Op, x, x), operands[0]);
        var moving = node[0].IsConstant ? operands.Length - 1 : 0;
        if (operands.Length == 2 && !node[1 - moving].IsConstant)
            return null;
        var trend = Shapes.Trend(node, moving, graph.OperandRanges(inequality.Slot));
        if (trend == 0)
            return null;
        var carried = Carried(inequality, ValueAt, trend, operands[moving], graph.Ranges[operands[moving]]);
        return carried is { } only ? new(only, only, NeedsBoth: true) : null;

        double ValueAt(double x) => Operations.Apply(node.Op, moving == 0 ? x : node[0].Value, moving == 0 ? node.Operands[^1].Value : x);
    }

    // f(x) < t means |x| < r, which is x < r and x > −r.
    private static Expansion? OfEven(Inequality inequality, Func<double, double> f, int operand)
    {
        if (Carried(inequality, f, trend: 1, operand, new Enclosure(0, double.MaxValue)) is not { } right)
            return null;
        var left = new Inequality(operand, Math.BitIncrement(-right.Threshold), !right.IsBelow);
        return new(right, left, NeedsBoth: right.IsBelow);
    }

    /// <summary>The same inequality on the operand of a monotone f, to the last digit; null if it does not turn within the range.</summary>
    private static Inequality? Carried(Inequality inequality, Func<double, double> f, int trend, int operand, Enclosure range)
    {
        var finite = range.Within(double.MinValue, double.MaxValue);
        if (finite.IsEmpty || HasPassed(finite.Low) || !HasPassed(finite.High))
            return null;
        var turn = Roots.Threshold(HasPassed, finite.Low, finite.High).After;
        return new Inequality(operand, turn, inequality.IsBelow == trend > 0);

        bool HasPassed(double x) => f(x) < inequality.Threshold == trend < 0;
    }

    /// <summary>An inequality as two others, of which it needs both or either. They are the same where it is just one other.</summary>
    private sealed record Expansion(Inequality First, Inequality Second, bool NeedsBoth);

    /// <summary>An inequality that stays as it is, or a gate over two earlier parts.</summary>
    private sealed record Part(Inequality Inequality, bool NeedsBoth = false, int First = -1, int Second = -1)
    {
        public bool IsLeaf => First < 0;
    }
}
