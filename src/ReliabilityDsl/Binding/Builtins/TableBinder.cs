using ReliabilityDsl.Calculus;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>One call of <c>interpolate</c>.</summary>
/// <remarks>
/// A constant table at a random x is a <see cref="LookupTable"/>. Any other is written out as a tree of choices between its stretches,
/// with the script's own arithmetic, which folds constants and keeps their ties.
/// </remarks>
internal sealed class TableBinder
{
    private readonly Invocation call;
    private readonly GraphBuilder graph;
    private readonly TieKeeper ties;
    private readonly Node[] knots;
    private readonly Node[] values;
    private readonly Argument knotModel;
    private readonly NumberValue valueModel;
    private readonly Outside outside;

    // Below zero where the knots rise.
    private readonly Node order;

    private TableBinder(Invocation call)
    {
        this.call = call;
        graph = call.Graph;
        ties = call.Expansion.Ties;
        var xs = call[0].AsItems();
        var ys = call[1].AsItems();
        if (xs.Count != ys.Count)
            throw CalculusErrors.Table(call[1].Span, $"The table has {Words.Count(xs.Count)} xs but {Words.Count(ys.Count)} ys.");
        if (xs.Count < 2)
            throw CalculusErrors.Table(call[0].Span, "A table needs at least two points.");
        call.Expansion.Spend(xs.Count, call.Span);
        knotModel = new(call.Expansion.SameDimension(xs, "the xs of one table"), call[0].Span);
        valueModel = call.Expansion.SameDimension(ys, "the ys of one table");
        knots = [.. xs.Select(Finite)];
        values = [.. ys.Select(Finite)];
        outside = Enum.Parse<Outside>(call.Option("outside")?.AsChoice("outside", ["undefined", "hold", "extend"]) ?? "undefined", true);
        order = graph.Truth(true);
        for (var i = 1; i < knots.Length; i++)
        {
            var fall = ties.Apply(Op.Subtract, knots[i - 1], knots[i]);
            if (fall is { IsConstant: true, Value: >= 0 })
                throw CalculusErrors.Table(
                    xs[i].Span, $"The xs must rise, but number {i + 1} is not above number {i}.", "`reverse` turns a list round.");
            order = graph.Apply(Op.All, order, fall);
        }
    }

    private Node Undefined => graph.Constant(double.NaN);

    public static Value Bind(Invocation call) => Lists.Each(call.Expansion, call[2], new TableBinder(call).At);

    private Node Finite(Argument item)
    {
        var node = item.AsNumber().Node;
        if (node.IsConstant && double.IsInfinity(item.AsConstant(call.Expansion)))
            throw CalculusErrors.Table(item.Span, "The points of a table must be finite.", "`outside = \"hold\"` keeps the last value.");
        return node;
    }

    private NumberValue At(Argument argument)
    {
        call.Expansion.SameDimension([knotModel, argument], "the xs of a table and the place where it is read");
        graph.Span = call.Span;
        var x = argument.AsNumber().Node;
        var hasConstantKnots = Array.TrueForAll(knots, knot => knot.IsConstant);
        if (!x.IsConstant && hasConstantKnots && Array.TrueForAll(values, value => value.IsConstant))
            return valueModel.Like(graph.Call(Lookup(ties.SlackOf(x)), x));
        var result = WrittenOut(x);
        if (x.IsConstant && !double.IsNaN(x.Value) && hasConstantKnots && result.IsConstant && double.IsNaN(result.Value))
            throw CalculusErrors.Unsolved(argument.Span, Beyond(x), "Give `outside = \"hold\"` or `outside = \"extend\"`.");
        return valueModel.Like(result);
    }

    private string Beyond(Node x)
    {
        var unit = call.Expansion.UnitOf(knotModel.AsNumber());
        return $"interpolate at {Shown(x)}, outside its table from {Shown(knots[0])} to {Shown(knots[^1])}";

        string Shown(Node node) => $"{Words.Number(unit.FromSI(node.Value))} {unit.Symbol}".TrimEnd();
    }

    // The slack is null where x has no atoms, and so no ties.
    private LookupTable Lookup(double? slack)
    {
        var roundings = knots.ToDictionary(knot => knot.Value, knot => Rounded.Of(knot).Error);
        return new(
            Array.ConvertAll(knots, knot => knot.Value),
            Array.ConvertAll(values, value => value.Value),
            outside,
            knot => slack + roundings[knot] + (Atoms.RelativeError * Math.Abs(knot)) ?? 0);
    }

    private Node WrittenOut(Node x)
    {
        var last = knots.Length - 1;
        var before = outside switch { Outside.Hold => values[0], Outside.Extend => Line(x, 0, 1), _ => Beyond(x, knots[0]) };
        var after = outside switch { Outside.Hold => values[last], Outside.Extend => Line(x, last, last - 1), _ => Beyond(x, knots[last]) };
        var pastLast = ties.Apply(Op.Subtract, knots[last], x);
        var fromFirst = graph.Select(pastLast, after, Stretches(x, 0, last));
        var anywhere = graph.Select(ties.Apply(Op.Subtract, x, knots[0]), before, fromFirst);
        return graph.Select(order, anywhere, Refusal("xs that do not rise", order));
    }

    private Node Beyond(Node x, Node end) => Refusal("a place outside its table", graph.Subtract(x, end));

    private Node Refusal(string cause, Node operand) => operand.IsConstant ? Undefined : graph.Call(new NoTableValue(cause), operand);

    // For x from knot `first` to knot `last`. Each line starts from the knot on its left, and the very last knot is met by name.
    private Node Stretches(Node x, int first, int last)
    {
        call.Expansion.Spend(1, call.Span);
        if (last == first + 1)
        {
            var line = Line(x, first, last);
            return last < knots.Length - 1 ? line : graph.Select(ties.Apply(Op.Subtract, x, knots[last]), line, Line(x, last, first));
        }

        var middle = (first + last) / 2;
        var margin = ties.Apply(Op.Subtract, x, knots[middle]);
        if (margin.IsConstant)
            return margin.Value < 0 ? Stretches(x, first, middle) : Stretches(x, middle, last);
        return graph.Select(margin, Stretches(x, first, middle), Stretches(x, middle, last));
    }

    private Node Line(Node x, int from, int through)
    {
        var rise = ties.Apply(Op.Subtract, values[through], values[from]);
        var run = ties.Apply(Op.Subtract, knots[through], knots[from]);
        var share = ties.Apply(Op.Divide, ties.Apply(Op.Subtract, x, knots[from]), run);
        return share.Is(0) ? values[from] : ties.Apply(Op.Add, values[from], ties.Apply(Op.Multiply, share, rise));
    }

    /// <summary>Always undefined. It stands in the graph so that a warning can name the cause.</summary>
    private sealed class NoTableValue(string cause) : GraphFunction
    {
        public override string Name => "interpolate";

        public override double? Work => 4;

        public override string Describe(IReadOnlyList<double> arguments) => $"interpolate with {cause}";

        public override double Evaluate(ReadOnlySpan<double> arguments) => double.NaN;

        public override Numerics.Enclosure Enclose(ReadOnlySpan<Numerics.Enclosure> arguments) => Numerics.Enclosure.Undefined;

        public override Node Partial(GraphBuilder graph, Node call, int operand) => call;
    }
}
