using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>A cell that is not proved safe, with a bound on the size of its part that fails or is undefined.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Envelope">The bound.</param>
internal sealed record JudgedCell(Cell Cell, Envelope Envelope)
{
    /// <summary>Whether it is a whole box that is proved to fail.</summary>
    public bool Fails { get; init; }

    /// <summary>The inequality that would best be decided next, if that is better than halving the box.</summary>
    public Inequality? NextCut { get; init; }

    /// <summary>The coordinate that would best be split next; −1 if none would help.</summary>
    public int NextCoordinate { get; init; } = -1;
}

/// <summary>Proves a cell safe or failed, or else bounds its failing part and says how to split it. One thread uses it.</summary>
internal sealed class CellJudge
{
    // The planes are made again at the centre that the first ones lead to, while that is this far from where they were made.
    private const int MostRounds = 3;
    private const double FarFromReference = 0.3;

    // Finding the multipliers costs the cube of the number of half-spaces. Leaving some out only loosens the bound.
    private const int MostHalfSpaces = 16;

    // Even an exact plane leaves Chernoff's bound loose, by about the cell's extent along its normal. This is that slack's weight.
    private const double SlackOfExtent = 0.05;

    // Below this width, the probability of a side would have fewer than the eight digits that the bounds rely on.
    private const double Narrowest = 1.0 / (1 << 20);

    // Work, in the units of a Budget, for each operation in a pass over the graph, and for each coordinate of an envelope's total.
    private const double WorkOfOperation = 40;
    private const double WorkOfSide = 110;
    private const double WorkOfCell = 1_500;

    private readonly BoxEvaluator graph;
    private readonly LinearBounds linear;
    private readonly FailureCondition condition;
    private readonly Measure measure;
    private readonly int root;
    private readonly double workOfCall;
    private double work;

    public CellJudge(LimitState limitState, Measure measure)
    {
        var logic = FailureLogic.Of(limitState);
        this.measure = measure;
        graph = new BoxEvaluator([limitState.Root, logic.Root]);
        linear = new LinearBounds(graph, limitState.Dimension);
        root = graph.SlotOf(limitState.Root);
        graph.Enclose(Cell.Cube(limitState.Dimension, double.PositiveInfinity));
        condition = new FailureCondition(graph, graph.SlotOf(logic.Root));
        workOfCall = Cost.OfCall(limitState);
    }

    /// <summary>The work done so far.</summary>
    public double Work => work + (workOfCall * graph.Calls);

    /// <summary>About the work of judging one cell of a limit state.</summary>
    public static double WorkOfOne(LimitState limitState) =>
        WorkOfCell + (3 * WorkOfOperation * limitState.Nodes.Sum(node => Math.Max(1, node.Operands.Length - 1)));

    /// <summary>The node that a cut speaks of.</summary>
    public Node NodeOf(Inequality cut) => graph.Nodes[cut.Slot];

    /// <summary>Null if the cell is proved safe.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="parent">The envelope of a cell that holds it, if there is one.</param>
    public JudgedCell? Judge(Cell cell, Envelope? parent)
    {
        work += WorkOfCell + (WorkOfOperation * graph.Size);
        if (graph.Enclose(cell) is not { } cuts)
            return null;
        var values = graph.Ranges[root];
        var fails = values.MayBeUndefined ? true : values.Low >= 0 ? false : values.High < 0 ? true : condition.Decide();
        if (fails == false)
            return null;
        cell = cell with { Cuts = [.. cuts] };
        if (fails == true && !values.MayBeUndefined && cuts.Count == 0)
            return new JudgedCell(cell, Envelope.Flat(cell, measure)) { Fails = true };

        var (necessary, alternative) = fails is null ? condition.Requirements() : ([], null);
        var origin = values.MayBeUndefined ? OriginOfUndefined() : -1;
        var flat = Envelope.Flat(cell, measure);
        var inherited = parent?.Over(cell, measure) ?? flat;
        if (origin >= 0 && IsOpaque(origin))
            return new JudgedCell(cell, flat);
        var slack = new double[cell.Dimension];
        if (Tighten(cell, inherited, necessary, slack) is not { } envelope)
            return null;

        // With no plane to go by, the coordinates that widen the node in doubt are split.
        if (origin >= 0 || !(Vectors.Sum(slack) > 0))
            Vectors.Accumulate(
                slack, 1, linear.SharesIn(origin >= 0 ? origin : alternative?.Slot ?? (cuts.Count > 0 ? cuts[0].Slot : root)));
        envelope = flat.LogTotal < envelope.LogTotal ? flat : envelope;
        var cut = origin >= 0 ? EdgeOfDomain(origin) : alternative;
        return new JudgedCell(cell, envelope)
        {
            NextCut = cut is { } next && !graph.Ranges[next.Slot].MayBeUndefined ? next : null,
            NextCoordinate = Loosest(cell, slack),
        };
    }

