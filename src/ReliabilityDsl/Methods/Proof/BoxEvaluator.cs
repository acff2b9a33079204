using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>A function of one number with an interval of that number, as the key to what has been worked out for them.</summary>
internal sealed record CallOnRange(GraphFunction Function, double Low, double High)
{
    public bool Equals(CallOnRange? other) =>
        other is not null && Low == other.Low && High == other.High && Function.Equals(other.Function);

    public override int GetHashCode() => (((Function.GetHashCode() * 31) + Low.GetHashCode()) * 31) + High.GetHashCode();
}

/// <summary>
/// Encloses every node of some graphs over a cell. It also keeps their values at one <i>reference point</i> of the cell, at which linear
/// bounds are made tight. Nodes are known by their <i>slot</i>, each after its operands. One thread uses it.
/// </summary>
internal sealed class BoxEvaluator
{
    // A quantile can cost microseconds, and cells share most of their sides. This many are remembered, a few megabytes.
    private const int MostRemembered = 50_000;
    private const int CallsOfOperand = 4;

    private readonly Dictionary<Node, int> slots;
    private readonly Dictionary<CallOnRange, Enclosure> remembered = [];
    private readonly Enclosure[] operandRanges;
    private readonly double[] operandValues;
    private readonly bool[] isCut;

    // For the slot of each joint call, the enclosures and the reference values of its results.
    private readonly JointResults[] results;

    public BoxEvaluator(IEnumerable<Node> roots)
    {
        Nodes = [.. GraphWalk.InOrder(roots)];
        slots = new(Nodes.Length);
        Operands = new int[Nodes.Length][];
        Ranges = new Enclosure[Nodes.Length];
        Values = new double[Nodes.Length];
        isCut = new bool[Nodes.Length];
        results = new JointResults[Nodes.Length];
        var widest = 0;
        for (var slot = 0; slot < Nodes.Length; slot++)
        {
            var node = Nodes[slot];
            slots[node] = slot;
            Operands[slot] = Array.ConvertAll(node.Operands, SlotOf);
            if (node.Joint is { ResultCount: var count })
                results[slot] = new JointResults(new Enclosure[count], new double[count]);
            widest = Math.Max(widest, node.Operands.Length);
            Size += Math.Max(1, node.Operands.Length - 1);
        }

        operandRanges = new Enclosure[widest];
        operandValues = new double[widest];
    }

    public Node[] Nodes { get; }

    /// <summary>The slots of each node's operands.</summary>
    public int[][] Operands { get; }

    /// <summary>Each node's enclosure over the cell last given to <see cref="Enclose(Cell)"/>.</summary>
    public Enclosure[] Ranges { get; }

    /// <summary>Each node's value at the point last given to <see cref="EvaluateAt"/>.</summary>
    public double[] Values { get; }

    /// <summary>The number of operations, a long sum counting as its terms.</summary>
    public int Size { get; }

    /// <summary>How many functions have been evaluated or enclosed, which cost far more than other operations.</summary>
    public long Calls { get; set; }

    public int SlotOf(Node node) => slots[node];

    /// <summary>Whether a node's enclosure follows from its operands' alone.</summary>
    public bool IsUncut(int slot) => !isCut[slot];

    /// <summary>Encloses every node. Returns the cuts that the box does not imply, or null if they leave nothing of it.</summary>
    public List<Inequality>? Enclose(Cell cell)
    {
        var open = new List<Inequality>();
        Array.Clear(isCut);
        foreach (var cut in cell.Cuts)
            isCut[cut.Slot] = true;
        for (var slot = 0; slot < Nodes.Length; slot++)
        {
            var node = Nodes[slot];
            Ranges[slot] = node switch
            {
                { Op: Op.Input } => new Enclosure(cell.Low[node.Index], cell.High[node.Index]) { AvoidsZero = true },
                { Joint: { } function } => EncloseResults(function, slot),
                { Picked: { } index } => results[Operands[slot][0]].Ranges[index],
                _ => Enclose(node, OperandRanges(slot)),
            };
            if (isCut[slot] && !Restrict(slot, cell.Cuts, open))
                return null;
        }

        return open;
    }

