using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>One variable of a joint density: the symbol that stands for it in the formula, and its side of the box.</summary>
internal sealed record JointAxis(Node Argument, double Lower, double Upper)
{
    public bool IsFinite => double.IsFinite(Upper - Lower);

    public Window Window => IsFinite ? Window.Around(Lower, Upper - Lower, Lower, Upper) : Window.Around(0, 1, Lower, Upper);
}

/// <summary>A joint density taken apart for the Rosenblatt transformation: the density of the first k variables, for each k.</summary>
internal static class JointDensity
{
    // Points along each axis of the grids on which the density is checked.
    private const int GridPoints = 13;

    // Each corner adds a piece to the quadrature along its axis.
    private const int MostCorners = 3;

    /// <summary>Item k is the density with the variables after k integrated out.</summary>
    /// <exception cref="DistributionException">The density is negative or undefined inside the box.</exception>
    public static Node[] Marginals(GraphBuilder graph, Node density, IReadOnlyList<JointAxis> axes)
    {
        CheckSign(density, axes);
        var marginals = new Node[axes.Count];
        marginals[^1] = density;
        for (var k = axes.Count - 1; k > 0; k--)
        {
            var f = marginals[k];
            var axis = axes[k];
            marginals[k - 1] = (axis.IsFinite
                ? Polynomial.Integral(graph, f, axis.Argument, graph.Constant(axis.Lower), graph.Constant(axis.Upper))
                : null)
                ?? ByFixedRule(graph, f, axis, [.. axes.Take(k)])
                ?? Adaptively(graph, f, axis);
        }

        return marginals;
    }

    private static void CheckSign(Node density, IReadOnlyList<JointAxis> axes)
    {
        if (OverAxes(density, axes) is not { } program)
            return;
        var values = Grid(axes, 3 * GridPoints).Select(point => (Point: point, Value: program.Evaluate(point))).ToList();
        var slack = 1e-12 * values.Select(entry => entry.Value).Where(double.IsFinite).DefaultIfEmpty().Max(Math.Abs);
        foreach (var (point, value) in values.Where(entry =>
            entry.Value < -slack || (double.IsNaN(entry.Value) && axes.All(axis => axis.IsFinite))))
        {
            throw new DistributionException(
                "pdf",
                $"A density is never negative or undefined, but this one is {Words.Number(value, 4)} at " +
                $"({string.Join(", ", point.Select(x => Words.Number(x, 4)))}).",
                "Check lower and upper, or write `max(0, …)`.");
        }
    }

    // The smallest Gauss–Legendre rule, between each corner and the next, that agrees with the adaptive integral all over the box.
    private static Node? ByFixedRule(GraphBuilder graph, Node f, JointAxis axis, IReadOnlyList<JointAxis> others)
    {
        if (!axis.IsFinite || !others.All(other => other.IsFinite) || HasIntegral(f) || Ends(graph, f, axis) is not { } ends
            || OverAxes(Adaptively(graph, f, axis), others) is not { } exact)
        {
            return null;
        }

        var references = Grid(others, GridPoints).Select(point => (Point: point, Value: exact.Evaluate(point))).ToList();
        foreach (var rule in ((int[])[3, 6, 10, 16, 24, 40, 64]).Select(GaussRule.Legendre))
        {
            var integral =
                graph.Sum([.. ends.Zip(ends.Skip(1), (from, to) => Piece(rule, from, graph.Multiply(0.5, graph.Subtract(to, from))))]);
            var program = OverAxes(integral, others)!;
            if (references.TrueForAll(reference =>
                Math.Abs(program.Evaluate(reference.Point) - reference.Value) <= 1e-10 * reference.Value))
                return integral;
        }

        return null;

        Node Piece(GaussRule rule, Node from, Node half) => graph.Apply(Op.Scale, half, graph.Dot(
            rule.Weights, [.. rule.Nodes.Select(t =>
                graph.Substitute(f, node => node == axis.Argument ? graph.Add(from, graph.Multiply(1 + t, half)) : null))]));
    }

    // The axis's bounds with the corners between them, rising. Null where f has many, or a branch that no corner accounts for.
    private static List<Node>? Ends(GraphBuilder graph, Node f, JointAxis axis)
    {
        var corners = Polynomial.Corners(graph, f, axis.Argument).ToList();
        if (corners.Count > MostCorners || (corners.Count == 0 && Formula.Dependents([f], axis.Argument).Any(Branches)))
            return null;
        var lower = graph.Constant(axis.Lower);
        var upper = graph.Constant(axis.Upper);
        var ends = new List<Node> { lower };
        foreach (var corner in corners)
        {
            var next = graph.Select(graph.Subtract(corner, lower), lower, graph.Select(graph.Subtract(upper, corner), upper, corner));
            for (var i = 1; i < ends.Count; i++)
                (ends[i], next) = (graph.Apply(Op.Min, ends[i], next), graph.Apply(Op.Max, ends[i], next));
            ends.Add(next);
        }

        return [.. ends, upper];

        static bool Branches(Node node) => node.Op is Op.Select or Op.Min or Op.Max or Op.Abs or Op.Floor or Op.Ceiling or Op.Sign;
    }

    private static bool HasIntegral(Node f) => GraphWalk.InOrder([f]).Exists(node => node.Op == Op.Call && node.Function is Integral);

    // An adaptive integral within another would take milliseconds for each sample.
    private static Node Adaptively(GraphBuilder graph, Node f, JointAxis axis)
    {
        if (HasIntegral(f))
        {
            throw new DistributionException(
                "pdf",
                "This density of three variables is past the limit of what can be integrated fast: it has an infinite bound, " +
                "a curved edge, " +
                "a sharp peak or a random parameter.",
                "Give a finite box close around the mass, or state each variable given the earlier ones, with Custom.");
        }

        var formula = Formula.Of([f], axis.Argument);
        return graph.Call(new Integral(new SlicedDensity(formula.Bodies[0], formula.Operands.Length), axis.Window), formula.Operands);
    }

    // Null if the graph depends on anything else, such as an earlier variable.
    private static ScalarProgram? OverAxes(Node f, IReadOnlyList<JointAxis> axes)
    {
        var graph = new GraphBuilder();
        var inputs = axes.Index().ToDictionary(entry => entry.Item.Argument, entry => graph.Input(entry.Index));
        var closed = graph.Substitute(f, inputs.GetValueOrDefault);
        return GraphWalk.InOrder([closed]).Exists(node => node.Op == Op.Symbol) ? null : new ScalarProgram([closed], axes.Count);
    }

    // Chebyshev points, which crowd towards the faces of the box without touching them.
    private static IEnumerable<double[]> Grid(IReadOnlyList<JointAxis> axes, int points) => axes.Aggregate(
        (IEnumerable<double[]>)[[]],
        (grid, axis) => grid.SelectMany(_ => Enumerable.Range(0, points), (point, i) =>
        {
            var window = axis.Window;
            var share = (1 - Math.Cos(Math.PI * (i + 0.5) / points)) / 2;
            return (double[])[.. point, window.At(window.From + (share * (window.To - window.From)))];
        }));

    private sealed class Integral(SlicedDensity density, Window window) : GraphFunction
    {
        public override string Name => "the integral of the joint density";

        public override double Evaluate(ReadOnlySpan<double> arguments) => density.Total(arguments, window, tolerance: 1e-12);
    }
}
