using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// A problem that was bound once with some constants θ left open, so that other values of them need nothing to be built again.
/// What depends on θ alone is worked out once for each θ, and enters G as its parameters. Any thread may use it.
/// </summary>
internal sealed class ParametricProblem
{
    private readonly int[] constants;
    private readonly ScalarProgram parameters;
    private readonly LimitState surface;
    private readonly Lazy<ScalarProgram> physical;

    /// <param name="symbolic">The problem over symbols that are <see cref="OpenConstant"/>.</param>
    public ParametricProblem(Problem symbolic)
    {
        Symbolic = symbolic;
        Node[] roots = [symbolic.LimitState.Root, .. symbolic.Space.Physical];
        var nodes = GraphWalk.InOrder(roots);
        var open = nodes.FindAll(node => node.Symbol is OpenConstant);
        constants = [.. open.ConvertAll(IndexOf)];

        var random = new HashSet<Node>();
        var moving = nodes.FindAll(node => (node.Op == Op.Input || Array.Exists(node.Operands, random.Contains)) && random.Add(node));
        IsPlane = GraphWalk.InOrder([roots[0]]).TrueForAll(node => !random.Contains(node) || IsLinearIn(node, random));

        // The parameters are the largest parts that depend on θ and not on u.
        var needed = new HashSet<Node>([.. roots, .. moving.SelectMany(node => node.Operands)]);
        var shared = nodes.FindAll(node => needed.Contains(node) && !random.Contains(node) && !node.IsConstant);
        var graph = new GraphBuilder();
        parameters = new ScalarProgram(graph.Substitute(shared, AsInputs(graph, open, 0)), constants.Length);
        var images = graph.Substitute(roots, AsInputs(graph, shared, symbolic.Dimension));
        surface = new LimitState(images[0], symbolic.Dimension, new double[shared.Count]);
        physical = new(() => new ScalarProgram(images[1..], symbolic.Dimension + shared.Count));
    }

    /// <summary>Its names, units and dependence serve at every θ. Its own graphs cannot be evaluated.</summary>
    public Problem Symbolic { get; }

    /// <summary>Whether G is linear in u at every θ.</summary>
    public bool IsPlane { get; }

    public bool DependsOn(int constant) => Array.IndexOf(constants, constant) >= 0;

    /// <summary>G at some values of the constants.</summary>
    public LimitState At(double[] values)
    {
        var used = new double[constants.Length];
        for (var i = 0; i < used.Length; i++)
            used[i] = values[constants[i]];
        return surface.At(parameters.EvaluateAll(used));
    }

    /// <summary>The variables' values in SI at a point of one of the limit states that <see cref="At"/> gave.</summary>
    public double[] ToPhysical(LimitState limitState, double[] u) => physical.Value.EvaluateAll([.. u, .. limitState.Parameters]);

    private static int IndexOf(Node open) => ((OpenConstant)open.Symbol!).Index;

    private static Func<Node, Node?> AsInputs(GraphBuilder graph, List<Node> listed, int first)
    {
        var inputs = new Dictionary<Node, Node>();
        foreach (var node in listed)
            inputs[node] = graph.Input(first + inputs.Count);
        return inputs.GetValueOrDefault;
    }

    private static bool IsLinearIn(Node node, HashSet<Node> random) => node.Op switch
    {
        Op.Input or Op.Add or Op.Subtract or Op.Negate or Op.Dot => true,
        Op.Multiply => !random.Contains(node[0]) || !random.Contains(node[1]),
        Op.Divide => !random.Contains(node[1]),
        _ => false,
    };
}
