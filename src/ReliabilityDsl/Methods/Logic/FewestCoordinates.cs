using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>
/// A margin that has many coordinates but feels only a few linear forms of them, as that of one correlated strength and one load does,
/// restated over an orthonormal basis of those forms. Distances, and so design points and curvatures, stay as they are.
/// </summary>
/// <param name="Local">The margin over the new coordinates.</param>
/// <param name="Basis">The direction of each among the margin's own coordinates.</param>
internal sealed record FewestCoordinates(LimitState Local, List<double[]> Basis)
{
    // With fewer coordinates there is little to gain, and each form costs a walk of the graph.
    private const int FewestToReduce = 8;
    private const int MostForms = 16;

    // A form lies in the span of the earlier ones if no more than this share of it is left.
    private const double Dependent = 1e-14;

    /// <summary>Null unless it would at least halve the coordinates.</summary>
    /// <param name="nodes">The margin's graph, each node after its operands.</param>
    /// <param name="coordinates">Its inputs, rising.</param>
    public static FewestCoordinates? Of(List<Node> nodes, int[] coordinates)
    {
        // A program's journal knows its runs by their exact inputs.
        if (coordinates.Length < FewestToReduce || nodes.Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            return null;
        var forms = LinearForms(nodes);
        if (forms.Count > Math.Min(MostForms, coordinates.Length / 2))
            return null;
        var graph = new GraphBuilder();
        var basis = new List<double[]>();
        var axes = new List<Node>();
        var images = new Dictionary<Node, Node>();
        foreach (var form in forms)
        {
            var slopes = new double[coordinates.Length];
            var offset = Expand(form, coordinates, slopes);
            if (!double.IsFinite(offset + Vectors.Norm(slopes)))
                return null;

            // Gram–Schmidt, twice over for the sake of rounding.
            var rest = basis.Concat(basis).Aggregate(slopes, Vectors.Across);
            if (Vectors.Norm(rest) > Dependent * Vectors.Norm(slopes))
            {
                axes.Add(graph.Input(basis.Count));
                basis.Add(Vectors.Normalised(rest));
            }

            var weights = new double[basis.Count];
            for (var k = 0; k < weights.Length; k++)
                weights[k] = Vectors.Dot(slopes, basis[k]);
            images[form] = graph.Add(graph.Dot(weights, [.. axes]), offset);
        }

        return basis.Count == 0 ? null : new(new LimitState(graph.Substitute(nodes[^1], images.GetValueOrDefault), basis.Count), basis);
    }

    // The largest parts of the graph that are linear in the coordinates.
    private static List<Node> LinearForms(List<Node> nodes)
    {
        var isLinear = new NodeMap<bool>(nodes.Count);
        var forms = new List<Node>();
        foreach (var node in nodes)
        {
            var isOwnForm = Mode.IsLinearStep(node);
            for (var i = 0; i < node.Arity && isOwnForm; i++)
                isOwnForm = isLinear[node[i]];
            isLinear[node] = isOwnForm;
            for (var i = 0; i < node.Arity && !isOwnForm && forms.Count <= MostForms; i++)
            {
                if (isLinear[node[i]] && !node[i].IsConstant && !forms.Contains(node[i]))
                    forms.Add(node[i]);
            }
        }

        return isLinear[nodes[^1]] ? [nodes[^1]] : forms;
    }

    // Adds the form's slope along each coordinate, and returns its value at the origin. Each node hands its weight to its operands.
    private static double Expand(Node form, int[] coordinates, double[] slopes)
    {
        var nodes = GraphWalk.InOrder([form]);
        var weights = new NodeMap<double>(nodes.Count) { [form] = 1 };
        var offset = 0.0;
        for (var place = nodes.Count - 1; place >= 0; place--)
        {
            var node = nodes[place];
            weights.TryGetValue(node, out var weight);
            if (node.Op == Op.Input)
                slopes[Array.BinarySearch(coordinates, node.Index)] += weight;
            else if (node.IsConstant)
                offset += weight * node.Value;
            for (var i = 0; i < node.Arity; i++)
            {
                weights.TryGetValue(node[i], out var before);
                weights[node[i]] = before + (weight * Factor(node, i));
            }
        }

        return offset;
    }

    private static double Factor(Node node, int operand) => node.Op switch
    {
        Op.Dot => node.Weights[operand],
        Op.Negate => -1,
        Op.Subtract => operand == 0 ? 1 : -1,
        Op.Multiply => node[operand].IsConstant ? 0 : node[1 - operand].Value,
        Op.Divide => operand == 0 ? 1 / node[1].Value : 0,
        _ => 1,
    };
}