    // The slack is weighed by the side's width, so that a product's two factors, which share its slack equally, take turns.
    private static int Loosest(Cell cell, double[] slack)
    {
        var loosest = -1;
        var most = 0.0;
        for (var i = 0; i < slack.Length; i++)
        {
            var width = cell.High[i] - cell.Low[i];
            if (width > Narrowest && slack[i] * Math.Sqrt(width) > most)
            {
                loosest = i;
                most = slack[i] * Math.Sqrt(width);
            }
        }

        return loosest;
    }

    /// <summary>The best envelope found, with each coordinate's part in its slack; null if the planes prove the cell safe.</summary>
    private Envelope? Tighten(Cell cell, Envelope best, List<Inequality> necessary, double[] slack)
    {
        var reference = best.Centre;
        var wanted = necessary.Count <= MostHalfSpaces / 2 ? [.. necessary] : new List<Inequality>();
        for (var round = 0; round < MostRounds; round++)
        {
            graph.EvaluateAt(reference);
            AddUnmet(wanted, necessary);
            AddUnmet(wanted, cell.Cuts);
            var sides = wanted.ConvertAll(linear.Of);
            work += WorkOfOperation * graph.Size * (0.5 + sides.Count);
            if (sides.Exists(side => side.Misses(cell)))
                return null;
            var planes = sides.FindAll(side => double.IsFinite(side.Offset));
            var (envelope, multipliers, totals) = Envelope.Least(cell, planes, measure, best.Tilt);
            work += WorkOfSide * cell.Dimension * totals;
            if (round == 0 || envelope.LogTotal < best.LogTotal)
            {
                Array.Clear(slack);
                foreach (var side in sides)
                    AddSlack(slack, cell, side, planes.IndexOf(side) is >= 0 and var j ? multipliers[j] : 0);
            }

            best = envelope.LogTotal < best.LogTotal ? envelope : best;
            if (Vectors.Distance(envelope.Centre, reference) < FarFromReference)
                break;
            reference = envelope.Centre;
        }

        return best;
    }

    // An inequality that holds at the reference point would not move the bound.
    private void AddUnmet(List<Inequality> wanted, IReadOnlyList<Inequality> candidates)
    {
        for (var i = 0; i < candidates.Count && wanted.Count < MostHalfSpaces; i++)
        {
            if (!candidates[i].HoldsAt(graph.Values[candidates[i].Slot]) && !wanted.Contains(candidates[i]))
                wanted.Add(candidates[i]);
        }
    }

    private void AddSlack(double[] slack, Cell cell, HalfSpace side, double multiplier)
    {
        var ofExtent = measure == Envelope.Probability ? SlackOfExtent : 0;
        for (var i = 0; i < slack.Length; i++)
        {
            var extent = Math.Abs(side.Normal[i]) * Math.Min(cell.High[i] - cell.Low[i], 2);
            slack[i] += (1 + multiplier) * (side.Slack[i] + (ofExtent * extent));
        }
    }

    /// <summary>An operation that may be undefined though its operands are not, and that the limit state may use.</summary>
    private int OriginOfUndefined()
    {
        var slot = root;
        while (Array.FindIndex(Used(slot), operand => graph.Ranges[operand].MayBeUndefined) is >= 0 and var cause)
            slot = Used(slot)[cause];
        return slot;
    }

    private int[] Used(int slot) => graph.Operands[slot] switch
    {
        [var margin, var whenTrue, _] when graph.Nodes[slot].Op == Op.Select && graph.Ranges[margin].High < 0 => [margin, whenTrue],
        [var margin, _, var whenFalse] when graph.Nodes[slot].Op == Op.Select && graph.Ranges[margin].Low >= 0 => [margin, whenFalse],
        var all => all,
    };

    // No split will tell more of a function that claims nothing, such as an external model.
    private bool IsOpaque(int slot) => graph.Nodes[slot].Op == Op.Call && graph.Ranges[slot] == Enclosure.Unknown;

    // Roots, logarithms, powers and a distribution's scale all end at 0.
    private Inequality? EdgeOfDomain(int slot) =>
        graph.Operands[slot] is [var first, ..] && graph.Nodes[slot].Op is Op.Sqrt or Op.Log or Op.Power or Op.Call
            && graph.Nodes[slot] is { Joint: null, Picked: null }
            && graph.Ranges[first] is { Low: < 0, High: > 0 }
            ? new Inequality(first, 0, IsBelow: true)
            : null;
}
