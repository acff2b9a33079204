using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The far side of the surface as a union of smooth pieces. Fixing the branch of every min, max, abs, if, sign, floor and ceil leaves
/// smooth constraints c(u) ≤ 0: <i>surface constraints</i>, which say that G has crossed zero, and <i>branch constraints</i>, which say
/// that those branches are the ones taken. The choices are inputs of one graph, so moving to another piece compiles nothing.
/// </summary>
internal sealed class SmoothPieces
{
    private readonly GraphBuilder graph = new();
    private readonly List<Node> readings = [];
    private readonly List<Op> kinds = [];
    private readonly List<BranchConstraint> branches = [];
    private readonly int dimension;
    private readonly ScalarProgram reader;
    private readonly ScalarProgram values;
    private readonly ScalarProgram gradients;

    private SmoothPieces(LimitState limitState, int side)
    {
        dimension = limitState.Dimension;
        var margins = SurfaceConstraints(WithTablesAsChoices(limitState), side);
        var images = new Dictionary<Node, Node>();
        foreach (var node in GraphWalk.InOrder(margins.Select(margin => margin.Node)))
        {
            var operands = Array.ConvertAll(node.Operands, operand => images[operand]);
            images[node] = IsSwitch(node) ? Fix(node, operands) : graph.Rebuild(node, operands);
        }

        Node[] constraints =
        [
            .. margins.Select(margin => graph.Multiply(margin.Sign, images[margin.Node])),
            .. branches.Select(branch => branch.Constraint),
        ];
        SurfaceCount = margins.Count;
        Count = constraints.Length;

        // The inputs are u, then the choices, then a weight for each constraint.
        var firstWeight = dimension + kinds.Count;
        var weighted = graph.Sum([.. constraints.Select((node, k) => graph.Apply(Op.Scale, graph.Input(firstWeight + k), node))]);
        Node[] slopes = graph.Gradient(weighted, [.. Enumerable.Range(0, dimension).Select(graph.Input)]);
        reader = new ScalarProgram(readings, dimension);
        values = new ScalarProgram(constraints, firstWeight);
        gradients = new ScalarProgram(slopes, firstWeight + Count);
    }

    /// <summary>How many of the constraints, from the first, are surface constraints.</summary>
    public int SurfaceCount { get; }

    public int Count { get; }

    public static bool Exist(LimitState limitState)
    {
        var nodes = limitState.Nodes;
        for (var i = 0; i < nodes.Count; i++)
        {
            if (IsSwitch(nodes[i]) || TableOf(nodes[i]) is not null)
                return true;
        }

        return false;
    }

    public static SmoothPieces Of(LimitState limitState, int side) =>
        limitState.Derived.Get(() => new SmoothPieces(limitState, side), side);

    /// <summary>The piece that u lies in: −1 or 1 for each branch, or the whole number that a floor or ceil gives.</summary>
    public double[] ChoicesAt(double[] u) =>
    [
        .. reader.EvaluateAll(u).Select((reading, i) => kinds[i] switch
        {
            Op.Floor => Math.Floor(reading),
            Op.Ceiling => Math.Ceiling(reading),
            _ => reading < 0 ? -1 : 1,
        }),
    ];

    /// <summary>The piece on the other side of a branch constraint.</summary>
    public double[] Neighbour(double[] choices, int constraint)
    {
        var branch = branches[constraint - SurfaceCount];
        var next = (double[])choices.Clone();
        next[branch.Switch] = branch.Shift == 0 ? -next[branch.Switch] : next[branch.Switch] + branch.Shift;
        return next;
    }

    /// <summary>Whether G may jump at a branch constraint, rather than only kink.</summary>
    public bool MayJump(int constraint) =>
        kinds[branches[constraint - SurfaceCount].Switch] is Op.Select or Op.Sign or Op.Floor or Op.Ceiling;

    public double[] Values(double[] u, double[] choices) => values.EvaluateAll([.. u, .. choices]);

    /// <summary>Σ weights[k]·∇c[k].</summary>
    public double[] Gradient(double[] u, double[] choices, double[] weights) => gradients.EvaluateAll([.. u, .. choices, .. weights]);

    private static bool IsSwitch(Node node) =>
        node.Op is Op.Min or Op.Max or Op.Any or Op.All or Op.Abs or Op.Select or Op.Sign or Op.Floor or Op.Ceiling;

    private static LookupTable? TableOf(Node node) =>
        node.Op == Op.Call && node.Function is LookupTable { HasFewKinks: true } table ? table : null;

    private static Node WithTablesAsChoices(LimitState limitState)
    {
        if (limitState.Nodes.All(node => TableOf(node) is null))
            return limitState.Root;
        var builder = new GraphBuilder();
        var images = new Dictionary<Node, Node>();
        foreach (var node in limitState.Nodes)
        {
            var operands = Array.ConvertAll(node.Operands, operand => images[operand]);
            images[node] = TableOf(node)?.AsChoices(builder, operands[0]) ?? builder.Rebuild(node, operands);
        }

        return images[limitState.Root];
    }

    // max(a, b) ≤ 0 is a ≤ 0 and b ≤ 0, with no branch to choose.
    private static List<(Node Node, int Sign)> SurfaceConstraints(Node root, int side)
    {
        var margins = new List<(Node, int)>();
        var seen = new HashSet<(Node, int)>();
        var open = new Stack<(Node Node, int Sign)>([(root, side)]);
        while (open.TryPop(out var margin))
        {
            var (node, sign) = margin;
            if (!seen.Add(margin))
                continue;
            if (node.Op == Op.Negate)
                open.Push((node[0], -sign));
            else if (node.Op == Op.Subtract && node[1].Is(GraphBuilder.Tie))
                open.Push((node[0], sign));
            else if (sign > 0 ? node.Op is Op.Max or Op.All : node.Op is Op.Min or Op.Any)
                Array.ForEach(node.Operands, operand => open.Push((operand, sign)));
            else
                margins.Add(margin);
        }

        return margins;
    }

    private Node Fix(Node node, Node[] operands)
    {
        var index = kinds.Count;
        var choice = graph.Input(dimension + index);
        kinds.Add(node.Op);
        readings.Add(Switching(node.Op, node.Operands));
        var switching = Switching(node.Op, operands);
        if (node.Op is Op.Floor or Op.Ceiling)
        {
            var lower = graph.Add(choice, node.Op == Op.Floor ? 0 : -1);
            branches.Add(new BranchConstraint(graph.Subtract(lower, switching), index, -1));
            branches.Add(new BranchConstraint(graph.Subtract(switching, graph.Add(lower, 1)), index, 1));
            return choice;
        }

        branches.Add(new BranchConstraint(graph.Negate(graph.Multiply(choice, switching)), index, 0));
        return node.Op switch
        {
            Op.Abs => graph.Multiply(choice, switching),
            Op.Sign => choice,
            Op.Select => graph.Select(choice, operands[1], operands[2]),
            _ => graph.Select(choice, operands[0], operands[1]),
        };
    }

    // Below zero where the first branch is taken.
    private Node Switching(Op op, Node[] operands) => op switch
    {
        Op.Min or Op.Any => graph.Subtract(operands[0], operands[1]),
        Op.Max or Op.All => graph.Subtract(operands[1], operands[0]),
        _ => operands[0],
    };

    /// <summary>Crossing it adds <c>Shift</c> to the choice of that switch, or with no shift turns its sign.</summary>
    private sealed record BranchConstraint(Node Constraint, int Switch, int Shift);
}
