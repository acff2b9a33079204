using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The far side of the surface as a union of smooth pieces. Fixing the branch of every min, max, abs, if, sign, floor and ceil leaves
/// smooth constraints c(u) ≤ 0: the <i>goals</i>, which say that G has crossed zero, and the <i>walls</i>, within which those branches
/// are the ones taken. The choices are inputs of one graph, so moving to another piece compiles nothing.
/// </summary>
internal sealed class Pieces
{
    private readonly GraphBuilder graph = new();
    private readonly List<Node> readings = [];
    private readonly List<Op> kinds = [];
    private readonly List<Wall> walls = [];
    private readonly int dimension;
    private readonly ScalarProgram reader;
    private readonly ScalarProgram values;
    private readonly ScalarProgram gradients;

    private Pieces(LimitState limitState, int side)
    {
        dimension = limitState.Dimension;
        var goals = Goals(limitState.Root, side);
        var images = new Dictionary<Node, Node>();
        foreach (var node in GraphWalk.InOrder(goals.Select(goal => goal.Node)))
        {
            var operands = Array.ConvertAll(node.Operands, operand => images[operand]);
            images[node] = IsSwitch(node) ? Fix(node, operands) : graph.Rebuild(node, operands);
        }

        Node[] constraints =
            [.. goals.Select(goal => graph.Multiply(goal.Sign, images[goal.Node])), .. walls.Select(wall => wall.Constraint)];
        (GoalCount, Count) = (goals.Count, constraints.Length);
        var weighted =
            graph.Sum([.. constraints.Select((node, k) => graph.Apply(Op.Scale, graph.Input(dimension + kinds.Count + k), node))]);
        Node[] slopes = graph.Gradient(weighted, [.. Enumerable.Range(0, dimension).Select(graph.Input)]);
        reader = new ScalarProgram(readings, dimension);
        values = new ScalarProgram(constraints, dimension + kinds.Count);
        gradients = new ScalarProgram(slopes, dimension + kinds.Count + Count);
    }

    /// <summary>How many of the constraints, from the first, are goals.</summary>
    public int GoalCount { get; }

    public int Count { get; }

    public static bool Exist(LimitState limitState)
    {
        var nodes = limitState.Nodes;
        for (var i = 0; i < nodes.Count; i++)
        {
            if (IsSwitch(nodes[i]))
                return true;
        }

        return false;
    }

    public static Pieces Of(LimitState limitState, int side) => limitState.Derived.Get(() => new Pieces(limitState, side), side);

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

    /// <summary>The piece on the other side of a wall.</summary>
    public double[] Through(double[] choices, int constraint)
    {
        var (wall, next) = (walls[constraint - GoalCount], (double[])choices.Clone());
        next[wall.Switch] = wall.Shift == 0 ? -next[wall.Switch] : next[wall.Switch] + wall.Shift;
        return next;
    }

    /// <summary>Whether G may jump at a wall, rather than only kink.</summary>
    public bool MayJump(int constraint) => kinds[walls[constraint - GoalCount].Switch] is Op.Select or Op.Sign or Op.Floor or Op.Ceiling;

    public double[] Values(double[] u, double[] choices) => values.EvaluateAll([.. u, .. choices]);

    /// <summary>Σ weights[k]·∇c[k].</summary>
    public double[] Gradient(double[] u, double[] choices, double[] weights) => gradients.EvaluateAll([.. u, .. choices, .. weights]);

    private static bool IsSwitch(Node node) =>
        node.Op is Op.Min or Op.Max or Op.Any or Op.All or Op.Abs or Op.Select or Op.Sign or Op.Floor or Op.Ceiling;

    // max(a, b) ≤ 0 is a ≤ 0 and b ≤ 0, with no branch to choose.
    private static List<(Node Node, int Sign)> Goals(Node root, int side)
    {
        var (goals, seen, open) = (new List<(Node, int)>(), new HashSet<(Node, int)>(), new Stack<(Node Node, int Sign)>([(root, side)]));
        while (open.TryPop(out var goal))
        {
            var (node, sign) = goal;
            if (!seen.Add(goal))
                continue;
            if (node.Op == Op.Negate || (node.Op == Op.Subtract && node[1].Is(GraphBuilder.Tie)))
                open.Push((node[0], node.Op == Op.Negate ? -sign : sign));
            else if (sign > 0 ? node.Op is Op.Max or Op.All : node.Op is Op.Min or Op.Any)
                Array.ForEach(node.Operands, operand => open.Push((operand, sign)));
            else
                goals.Add(goal);
        }

        return goals;
    }

    private Node Fix(Node node, Node[] operands)
    {
        var (index, choice) = (kinds.Count, graph.Input(dimension + kinds.Count));
        kinds.Add(node.Op);
        readings.Add(Switching(node.Op, node.Operands));
        var switching = Switching(node.Op, operands);
        if (node.Op is Op.Floor or Op.Ceiling)
        {
            var lower = graph.Add(choice, node.Op == Op.Floor ? 0 : -1);
            walls.Add(new Wall(graph.Subtract(lower, switching), index, -1));
            walls.Add(new Wall(graph.Subtract(switching, graph.Add(lower, 1)), index, 1));
            return choice;
        }

        walls.Add(new Wall(graph.Negate(graph.Multiply(choice, switching)), index, 0));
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

    private sealed record Wall(Node Constraint, int Switch, int Shift);
}
