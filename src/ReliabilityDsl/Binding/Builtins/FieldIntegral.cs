using ReliabilityDsl.Calculus;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Binding;

/// <summary>
/// An integral along a field. The field must be read at positions that are the same in every sample, so the rule is fixed here:
/// Gauss's, on panels short enough for the field, and halved until the rest of the integrand is resolved too.
/// </summary>
internal static class FieldIntegral
{
    private const int PointsOfPanel = 4;
    private const int FewestPanels = 4;

    // Panels to a correlation length. With the exponential kernel the variance of the integral is then right to about 0.04%.
    private const int SmoothPanels = 2;
    private const int RoughPanels = 4;

    // Halving the panels may change the integral of typical values by this part of it.
    private const double Settled = 1e-5;

    // The variables that are looked through to find typical values.
    private const int MostAncestors = 1_000;

    /// <summary>The readings in the body whose position depends on x.</summary>
    public static List<Node> ReadingsAlong(Node body, Node x) => [.. Formula.Dependents([body], x).Where(FunctionReading.Is)];

    /// <summary>∫ body dx between the call's bounds, where the body holds the readings.</summary>
    public static Node Of(Invocation call, Node body, Node x, List<Node> readings)
    {
        var from = call[1].AsNumber().Node;
        var to = call[2].AsNumber().Node;
        call.Expansion.RequireSettled(from, to);
        if (readings.Find(reading => FunctionReading.FunctionOf(reading).Process is not RandomField) is { } load)
            throw Refused(call, load, "it is no `Field`");
        if (!from.IsConstant || !to.IsConstant || !double.IsFinite(to.Value - from.Value))
            throw Refused(call, readings[0], "the bounds are not finite constants");
        if (Formula.Dependents([body], x).Any(node => node.Op is Op.Select or Op.Floor or Op.Ceiling or Op.Sign))
            throw Refused(call, readings[0], "the integrand may jump");

        var panels = Math.Max(FewestPanels, Math.Ceiling(readings.Max(reading => PanelsFor(reading, x, from.Value, to.Value))));
        for (; panels * PointsOfPanel <= Limits.FieldPositions; panels *= 2)
        {
            if (IsResolved(call, body, x, (int)panels))
                return Sum(call, call.Graph, body, x, (int)panels);
        }

        throw Refused(call, readings[0], "it would take too many positions");
    }

    private static ScriptException Refused(Invocation call, Node reading, string why) => ProcessErrors.Misread(
        call.Span,
        $"`{FunctionReading.FunctionOf(reading).Name}` cannot be integrated here, because {why}.",
        "Sum over positions of your own choice: `h * sum [for i in 1..n -> f((i - 0.5) * h)]`.");

    // From the fastest that the position moves between a few places.
    private static double PanelsFor(Node reading, Node x, double from, double to)
    {
        const int Places = 16;
        var field = (RandomField)FunctionReading.FunctionOf(reading).Process!;
        var graph = new GraphBuilder();
        var track = Enumerable.Range(0, Places + 1).Select(i => PositionAt(from + ((to - from) * i / Places))).ToList();
        var lengths = Places * track.Zip(track.Skip(1), Vectors.Distance).Max() / field.Kernel.Reach;
        return lengths * (field.Kernel.IsSmooth ? SmoothPanels : RoughPanels) * (1 - Settled);

        double[] PositionAt(double value)
        {
            var position = graph.Substitute(FunctionReading.PositionOf(reading), node =>
                node.Op == Op.Symbol ? graph.Constant(node == x ? value : from) : null);
            return field.Scaled(Array.ConvertAll(position, coordinate => coordinate.Value));
        }
    }

    private static bool IsResolved(Invocation call, Node body, Node x, int panels)
    {
        // The variable of an outer integral is given a value from this one's range.
        var graph = new GraphBuilder();
        var middle = graph.Constant((call[1].AsNumber().Node.Value + call[2].AsNumber().Node.Value) / 2);
        var alone = graph.Substitute(body, node => node == x ? x : node.Symbol is null or Model.RandomVariable ? null : middle);
        var size = graph.Apply(Op.Abs, alone);
        Node[] sums = [Sum(call, graph, alone, x, panels), Sum(call, graph, alone, x, 2 * panels), Sum(call, graph, size, x, panels)];
        return OperandSamples.Of(sums, call.Expansion, call.Span, MostAncestors)
            .All(values => !(Math.Abs(values[0] - values[1]) > Settled * Math.Abs(values[2])));
    }

    private static Node Sum(Invocation call, GraphBuilder graph, Node body, Node x, int panels)
    {
        var from = call[1].AsNumber().Node.Value;
        var width = (call[2].AsNumber().Node.Value - from) / panels;
        var rule = GaussRule.Legendre(PointsOfPanel);
        var dependent = Formula.Dependents([body], x);
        var weights = new List<double>();
        var terms = new List<Node>();
        for (var panel = 0; panel < panels; panel++)
        {
            call.Expansion.Spend(PointsOfPanel * dependent.Count, call.Span);
            foreach (var (point, weight) in rule.Nodes.Zip(rule.Weights))
            {
                var at = graph.Constant(from + (width * (panel + ((1 + point) / 2))));
                weights.Add(weight * width / 2);
                terms.Add(graph.Substitute(body, node => node == x ? at : dependent.Contains(node) ? null : node));
            }
        }

        return graph.Dot([.. weights], [.. terms]);
    }
}