    /// <summary>Evaluates every node at a point. A function that has no enclosure is not called, and counts as 0.</summary>
    public void EvaluateAt(double[] u)
    {
        for (var slot = 0; slot < Nodes.Length; slot++)
        {
            var node = Nodes[slot];
            var values = OperandValues(slot);
            Values[slot] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Input => u[node.Index],
                Op.Dot => Vectors.Dot(node.Weights, values),
                Op.Select => Operations.Select(values[0], values[1], values[2]),
                Op.Call when node.Joint is { } function => EvaluateResults(function, slot, values),
                Op.Call when node.Picked is { } index => results[Operands[slot][0]].Values[index],
                Op.Call => Ranges[slot].IsBounded ? Call(node.Function, values) : 0,
                _ => Operations.Apply(node.Op, values[0], values[^1]),
            };
        }
    }

    /// <summary>The reference value of a node, moved into its enclosure where a cut excludes the reference point.</summary>
    public double Reference(int slot) =>
        Math.Min(double.MaxNumber(Values[slot], Ranges[slot].Low), Ranges[slot].High);

    /// <summary>The enclosures of a node's operands, in a buffer that the next call reuses.</summary>
    public Span<Enclosure> OperandRanges(int slot)
    {
        var operands = Operands[slot];
        for (var i = 0; i < operands.Length; i++)
            operandRanges[i] = Ranges[operands[i]];
        return operandRanges.AsSpan(0, operands.Length);
    }

    /// <summary>A node's enclosure for any enclosures of its operands.</summary>
    public Enclosure Enclose(Node node, ReadOnlySpan<Enclosure> operands)
    {
        if (node.Op != Op.Call || operands is not [{ MayBeUndefined: false, MayBeInfinite: false, IsBounded: true } only])
        {
            Calls += node.Op == Op.Call ? 2 : 0;
            return IntervalEvaluation.Of(node, operands);
        }

        var key = new CallOnRange(node.Function, only.Low, only.High);
        if (remembered.TryGetValue(key, out var known))
            return known;
        if (remembered.Count == MostRemembered)
            remembered.Clear();
        Calls += 2;
        return remembered[key] = IntervalEvaluation.Of(node, [only with { AvoidsZero = false }]);
    }

    /// <summary>A function's value, counted among the <see cref="Calls"/>.</summary>
    public double Call(GraphFunction function, ReadOnlySpan<double> arguments)
    {
        Calls++;
        return function.Evaluate(arguments);
    }

    // The joint call itself is left unbounded, so that no result is taken for a function of one number.
    private Enclosure EncloseResults(MultiFunction function, int slot)
    {
        var operands = OperandRanges(slot);
        var ranges = results[slot].Ranges;
        function.Enclose(operands, ranges);
        if (Array.TrueForAll(ranges, range => range == Enclosure.Unknown))
            return Enclosure.Unknown;

        // Bounding all results costs some calls for each operand.
        Calls += 2 + (CallsOfOperand * operands.Length);
        var mayBeUndefined = false;
        foreach (var operand in operands)
            mayBeUndefined |= operand.MayBeUndefined;
        for (var i = 0; mayBeUndefined && i < ranges.Length; i++)
            ranges[i] = ranges[i] with { MayBeUndefined = true };
        return Enclosure.Line with { MayBeUndefined = Array.Exists(ranges, range => range.MayBeUndefined) };
    }

    private double EvaluateResults(MultiFunction function, int slot, ReadOnlySpan<double> arguments)
    {
        Array.Clear(results[slot].Values);
        if (!Array.Exists(results[slot].Ranges, range => range.IsBounded))
            return 0;
        Calls++;
        function.Evaluate(arguments, results[slot].Values);
        return 0;
    }

    private bool Restrict(int slot, Inequality[] cuts, List<Inequality> open)
    {
        foreach (var cut in cuts)
        {
            if (cut.Slot != slot || cut.HoldsOn(Ranges[slot]) == true)
                continue;
            open.Add(cut);
            Ranges[slot] = cut.Restrict(Ranges[slot]);
        }

        return !Ranges[slot].IsEmpty;
    }

    private ReadOnlySpan<double> OperandValues(int slot)
    {
        var operands = Operands[slot];
        for (var i = 0; i < operands.Length; i++)
            operandValues[i] = Values[operands[i]];
        return operandValues.AsSpan(0, operands.Length);
    }

    private sealed record JointResults(Enclosure[] Ranges, double[] Values);
}
