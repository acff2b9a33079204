using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>Reads off a graph where a function of x may do something that a rule with a few nodes could step over.</summary>
/// <remarks>
/// A kink or a jump comes from a switch, and a narrow peak from a steep operation such as exp or a division. Between the places of the
/// <see cref="Landmarks"/> no switch is thrown, and every steep operation is monotone. Its value, a <i>sentinel</i>, then cannot change
/// between two nodes unseen. So a rule that includes its ends and resolves the sentinels has missed nothing.
/// </remarks>
internal sealed class Terrain
{
    private static readonly double[] Zero = [0];

    private readonly GraphBuilder graph = new();
    private readonly HashSet<Node> varying;
    private readonly HashSet<Node> straight = [];
    private readonly HashSet<Node> followed = [];
    private readonly HashSet<(Node Reading, double[]? Levels)> marked = [];

    // For c·uᵖ, however it is written: u.
    private readonly Dictionary<Node, Node> bases = [];

    /// <param name="functions">Over input 0 (x) and further inputs.</param>
    /// <param name="unknowns">The inputs that change with x in a way that is not known. What uses them is passed over.</param>
    public Terrain(IReadOnlyList<Node> functions, params IEnumerable<int> unknowns)
    {
        var roots = graph.Substitute(functions, _ => null);
        varying = Formula.Dependents(roots, graph.Input(0));
        varying.ExceptWith(Formula.Dependents(roots, unknowns.Select(graph.Input)));
        foreach (var node in GraphWalk.InOrder(roots).Where(varying.Contains))
        {
            Classify(node);
            Survey(node);
        }

        // A switch on an unknown may still have a part that goes by x alone, as in `t < T && y > 0`.
        foreach (var node in GraphWalk.InOrder(roots).Where(node => node.Op == Op.Select && !varying.Contains(node)))
            MarkSwitch(node[0]);
    }

    /// <summary>Each is monotone between the places of those before it, unless it is <see cref="Course.Winding"/>.</summary>
    public List<Landmark> Landmarks { get; } = [];

    public List<Node> Sentinels { get; } = [];

    /// <summary>Whether the function or a derivative of it may jump.</summary>
    public bool HasSwitches { get; private set; }

    private Node[] VaryingOperands(Node node) => Array.FindAll(node.Operands, varying.Contains);

    private void Classify(Node node)
    {
        var operands = VaryingOperands(node);
        var isLinear = node.Op switch
        {
            Op.Input or Op.Add or Op.Subtract or Op.Negate or Op.Dot => true,
            Op.Multiply => operands.Length == 1,
            Op.Divide => !varying.Contains(node[1]),
            _ => false,
        };
        if (isLinear && Array.TrueForAll(operands, straight.Contains))
            straight.Add(node);
        var keepsBase = node.Op is Op.Multiply or Op.Divide or Op.Sqrt or Op.Abs or Op.Negate
            || (node.Op == Op.Power && !varying.Contains(node[1]));
        bases[node] = keepsBase && bases[operands[0]] == bases[operands[^1]] ? bases[operands[0]] : node;
    }

    private void Survey(Node node)
    {
        switch (node.Op)
        {
            case Op.Select or Op.Abs or Op.Sign or Op.Atan2:
                MarkSwitch(node[0]);
                break;
            case Op.Min or Op.Max:
                MarkSwitch(Difference(node[0], node[1]));
                break;
            case Op.Floor or Op.Ceiling:
                HasSwitches = true;
                Mark(node[0], levels: null);
                break;
            case Op.Sqrt or Op.Log:
                Mark(node[0], Zero);
                break;
            case Op.Divide when varying.Contains(node[1]):
                Mark(node[1], Zero);
                Watch(graph.Divide(graph.Constant(1), node[1]));
                break;
            case Op.Power or Op.Tanh or Op.Erf or Op.Phi or Op.Atan:
                Mark(node[0], Zero);
                Follow(node);
                Watch(node);
                break;
            case Op.Exp:
                Follow(node[0]);
                Watch(node);
                break;
            case Op.Call when node.Function is LookupTable table:
                HasSwitches = true;
                Mark(node[0], table.Knots);
                break;
            case Op.Call when node.Function is IHasLandmarks function:
                SurveyCall(function, node);
                break;
        }
    }

    private void SurveyCall(IHasLandmarks function, Node call)
    {
        foreach (var operand in VaryingOperands(call))
            Follow(operand);
        foreach (var edge in function.Edges(graph, call))
        {
            if (!(edge.IsConstant && double.IsInfinity(edge.Value)) && !Array.Exists(edge.Operands, varying.Contains))
                MarkSwitch(Difference(call[0], edge));
        }

        if (function.Sentinel(graph, call) is { } sentinel)
            Watch(sentinel);
    }

    private Node Difference(Node a, Node b)
    {
        var difference = graph.Subtract(a, b);
        if ((varying.Contains(a) || varying.Contains(b)) && varying.Add(difference))
            Classify(difference);
        return difference;
    }

    private void Watch(Node sentinel)
    {
        if (!Sentinels.Contains(sentinel))
            Sentinels.Add(sentinel);
    }

    // A condition made with `&&`, `||` and `not` can change only where one of its comparisons does.
    private void MarkSwitch(Node margin)
    {
        var comparisons = GraphWalk.InOrder([margin], node => !IsLogic(node)).Where(node => !IsLogic(node) && varying.Contains(node));
        foreach (var comparison in comparisons)
        {
            HasSwitches = true;
            Mark(comparison, Zero);
        }

        static bool IsLogic(Node node) =>
            node.Op is Op.Any or Op.All or Op.Negate || (node.Op == Op.Subtract && node[1].Is(GraphBuilder.Tie));
    }

    private void Mark(Node reading, double[]? levels)
    {
        if (!varying.Contains(reading))
            return;

        // c·uᵖ is 0 or infinite only where u is.
        var simplest = levels == Zero ? bases[reading] : reading;
        Follow(simplest);
        Add(simplest, levels);
    }

    private void Add(Node reading, double[]? levels)
    {
        if (marked.Add((reading, levels)))
            Landmarks.Add(new(reading, levels, straight.Contains(reading) ? Course.Straight : Course.Monotone));
    }

    // Marks the places where a node may turn from rising to falling, by following it inwards through monotone operations.
    private void Follow(Node node)
    {
        var zeros = new Stack<Node>();
        while (!straight.Contains(node) && followed.Add(node))
        {
            if (bases[node] != node)
            {
                node = bases[node];
                zeros.Push(node);
            }
            else if (VaryingOperands(node) is [var only] && IsMonotone(node, only))
            {
                node = only;
            }
            else if (graph.Slope(node, 0) is { IsConstant: false } slope && !InnerGraphs.AreNoisy(slope))
            {
                Landmarks.Add(new(slope, Zero, Course.Winding));
            }
        }

        foreach (var reading in zeros)
            Add(reading, Zero);
    }

    private static bool IsMonotone(Node node, Node operand) => node.Op switch
    {
        Op.Sin or Op.Cos or Op.Tan or Op.Cosh or Op.Gamma => false,
        Op.Call => node.Function is LookupTable || node.Function.Trend(Array.IndexOf(node.Operands, operand)) != 0,
        _ => true,
    };
}
