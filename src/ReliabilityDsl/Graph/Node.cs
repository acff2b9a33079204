using ReliabilityDsl.Text;

namespace ReliabilityDsl.Graph;

/// <summary>
/// One immutable operation in a graph. Nodes are compared by reference; a <see cref="GraphBuilder"/> makes and shares them.
/// </summary>
internal sealed class Node
{
    private static int created;

    private readonly object? payload;
    private readonly int hash = Interlocked.Increment(ref created);
    private Node[]? results;

    public Node(Op op, Node[] operands, double value, object? payload, SourceSpan span)
    {
        Op = op;
        Operands = operands;
        Value = value;
        Span = span;
        this.payload = payload;
    }

    public Op Op { get; }

    public Node[] Operands { get; }

    /// <summary>The number of an <see cref="Op.Constant"/>.</summary>
    public double Value { get; }

    /// <summary>How far rounding may have moved a constant, where that is more than for a number as it is written.</summary>
    public double? Rounding => IsConstant ? (double?)payload : null;

    /// <summary>Where the script first wrote this operation, if it did.</summary>
    public SourceSpan Span { get; }

    public bool IsConstant => Op == Op.Constant;

    /// <summary>The position of an <see cref="Op.Input"/>.</summary>
    public int Index => (int)Value;

    /// <summary>What an <see cref="Op.Symbol"/> stands for; null on other nodes.</summary>
    public object? Symbol => Op == Op.Symbol ? payload : null;

    /// <summary>The coefficients of an <see cref="Op.Dot"/>.</summary>
    public double[] Weights => (double[])payload!;

    /// <summary>The function of an <see cref="Op.Call"/>.</summary>
    public GraphFunction Function => (GraphFunction)payload!;

    /// <summary>The function of a joint call, which has <see cref="Results"/> in place of a value; null on other nodes.</summary>
    public MultiFunction? Joint => Op == Op.Call ? payload as MultiFunction : null;

    /// <summary>Which result of its one operand, a joint call, this node is; null on other nodes.</summary>
    public int? Picked => Op == Op.Call ? (payload as PickedResult)?.Index : null;

    /// <summary>The node of each result of a joint call. They are the same for every builder.</summary>
    public Node[] Results => results ?? Interlocked.CompareExchange(ref results, PickResults(), null) ?? results;

    public Node this[int operand] => Operands[operand];

    public bool Is(double constant) => IsConstant && Value == constant;

    public override int GetHashCode() => hash;

    /// <summary>Whether two nodes do the same thing to the same operands.</summary>
    public bool IsTwinOf(Node other) =>
        Op == other.Op
        && BitConverter.DoubleToInt64Bits(Value) == BitConverter.DoubleToInt64Bits(other.Value)
        && Operands.AsSpan().SequenceEqual(other.Operands)
        && (Op == Op.Dot ? Weights.AsSpan().SequenceEqual(other.Weights) : Equals(payload, other.payload));

    public int TwinHash()
    {
        var combined = ((int)Op * 31) + Value.GetHashCode();
        foreach (var operand in Operands)
            combined = (combined * 1_000_003) + operand.hash;
        return (combined * 31) + (Op == Op.Dot ? Weights[0].GetHashCode() ^ Weights[^1].GetHashCode() : payload?.GetHashCode() ?? 0);
    }

    private Node[] PickResults() =>
        [.. Enumerable.Range(0, Joint!.ResultCount).Select(i => new Node(Op.Call, [this], 0, new PickedResult(Joint, i), Span))];
}
