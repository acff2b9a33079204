using ReliabilityDsl.Calculus;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Design;

/// <summary>
/// Proves that the failure domain only shrinks, or only grows, as a constant θ moves over an interval. That is so where G is
/// continuous in θ, and ∂G/∂θ keeps one sign wherever G may be 0. Both are enclosed over boxes of u. Any thread may use it.
/// </summary>
internal sealed class Nesting
{
    private const int MostBoxes = 256;

    // A box beyond the design point is let pass if its probability is below this share of pf. All of them come to under 3%.
    private const double NegligibleShare = 1e-4;

    private readonly int dimension;
    private readonly IntervalProgram value;
    private readonly IntervalProgram slope;
    private readonly IntervalProgram[] switches;

    // Input 0 is θ. Then come u, and then the other constants.
    private Nesting(int dimension, Node root, Node slope, IEnumerable<Node> switches)
    {
        this.dimension = dimension;
        value = new IntervalProgram(root);
        this.slope = new IntervalProgram(slope);
        this.switches = [.. switches.Select(margin => new IntervalProgram(margin))];
    }

    /// <summary>For the first of a problem's open constants; null if it passes through something that may jump.</summary>
    public static Nesting? Of(Problem symbolic)
    {
        var n = symbolic.Dimension;
        var graph = new GraphBuilder();
        var root = graph.Substitute(symbolic.LimitState.Root, node => node switch
        {
            { Symbol: OpenConstant open } => graph.Input(open.Index == 0 ? 0 : n + open.Index),
            { Op: Op.Input } => graph.Input(1 + node.Index),
            _ => null,
        });
        var moving = new HashSet<Node> { graph.Input(0) };
        var path = GraphWalk.InOrder([root]).FindAll(node => Array.Exists(node.Operands, moving.Contains) && moving.Add(node));
        if (path.Exists(MayJump))
            return null;
        var choices = path.FindAll(node => node.Op == Op.Select && moving.Contains(node[0]));
        return new Nesting(n, root, graph.Tangent(root, path, graph.Input(0)), choices.ConvertAll(choice => choice[0]));
    }

    /// <summary>Whether it is proved, but for a negligible part of space, that G rises with θ on the surface, or that it falls.</summary>
    /// <param name="from">The constants at one end.</param>
    /// <param name="to">θ at the other end.</param>
    /// <param name="sign">1 to prove that G never falls as θ rises, −1 that it never rises.</param>
    /// <param name="beta">The larger |β| of the two ends.</param>
    public bool Holds(double[] from, double to, int sign, double beta)
    {
        var range = Enclosure.Between(from[0], to);
        var negligible = NegligibleShare * StandardNormal.Sf(beta);
        var reach = -StandardNormal.Quantile(negligible / (2 * dimension));
        var whole = new Enclosure[dimension + from.Length - 1];
        for (var i = 0; i < whole.Length; i++)
            whole[i] = i < dimension ? new Enclosure(-reach, reach) : Enclosure.Point(from[1 + i - dimension]);

        var open = new Stack<Enclosure[]>();
        open.Push(whole);
        for (var boxes = 0; boxes < MostBoxes && open.TryPop(out var box); boxes++)
        {
            if (IsNested(box, range, sign) || IsNegligible(box, beta, negligible))
                continue;
            var widest = Widest(box);
            var middle = (box[widest].Low + box[widest].High) / 2;
            open.Push(With(box, widest, box[widest] with { High = middle }));
            open.Push(With(box, widest, box[widest] with { Low = middle }));
        }

        return double.IsFinite(reach) && open.Count == 0;
    }

    // Of the functions that are no formula, only a guard is known to be continuous in its operand.
    private static bool MayJump(Node node) =>
        node.Op is Op.Floor or Op.Ceiling or Op.Sign or Op.Atan2 || (node.Op == Op.Call && node.Function is not ParameterGuard);

    private static Enclosure[] With(Enclosure[] box, int coordinate, Enclosure side)
    {
        Enclosure[] part = [.. box];
        part[coordinate] = side;
        return part;
    }

    private bool IsNested(Enclosure[] box, Enclosure range, int sign)
    {
        var values = value.Given(box)(range);
        if (values.MayBeUndefined || !values.IsBounded)
            return false;
        if (values.Low > 0 || values.High < 0)
            return true;
        var slopes = slope.Given(box)(range);
        return !slopes.MayBeUndefined && (sign > 0 ? slopes.Low >= 0 : slopes.High <= 0)
            && Array.TrueForAll(switches, margin => margin.Given(box)(range) is { High: < 0 } or { Low: >= 0 });
    }

    private bool IsNegligible(Enclosure[] box, double beta, double negligible)
    {
        var probability = 1.0;
        var squaredDistance = 0.0;
        for (var i = 0; i < dimension; i++)
        {
            probability *= StandardNormal.Between(box[i].Low, box[i].High);
            squaredDistance += box[i].Magnitude.Low * box[i].Magnitude.Low;
        }

        return probability < negligible && squaredDistance > beta * beta;
    }

    private int Widest(Enclosure[] box)
    {
        var widest = 0;
        for (var i = 1; i < dimension; i++)
            widest = box[i].Width > box[widest].Width ? i : widest;
        return widest;
    }
}
