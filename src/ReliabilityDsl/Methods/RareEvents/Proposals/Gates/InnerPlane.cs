using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>The half-space α·u &gt; β of its inner coordinates in which a mode about fails, as graphs over the outer ones.</summary>
/// <param name="Coordinates">The inner coordinates.</param>
/// <param name="Alpha">A unit vector over them.</param>
/// <param name="Beta">NaN where the mode has no plane.</param>
internal sealed record InnerPlane(int[] Coordinates, Node[] Alpha, Node Beta)
{
    // Gives a direction to a mode that has no slope.
    private const double LeastSlope = 1e-150;

    // A search starts this far from the origin, where a mode may have no slope. Two points that are this far apart each get a plane.
    private const double OffCentre = 0.2;
    private const double Apart = 1;

    // The points of the rule that fits a line to a function of one coordinate.
    private const int HermitePoints = 16;

    /// <summary>
    /// A small mode is replaced by its tangent plane at each design point that it has where the outer coordinates are typical of failure.
    /// In a large one each coordinate moves little, so a function of one coordinate is replaced by its line of least squares.
    /// A mode with no inner coordinate has no plane.
    /// </summary>
    public static List<InnerPlane> Of(GraphBuilder graph, Node margin, CoordinateSplit split, double[] typical, Budget budget)
    {
        var coordinates = split.InnerOf(margin);
        if (coordinates.Length == 0)
            return [];
        var isSmall = coordinates.Length <= CoordinateSplit.MostOfSmallMode;
        var points = isSmall ? DesignPoints(graph, margin, [.. coordinates], typical, budget) : [];
        var lines = isSmall ? [] : Lines(graph, margin, split, typical.Length);
        var mode = graph.Substitute(margin, lines.GetValueOrDefault);
        return [.. points.DefaultIfEmpty(new double[typical.Length]).Select(at => Tangent(graph, mode, coordinates, at))];
    }

    private static InnerPlane Tangent(GraphBuilder graph, Node mode, int[] coordinates, double[] at)
    {
        var inner = coordinates.ToHashSet();
        var gradient = graph.Gradient(mode, Array.ConvertAll(coordinates, graph.Input));
        var there = graph.Substitute([mode, .. gradient], node => IsIn(node, inner) ? graph.Constant(at[node.Index]) : null);

        var slopes = there[1..];
        slopes[0] = graph.Add(slopes[0], LeastSlope);
        var length = graph.Apply(Op.Sqrt, graph.Sum(Array.ConvertAll(slopes, slope => graph.Multiply(slope, slope))));
        var atOrigin = graph.Subtract(there[0], graph.Dot(Array.ConvertAll(coordinates, i => at[i]), slopes));

        // Adding 0·length makes β undefined where the length is infinite, and α therefore no unit vector.
        var beta = graph.Add(graph.Divide(atOrigin, length), graph.Multiply(0, length));
        var scale = graph.Divide(graph.Constant(-1), length);
        return new(coordinates, Array.ConvertAll(slopes, slope => graph.Multiply(scale, slope)), beta);
    }

    private static bool IsIn(Node node, HashSet<int> coordinates) => node.Op == Op.Input && coordinates.Contains(node.Index);

    // The first, and another if the mode fails both ways.
    private static List<double[]> DesignPoints(GraphBuilder graph, Node margin, HashSet<int> inner, double[] typical, Budget budget)
    {
        var mode = new Mode(graph.Substitute(
            margin, node => node.Op == Op.Input && !IsIn(node, inner) ? graph.Constant(typical[node.Index]) : null));
        if (mode.IsLinear)
            return [];
        var search = new CutSetSearch([mode], budget, SearchProfile.Formula);
        var start = Vectors.Scaled(OffCentre, Vectors.Generic(mode.Coordinates.Length, 0));
        if (search.From(mode.Extend(start, typical.Length)) is not { } first)
            return [];
        var second = search.From(Vectors.Scaled(-1, first));
        return second is not null && Vectors.Distance(first, second) > Apart ? [first, second] : [first];
    }

    // f(z) ≈ E f(Z) + E[Z·f(Z)]·z. Each function has one coordinate, so all can be evaluated at once with every coordinate at z.
    private static Dictionary<Node, Node> Lines(GraphBuilder graph, Node margin, CoordinateSplit split, int dimension)
    {
        var functions = GraphWalk.InOrder([margin], IsCurve).FindAll(IsCurve);
        var program = new ScalarProgram(functions, dimension);
        var means = new double[functions.Count];
        var slopes = new double[functions.Count];
        var rule = GaussRule.Hermite(HermitePoints);
        foreach (var (z, weight) in rule.Nodes.Zip(rule.Weights))
        {
            var values = program.EvaluateAll(Vectors.Filled(dimension, z));
            Vectors.Accumulate(means, weight, values);
            Vectors.Accumulate(slopes, weight * z, values);
        }

        return functions.Index().ToDictionary(each => each.Item, each => Line(each.Index, split.SoleCurvedCoordinate(each.Item)!.Value));

        Node Line(int k, int coordinate) => graph.Add(graph.Multiply(slopes[k], graph.Input(coordinate)), means[k]);

        bool IsCurve(Node node) => node.Joint is null && split.SoleCurvedCoordinate(node) is not null;
    }
}
