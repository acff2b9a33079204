using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Graph;

/// <summary>
/// Makes nodes, folding constants and sharing equal subexpressions. Its nodes may have operands from any other builder.
/// One builder serves one thread.
/// </summary>
internal sealed class GraphBuilder
{
    /// <summary>Taken from a margin of exactly 0 so that a tie counts as true; far below any other margin.</summary>
    public const double Tie = 1e-300;

    // Whole powers up to this become products, which are quicker than pow and lose only a few last bits.
    private const int LargestExpandedPower = 8;

    // A sum of more terms than this is one node.
    private const int MostPlainAdditions = 4;

    private readonly TwinTable nodes = new();

    // The node that is being rebuilt. If it comes out as it was, it is taken over rather than copied.
    private Node? original;

    // The results of each joint call that has been met: constants, where its operands are.
    private Dictionary<Node, Node[]>? results;

    /// <summary>The place in the script that new nodes record. Within a built-in library it stays at the script's call.</summary>
    public SourceSpan Span { get; set => field = value.IsBuiltIn ? field : value; }

    /// <summary>How many operations have been made, a long sum counting as its terms.</summary>
    public long Size { get; private set; }

    /// <summary>Whether new constants are neither shared nor counted, as suits the millions that a large matrix passes through.</summary>
    public bool ForgetsConstants { get; set; }

    /// <summary>A constant with its <see cref="Node.Rounding"/>.</summary>
    public Node Constant(double value, double rounding) =>
        ForgetsConstants ? new Node(Op.Constant, [], value, null, default, rounding) : Share(Op.Constant, [], value, null, rounding);

    public Node Constant(double value) => Constant(value, 0);

    /// <summary>A constant that is shared even where others are forgotten.</summary>
    public Node SharedConstant(double value) => Share(Op.Constant, [], value, null);

    public Node Truth(bool value) => Constant(value ? -1 : 1);

    public Node Input(int index) => Share(Op.Input, [], index, null);

    public Node Symbol(object meaning) => Share(Op.Symbol, [], 0, meaning);

    public Node Add(Node a, Node b) => Apply(Op.Add, a, b);

    public Node Add(Node a, double b) => Add(a, Constant(b));

    public Node Subtract(Node a, Node b) => Apply(Op.Subtract, a, b);

    public Node Multiply(Node a, Node b) => Apply(Op.Multiply, a, b);

    public Node Multiply(double a, Node b) => Multiply(Constant(a), b);

    public Node Divide(Node a, Node b) => Apply(Op.Divide, a, b);

    public Node Negate(Node a) => Apply(Op.Negate, a);

    /// <summary>The margin of a ≤ b.</summary>
    public Node AtMost(Node a, Node b) => Subtract(Subtract(a, b), Constant(Tie));

    /// <summary>The margin that is below zero exactly where <paramref name="margin"/> is not.</summary>
    public Node Not(Node margin) =>
        margin.Op == Op.Subtract && margin[1].Is(Tie) ? Negate(margin[0]) : Subtract(Negate(margin), Constant(Tie));

    public Node Apply(Op op, Node a)
    {
        if (a.IsConstant)
            return Constant(Operations.Apply(op, a.Value, 0));
        return op == Op.Negate && a.Op == Op.Negate ? a[0] : Share(op, [a], 0, null);
    }

    public Node Apply(Op op, Node a, Node b)
    {
        if (a.IsConstant && b.IsConstant)
            return Constant(Operations.Apply(op, a.Value, b.Value));
        var maySimplify = a.IsConstant || b.IsConstant || a == b;
        return (maySimplify ? Simplified(op, a, b) : null) ?? Share(op, [a, b], 0, null);
    }

    public Node Select(Node margin, Node whenTrue, Node whenFalse) =>
        !margin.IsConstant ? Share(Op.Select, [margin, whenTrue, whenFalse], 0, null)
        : margin.Value < 0 ? whenTrue : margin.Value >= 0 ? whenFalse : margin;

    public Node Sum(IReadOnlyList<Node> terms) => Dot(Vectors.Filled(terms.Count, 1), [.. terms]);

    /// <summary>Σ weights[i]·terms[i]. A few terms become plain additions. The node may keep either array: do not write to them.</summary>
    public Node Dot(double[] weights, Node[] terms)
    {
        var offset = 0.0;
        var count = 0;
        for (var i = 0; i < terms.Length; i++)
        {
            if (terms[i].IsConstant)
                offset += weights[i] * terms[i].Value;
            else if (weights[i] != 0)
                count++;
        }

        if (count <= MostPlainAdditions)
            return Additions(offset, weights, terms);
        var sum = count == weights.Length ? Share(Op.Dot, terms, 0, weights, whole: terms) : DotOfVarying(weights, terms, count);
        return offset == 0 ? sum : Add(sum, offset);
    }

    public Node Call(GraphFunction function, params Node[] operands) => function switch
    {
        PickedResult picked => ResultsOf(operands[0])[picked.Index],
        not MultiFunction when Folds(function, operands) => Constant(function.Evaluate(ValuesOf(operands))),
        _ => Share(Op.Call, operands, 0, function, whole: operands),
    };

