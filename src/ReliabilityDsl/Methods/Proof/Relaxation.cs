using System.Collections.Concurrent;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>Constant + First·a + Second·b + Third·c, over a node's operands a, b and c.</summary>
internal readonly record struct OperandPlane(double Constant, double First = 0, double Second = 0, double Third = 0)
{
    public bool IsFinite => double.IsFinite(Constant + First + Second + Third);

    public double this[int operand] => operand == 0 ? First : operand == 1 ? Second : Third;

    /// <summary>A line in one of the first two operands.</summary>
    public static OperandPlane Of(StraightLine line, int operand) =>
        operand == 0 ? new(line.Intercept, First: line.Slope) : new(line.Intercept, Second: line.Slope);

    public double At(double a, double b) => Constant + (First * a) + (Second * b);
}

/// <summary>
/// Bounds one operation from below and above by planes over its operands, within their enclosures: its linear relaxation. Among valid
/// planes it takes those that are closest at the reference point. One thread uses it.
/// </summary>
internal sealed class Relaxation(BoxEvaluator graph)
{
    // A hull's error is one step's rise. Those of quantiles are remembered, so they can afford more steps.
    private const int StepsOfFunction = 64;
    private const int StepsOfOperation = 16;
    private const int MostHulls = 20_000;

    // So many hulls stay with a function for later proofs, which in a sweep or a system meet the same ones. Each takes up to 2 kB.
    private const int MostHullsKept = 64;

    // A narrower interval than this share of its size has too few digits for a slope.
    private const double NarrowestShare = 1e-9;

    private readonly Dictionary<CallOnRange, StepHull?> hulls = [];

    /// <summary>The planes below and above a node whose enclosure is bounded and defined. It is no long sum.</summary>
    public (OperandPlane Below, OperandPlane Above) Of(int slot)
    {
        var planes = Sloped(slot);
        var values = graph.Ranges[slot];
        return planes is { Below.IsFinite: true, Above.IsFinite: true } finite ? finite : (new(values.Low), new(values.High));
    }

    private static (OperandPlane, OperandPlane) Exactly(OperandPlane plane) => (plane, plane);

    private (OperandPlane Below, OperandPlane Above)? Sloped(int slot)
    {
        var node = graph.Nodes[slot];
        var operands = graph.Operands[slot];
        if (operands.Length == 0 || (node.Op == Op.Call && operands.Length > 1))
            return null;
        var a = graph.Ranges[operands[0]];
        if (node.Op == Op.Select)
            return a.High < 0 ? Exactly(new(0, Second: 1)) : a.Low >= 0 ? Exactly(new(0, Third: 1)) : null;
        var b = graph.Ranges[operands[^1]];
        if (!a.IsBounded || !b.IsBounded || a.MayBeUndefined || b.MayBeUndefined)
            return null;
        var isOfOne = operands[0] == operands[^1];
        return node.Op switch
        {
            Op.Negate => Exactly(new(0, -1)),
            Op.Add => Exactly(new(0, 1, 1)),
            Op.Subtract => Exactly(new(0, 1, -1)),
            Op.Multiply when !isOfOne => Product(a, b, graph.Reference(operands[0]), graph.Reference(operands[1])),
            Op.Divide when b.IsPoint => Exactly(new(0, 1 / b.Low)),
            Op.Divide when !a.IsPoint => Quotient(a, b, graph.Reference(operands[0]), graph.Reference(operands[1])),
            Op.Max or Op.All => Extreme(a, b, graph.Reference(operands[0]) - graph.Reference(operands[1]), side: 1),
            Op.Min or Op.Any => Extreme(a, b, graph.Reference(operands[0]) - graph.Reference(operands[1]), side: -1),
            _ when operands.Length == 1 || node.Op == Op.Multiply || b.IsPoint => OfOneOperand(slot, 0),
            _ when a.IsPoint => OfOneOperand(slot, 1),
            _ => null,
        };
    }

    // McCormick's planes: (a − a₀)(b − b₀) keeps one sign when (a₀, b₀) is a corner of the box.
    private static (OperandPlane Below, OperandPlane Above) Product(Enclosure a, Enclosure b, double atA, double atB)
    {
        return (Closer(Corner(a.Low, b.Low), Corner(a.High, b.High), 1), Closer(Corner(a.Low, b.High), Corner(a.High, b.Low), -1));

        static OperandPlane Corner(double a0, double b0) => new(-a0 * b0, b0, a0);

        // Their mean is as close where they cross, and has the product's own slope there.
        OperandPlane Closer(OperandPlane p, OperandPlane q, int side)
        {
            var lead = side * (p.At(atA, atB) - q.At(atA, atB)) / (a.Width * b.Width);
            var share = double.IsFinite(lead) ? Math.Clamp(0.5 + lead, 0, 1) : 0.5;
            return new(Mixed(p.Constant, q.Constant), Mixed(p.First, q.First), Mixed(p.Second, q.Second));

            double Mixed(double ofP, double ofQ) => ofQ + (share * (ofP - ofQ));
        }
    }

