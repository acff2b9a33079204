using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Calculus;

/// <summary>What a table gives beyond its first and last knots.</summary>
internal enum Outside { Undefined, Hold, Extend }

/// <summary>Straight lines between constant points, as a function of x. At a knot it is exactly the table's value.</summary>
/// <param name="knots">Two or more, rising strictly.</param>
/// <param name="values">One for each knot.</param>
/// <param name="outside">What it is beyond them.</param>
/// <param name="reach">How near to a given knot an x must be to count as that knot, since only rounding parts them.</param>
internal sealed class LookupTable(double[] knots, double[] values, Outside outside, Func<double, double> reach)
    : GraphFunction, IBlockFunction
{
    // Each knot is a constraint of such a search. A longer table is as good as smooth.
    private const int MostFollowedKnots = 200;

    private readonly double[] reaches = [.. knots.Select(reach)];

    private readonly int trend = TrendOf(values);

    public double[] Knots => knots;

    /// <summary>Whether it has kinks, and few enough for a search to follow each one.</summary>
    public bool HasFewKinks => (knots.Length > 2 || outside == Outside.Hold) && knots.Length <= MostFollowedKnots;

    public double LargestValue => values.Max(Math.Abs);

    /// <summary>The values that it keeps over a whole stretch of x.</summary>
    public IEnumerable<double> Plateaus => values.Where((value, i) =>
        (i > 0 && value == values[i - 1]) || (outside == Outside.Hold && (i == 0 || i == values.Length - 1)));

    public override string Name => "interpolate";

    public override double? Work => 6 + (3 * Math.Log2(knots.Length));

    public override int Trend(int operand) => outside == Outside.Undefined ? 0 : trend;

    public override string Describe(IReadOnlyList<double> arguments) =>
        $"interpolate at {Words.Number(arguments[0], 4)}, outside its table from {Words.Number(knots[0], 4)} " +
        $"to {Words.Number(knots[^1], 4)}";

    public override double Evaluate(ReadOnlySpan<double> arguments) => At(arguments[0]);

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var x = arguments[0].Span;
        for (var i = 0; i < results.Length; i++)
            results[i] = At(x[i]);
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand) =>
        graph.Call(Derived.Get(() => new TableSlope(this)), call[0]);

    // Each stretch is monotone, even as it is rounded, so the extremes are at the ends and the knots.
    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
    {
        var x = arguments[0];
        var defined = outside == Outside.Undefined ? x.Within(knots[0] - (reaches[0] * 2), knots[^1] + (reaches[^1] * 2)) : x;
        if (defined.IsEmpty)
            return Enclosure.Undefined;
        var low = outside == Outside.Undefined ? Math.Clamp(x.Low, knots[0], knots[^1]) : x.Low;
        var high = outside == Outside.Undefined ? Math.Clamp(x.High, knots[0], knots[^1]) : x.High;
        var range = Enclosure.Between(At(low), At(high));
        for (var i = StretchOf(low); i < knots.Length && knots[i] <= high; i++)
        {
            if (knots[i] >= low)
                range = range.Hull(Enclosure.Point(values[i]));
        }

        return range with
        {
            MayBeUndefined = double.IsNaN(At(x.Low)) || double.IsNaN(At(x.High)),
            MayBeInfinite = x.MayBeInfinite && !range.IsBounded,
        };
    }

    /// <summary>The same lines as a tree of choices, for a search that follows kinks. Where it is undefined, they go on.</summary>
    public Node AsChoices(GraphBuilder graph, Node x)
    {
        var lines = Stretches(0, knots.Length - 1);
        if (outside != Outside.Hold)
            return lines;
        var fromFirst = graph.Select(graph.Add(x, -knots[^1]), lines, graph.Constant(values[^1]));
        return graph.Select(graph.Add(x, -knots[0]), graph.Constant(values[0]), fromFirst);

        Node Stretches(int first, int last)
        {
            if (last == first + 1)
                return graph.Add(graph.Multiply(SlopeOf(first), graph.Add(x, -knots[first])), values[first]);
            var middle = (first + last) / 2;
            return graph.Select(graph.Add(x, -knots[middle]), Stretches(first, middle), Stretches(middle, last));
        }
    }

    private static int TrendOf(double[] values)
    {
        var rises = values.Skip(1).Zip(values, (next, value) => next - value).ToList();
        if (rises.TrueForAll(rise => rise >= 0))
            return 1;
        return rises.TrueForAll(rise => rise <= 0) ? -1 : 0;
    }

    private double At(double x)
    {
        var i = StretchOf(x);
        if (Math.Abs(x - knots[i]) <= reaches[i])
            return values[i];
        if (Math.Abs(x - knots[i + 1]) <= reaches[i + 1])
            return values[i + 1];
        if (x >= knots[0] && x <= knots[^1])
        {
            var between = values[i] + (SlopeOf(i) * (x - knots[i]));
            return Math.Clamp(between, Math.Min(values[i], values[i + 1]), Math.Max(values[i], values[i + 1]));
        }

        if (outside == Outside.Undefined || double.IsNaN(x))
            return double.NaN;
        var end = x < knots[0] ? 0 : knots.Length - 1;
        return outside == Outside.Hold ? values[end] : values[end] + Operations.Scale(SlopeOf(i), x - knots[end]);
    }

    private double SlopeAt(double x)
    {
        if (double.IsNaN(At(x)))
            return double.NaN;
        return outside == Outside.Hold && (x < knots[0] || x > knots[^1]) ? 0 : SlopeOf(StretchOf(x));
    }

    private double SlopeOf(int stretch) => (values[stretch + 1] - values[stretch]) / (knots[stretch + 1] - knots[stretch]);

    // The last knot at or below x, but never the last of all.
    private int StretchOf(double x)
    {
        var first = 0;
        for (var count = knots.Length - 1; count > 1; count -= count / 2)
            first += knots[first + (count / 2)] <= x ? count / 2 : 0;
        return first;
    }

    /// <summary>The slope, which at a knot is that to its right.</summary>
    private sealed class TableSlope(LookupTable table) : GraphFunction
    {
        public override string Name => "the slope of a table";

        public override double? Work => 2 * table.Work;

        public override double Evaluate(ReadOnlySpan<double> arguments) => table.SlopeAt(arguments[0]);

        public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(0);
    }
}
