using System.Runtime.CompilerServices;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Graph;

/// <summary>
/// One immutable operation in a graph. Nodes are compared by reference; a <see cref="GraphBuilder"/> makes and shares them.
/// </summary>
internal sealed class Node
{
    // A rounding has so few digits that the first 16 bits of its double hold it.
    private const int DroppedBitsOfRounding = 48;

    private static int created;

    private readonly object? payload;
    private readonly ushort rounding;

    // The array of operands. Plain arithmetic has its first operand here, and any second as its payload, until the array is asked
    // for: most of the time that a large script takes to bind goes to the objects that it leaves behind.
    private object held;

    public Node(Op op, Node[] operands, double value, object? payload, SourceSpan span, double rounding = 0)
    {
        Op = op;
        held = operands;
        Value = value;
        Span = span;
        this.payload = op == Op.Call && payload is MultiFunction joint ? new JointCall(joint) : payload;
        this.rounding = Packed(rounding);
    }

    /// <summary>An operation that has nothing but one or two operands.</summary>
    public Node(Op op, Node first, Node? second, SourceSpan span)
    {
        Op = op;
        held = first;
        payload = second;
        Span = span;
    }

    /// <summary>Counts the nodes of the process as they are made. It serves only to hash them.</summary>
    public int Serial { get; } = Interlocked.Increment(ref created);

    public Op Op { get; }

    public Node[] Operands => held is var operands && operands is Node first ? Listed(first) : Unsafe.As<Node[]>(operands);

    /// <summary>How many operands it has. This and the indexer need no array of them.</summary>
    public int Arity => held is var operands && operands is Node ? (payload is null ? 1 : 2) : Unsafe.As<Node[]>(operands).Length;

    /// <summary>The number of an <see cref="Op.Constant"/>.</summary>
    public double Value { get; }

    /// <summary>How far rounding may have moved a constant, where that is more than for a number as it is written; else 0.</summary>
    public double Rounding => BitConverter.UInt64BitsToDouble((ulong)rounding << DroppedBitsOfRounding);

    /// <summary>Set once it is found that no single value of it has a probability of its own, which spares the binder a table.</summary>
    public bool IsKnownContinuous { get; set; }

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
    public GraphFunction Function => (payload as JointCall)?.Function ?? (GraphFunction)payload!;

    /// <summary>The function of a joint call, which has <see cref="Results"/> in place of a value; null on other nodes.</summary>
    public MultiFunction? Joint => Op == Op.Call ? (payload as JointCall)?.Function : null;

    /// <summary>Which result of its one operand, a joint call, this node is; null on other nodes.</summary>
    public int? Picked => Op == Op.Call ? (payload as PickedResult)?.Index : null;

    /// <summary>The node of each result of a joint call. They are the same for every builder.</summary>
    public Node[] Results => ((JointCall)payload!).ResultsOf(this);

    public Node this[int operand] =>
        held is var operands && operands is Node first ? (operand == 0 ? first : (Node)payload!) : Unsafe.As<Node[]>(operands)[operand];

    public bool Is(double constant) => IsConstant && Value == constant;

    public override int GetHashCode() => Serial;

    /// <summary>Whether this is the node that these would make.</summary>
    public bool Does(Op op, ReadOnlySpan<Node> operands, double value, double rounding, object? payload)
    {
        if (Op != op || BitConverter.DoubleToInt64Bits(Value) != BitConverter.DoubleToInt64Bits(value) || this.rounding != Packed(rounding))
            return false;
        if (!HasOperands(operands))
            return false;
        return op switch
        {
            Op.Dot => this.payload == payload || Weights.AsSpan().SequenceEqual((double[])payload!),
            Op.Call => Function.Equals(payload),
            Op.Symbol => Equals(this.payload, payload),
            _ => true,
        };
    }

    private bool HasOperands(ReadOnlySpan<Node> operands)
    {
        if (held is Node first)
            return first == operands[0] && (operands.Length == 1 || payload == operands[1]);
        var own = Operands;
        if (own.Length != operands.Length)
            return false;
        for (var i = 0; i < own.Length; i++)
        {
            if (own[i] != operands[i])
                return false;
        }

        return true;
    }

    // Two threads may both do this, and get arrays that are alike.
    private Node[] Listed(Node first)
    {
        Node[] operands = payload is Node second ? [first, second] : [first];
        held = operands;
        return operands;
    }

    private static ushort Packed(double rounding) => (ushort)(BitConverter.DoubleToUInt64Bits(rounding) >> DroppedBitsOfRounding);

    private sealed class JointCall(MultiFunction function)
    {
        private Node[]? results;

        public MultiFunction Function => function;

        public Node[] ResultsOf(Node call) => results ?? Interlocked.CompareExchange(ref results, Pick(call), null) ?? results;

        private Node[] Pick(Node call)
        {
            var picked = new Node[function.ResultCount];
            for (var i = 0; i < picked.Length; i++)
                picked[i] = new Node(Op.Call, [call], 0, new PickedResult(function, i), call.Span);
            return picked;
        }
    }
}