    // a/b = a·r with r = 1/b, which is convex where b > 0 and concave where b < 0.
    private static (OperandPlane, OperandPlane)? Quotient(Enclosure a, Enclosure b, double atA, double atB)
    {
        var r = Enclosure.Point(1) / b;
        if (!r.IsBounded || IsNarrow(b))
            return null;
        var lines = BoundingLines.OfConvex(x => 1 / x, b.Sign, b, atB, IntervalEvaluation.ElementaryError * r.Magnitude.High);
        var (below, above) = Product(a, r, atA, 1 / atB);
        return (Composed(below, below.Second > 0 ? lines.Below : lines.Above),
            Composed(above, above.Second > 0 ? lines.Above : lines.Below));

        static OperandPlane Composed(OperandPlane plane, StraightLine line) =>
            new(plane.Constant + (plane.Second * line.Intercept), plane.First, plane.Second * line.Slope);
    }

    // With d = side·(a − b), max and min are b + side·max(d, 0). That is beyond either operand, and within the chord of the kink.
    private static (OperandPlane, OperandPlane) Extreme(Enclosure a, Enclosure b, double difference, int side)
    {
        var d = side > 0 ? a - b : b - a;
        if (d.Low >= 0 || d.High <= 0)
            return Exactly(d.Low >= 0 ? new(0, First: 1) : new(0, Second: 1));
        var taken = side * difference > 0 ? new OperandPlane(0, First: 1) : new OperandPlane(0, Second: 1);
        var slope = d.High / d.Width;
        var chord = new OperandPlane(-side * slope * d.Low, slope, 1 - slope);
        return side > 0 ? (taken, chord) : (chord, taken);
    }

    private static bool IsNarrow(Enclosure x) => !(x.Width > NarrowestShare * x.Magnitude.High);

    private (OperandPlane, OperandPlane)? OfOneOperand(int slot, int operand)
    {
        var node = graph.Nodes[slot];
        var ranges = graph.OperandRanges(slot);
        var x = ranges[operand];
        if (IsNarrow(x))
            return null;
        var held = ranges[^1].IsPoint ? ranges[^1] : ranges[0];
        var isAlone = ranges.Length == 1 || node.Op == Op.Multiply;
        var count = ranges.Length;
        var reference = graph.Reference(graph.Operands[slot][operand]);

        // A cut may have narrowed the node's own enclosure, but the lines must hold for all that its operands allow.
        var values = graph.Enclose(node, ranges);
        if (!values.IsBounded || values.MayBeUndefined)
            return null;
        var convexity = Shapes.Convexity(node, operand, ranges, values);
        var lines = convexity != 0
            ? BoundingLines.OfConvex(ValueAt, convexity, x, reference, ErrorOf(node, x, values))
            : (node.Op == Op.Call ? HullOf(node, x) : StepHull.Of(RangeOn, x, StepsOfOperation))?.At(reference);
        return lines is var (below, above) ? (OperandPlane.Of(below, operand), OperandPlane.Of(above, operand)) : null;

        double ValueAt(double moving) => node.Op == Op.Call
            ? graph.Call(node.Function, [moving])
            : Operations.Apply(node.Op, operand == 0 ? moving : held.Low, isAlone || operand == 1 ? moving : held.Low);

        Enclosure RangeOn(Enclosure moving)
        {
            ReadOnlySpan<Enclosure> both = [operand == 0 ? moving : held, operand == 1 ? moving : held];
            return IntervalEvaluation.Of(node, both[..count]);
        }
    }

    // A function's enclosure of a single number shows its error, which for a convex one is largest at an end.
    private double ErrorOf(Node node, Enclosure x, Enclosure values) => node.Op == Op.Call
        ? Math.Max(graph.Enclose(node, [Enclosure.Point(x.Low)]).Width, graph.Enclose(node, [Enclosure.Point(x.High)]).Width)
        : IntervalEvaluation.SpecialError * values.Magnitude.High;

    // The work is counted whether or not an earlier proof left the hull, so that the outcome does not depend on what ran before.
    private StepHull? HullOf(Node call, Enclosure x)
    {
        var range = StepHull.Snapped(x);
        var key = new CallOnRange(call.Function, range.Low, range.High);
        if (hulls.TryGetValue(key, out var hull))
            return hull;
        if (hulls.Count == MostHulls)
            hulls.Clear();
        graph.Calls += 2 * StepsOfFunction;
        var kept = call.Function.Derived.Get(() => new ConcurrentDictionary<CallOnRange, StepHull?>(concurrencyLevel: 1, capacity: 7));
        if (!kept.TryGetValue(key, out hull))
        {
            hull = StepHull.Of(step => IntervalEvaluation.Of(call, [step]), range, StepsOfFunction);
            if (kept.Count < MostHullsKept)
                kept[key] = hull;
        }

        return hulls[key] = hull;
    }
}