    /// <summary>Every result of a function that has several.</summary>
    public Node[] CallAll(MultiFunction function, params Node[] operands) => ResultsOf(Call(function, operands));

    /// <summary>The operation of <paramref name="node"/>, from the same place in the script, on other operands.</summary>
    public Node Rebuild(Node node, Node[] operands)
    {
        var before = Span;
        Span = node.Span;
        original = node;
        var rebuilt = node.Op switch
        {
            Op.Constant => Constant(node.Value),
            Op.Input => Input(node.Index),
            Op.Symbol => Symbol(node.Symbol!),
            Op.Select => Select(operands[0], operands[1], operands[2]),
            Op.Dot => Dot(node.Weights, operands),
            Op.Call => Call(node.Function, operands),
            _ => operands.Length == 1 ? Apply(node.Op, operands[0]) : Apply(node.Op, operands[0], operands[1]),
        };
        Span = before;
        original = null;
        return rebuilt;
    }

    private Node Additions(double offset, double[] weights, Node[] terms)
    {
        var total = Constant(offset);
        for (var i = 0; i < terms.Length; i++)
        {
            if (!terms[i].IsConstant && weights[i] != 0)
                total = Add(total, weights[i] == 1 ? terms[i] : Multiply(weights[i], terms[i]));
        }

        return total;
    }

    private Node DotOfVarying(double[] weights, Node[] terms, int count)
    {
        var kept = new double[count];
        var operands = new Node[count];
        for (int i = 0, next = 0; next < count; i++)
        {
            if (terms[i].IsConstant || weights[i] == 0)
                continue;
            kept[next] = weights[i];
            operands[next++] = terms[i];
        }

        return Share(Op.Dot, operands, 0, kept, whole: operands);
    }

    private static bool Folds(GraphFunction function, Node[] operands) =>
        !function.IsExpensive && Array.TrueForAll(operands, operand => operand.IsConstant);

    private static double[] ValuesOf(Node[] constants) => Array.ConvertAll(constants, constant => constant.Value);

    private Node[] ResultsOf(Node call)
    {
        results ??= [];
        if (results.TryGetValue(call, out var known))
            return known;
        var function = call.Joint!;
        Size += function.ResultCount;
        if (!Folds(function, call.Operands))
            return results[call] = call.Results;
        var values = new double[function.ResultCount];
        function.Evaluate(ValuesOf(call.Operands), values);
        return results[call] = Array.ConvertAll(values, Constant);
    }

    // Only rules that keep an undefined operand undefined: 0·x and x − x stay as they are.
    private Node? Simplified(Op op, Node a, Node b) => op switch
    {
        Op.Add or Op.Subtract when b.Is(0) => a,
        Op.Add when a.Is(0) => b,
        Op.Subtract when a.Is(0) => Negate(b),
        Op.Multiply or Op.Divide or Op.Power or Op.Scale when b.Is(1) => a,
        Op.Multiply when a.Is(1) => b,
        Op.Multiply when a.Is(-1) => Negate(b),
        Op.Scale when a.IsConstant && double.IsFinite(a.Value) => a.Value == 0 ? a : Multiply(a, b),
        Op.Power when b.Is(0.5) => Apply(Op.Sqrt, a),
        Op.Power when b.IsConstant && b.Value != 0 && Math.Abs(b.Value) <= LargestExpandedPower && double.IsInteger(b.Value) =>
            WholePower(a, (int)b.Value),
        Op.Min or Op.Max or Op.Any or Op.All when a == b => a,
        Op.Any or Op.All when b.IsConstant => Simplified(op, b, a),
        Op.Any or Op.All when a.IsConstant && !double.IsNaN(a.Value) => (a.Value < 0) == (op == Op.Any) ? a : b,
        _ => null,
    };

    private Node WholePower(Node x, int exponent)
    {
        if (exponent <= 1)
            return exponent == 1 ? x : Divide(Constant(1), WholePower(x, -exponent));
        var half = WholePower(x, exponent / 2);
        return exponent % 2 == 0 ? Multiply(half, half) : Multiply(Multiply(half, half), x);
    }

    // Where the operands are an array that the node may keep, that is `whole`.
    private Node Share(Op op, ReadOnlySpan<Node> operands, double value, object? payload, double rounding = 0, Node[]? whole = null)
    {
        if (nodes.Find(op, operands, value, rounding, payload) is { } twin)
            return twin;
        var node = original is not null && original.Does(op, operands, value, rounding, payload) ? original
            : op is Op.Constant or Op.Input ? new Node(op, [], value, null, default, rounding)
            : op is Op.Symbol or Op.Select or Op.Dot or Op.Call ? new Node(op, whole ?? [.. operands], value, payload, Span)
            : new Node(op, operands[0], operands.Length > 1 ? operands[1] : null, Span);
        nodes.AddSought(node, isNew: node != original);
        Size += Math.Max(1, operands.Length - 1);
        return node;
    }
}
