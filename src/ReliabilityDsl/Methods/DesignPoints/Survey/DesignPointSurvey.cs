using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Looks for all the design points: one search for each cut set of the graph's branches, then further starts on those that are curved.
/// The starts are fixed, so what it finds does not depend on the seed.
/// </summary>
internal sealed class DesignPointSurvey(LimitState limitState, CancellationToken cancellation)
{
    /// <summary>Points nearer to each other than this mark the same failure region.</summary>
    public const double SamePoint = 0.3;

    private const int MostCutSets = 2_000;

    // A start this far off the origin, or off an axis, has a slope where they have none, and follows no symmetry to a saddle.
    private const double OffCentre = 0.2;

    // Further starts lie as far out as the cut set's first point, but no nearer than this; without one, at the usual values of β.
    private const double NearestStart = 2;
    private static readonly double[] UsualRadii = [3, 4, 5];

    // With up to so many coordinates the axes are tried first, since limit states are written along them.
    private const int MostAxes = 3;

    // A point lies inside another cut set if the system has failed already at this share of the way to it.
    private const double JustShort = 0.97;

    // The full search on a staircase keeps to no budget, so it is made only with room for so many gradients.
    private const int RoomForFullSearch = 2_000;

    private readonly FailureLogic logic = FailureLogic.Of(limitState);
    private readonly SearchProfile profile = SearchProfile.For(limitState);
    private readonly double evaluationCost = Cost.OfGradient(limitState);
    private readonly List<double[]> points = [];

    /// <summary>In the order found. The origin is one where it fails.</summary>
    public IReadOnlyList<double[]> Points => points;

    /// <summary>A point that is known to be a local minimum of distance. A search that comes close to it is cut short.</summary>
    public double[]? Minimum { get; init => field = logic.Gates.Count == 0 ? value : null; }

    /// <summary>Whether cut sets were left out because their modes would take too long to compile, or to search.</summary>
    public bool HasLeftModesOut { get; private set; }

    /// <summary>Whether the modes were searched together, in a <see cref="ModeSweep"/>.</summary>
    public bool SharesOneGraph { get; private set; }

    /// <summary>For those of them whose searches reached no point, that of their tangent plane at the origin.</summary>
    public IReadOnlyList<double[]> Guesses { get; private set; } = [];

    /// <summary>Searches every cut set from the origin, then each curved one from so many further starts, while the budget lasts.</summary>
    /// <param name="budget">For the evaluations.</param>
    /// <param name="furtherStarts">How many for each curved cut set.</param>
    /// <param name="mostCompiling">
    /// The work allowed for compiling modes; past it the farther cut sets are left out. Unless they are in series, each gets a graph of
    /// its own, so the n steps of a time history, each of which holds all those before it, take n² work.
    /// </param>
    public void Run(Budget budget, int furtherStarts, double mostCompiling = double.MaxValue)
    {
        var origin = new double[limitState.Dimension];
        if (ModeSweep.IsNeeded(limitState) && RunTogether(budget))
            return;
        if (logic.Root.IsConstant || origin.Length == 0 || ValuesAt(origin, budget) is not { } atOrigin)
            return;
        var curved = new List<(CutSetSearch Search, double[]? First)>();
        var affordable = (int)Math.Clamp(budget.Affordable(evaluationCost) / 2, 1, MostCutSets);
        var compiled = new HashSet<Node>();
        var compiling = 0.0;
        foreach (var cut in CutSets.Nearest(logic, atOrigin, affordable))
        {
            if (IsSpent(budget))
                return;
            if (compiling > mostCompiling)
            {
                HasLeftModesOut = true;
                break;
            }

            compiling += cut.Where(compiled.Add).Sum(margin => Cost.OfCompiling(logic.ModeOf(margin).Local));
            var search = SearchOf(cut, budget);
            var first = search.From(search.IsLinear ? origin : Start(search, 0, OffCentre), Minimum) ?? OnStaircase(cut, budget);
            Add(first, budget);
            if (!search.IsLinear)
                curved.Add((search, first));
        }

        for (var round = 0; round < furtherStarts; round++)
        {
            foreach (var (search, first) in curved)
            {
                if (IsSpent(budget))
                    break;
                var radius = first is null ? UsualRadii[round % UsualRadii.Length] : Math.Max(NearestStart, Norm(first));
                var start = round == 0 && first is not null ? Scaled(-1, first) : FurtherStart(search, round, radius);
                Add(search.From(start, Minimum), budget);
            }
        }
    }

    /// <summary>
    /// Searches from a point that has failed, in the cut set that fails there. Returns the design point if it is a new one.
    /// </summary>
    public double[]? From(double[] failed, Budget budget)
    {
        if (logic.Root.IsConstant || IsSpent(budget) || ValuesAt(failed, budget) is not { } values)
            return null;
        var found = SharesOneGraph ? FromInSweep(failed, values, budget) : SearchOf(CutSets.Governing(logic, values), budget).From(failed);
        return Add(found, budget) ? found : null;
    }

    // Of modes that are nearly parallel at the origin the nearest is searched, and a second if they have parted at its design point.
    // Each is searched again from opposite its point if it may fail there.
    private bool RunTogether(Budget budget)
    {
        var modes = ModeSweep.InSeries(limitState).Count;
        if (!budget.TrySpend(modes, ModeSweep.WorkToStart(limitState) / modes))
            return false;
        SharesOneGraph = true;
        var sweep = ModeSweep.Of(limitState);
        var start = Scaled(OffCentre, Generic(limitState.Dimension, 0));
        var planes = new ModePlanes(sweep, start, cancellation);
        var search = new SweepSearch(sweep, budget.For(BudgetPlan.SearchesTogether), cancellation);
        var found = search.From(planes.Leaders.Select(leader => (leader.Mode, start)));
        var seconds = planes.Seconds;
        var besides = found.Where(point => seconds.ContainsKey(point.Mode)).Select(point => (seconds[point.Mode], point.U));
        found.AddRange(search.From(search.TurnedAway(besides)));
        foreach (var (_, u) in found.Concat(search.From(search.Opposites(found))))
            Add(u, budget);
        HasLeftModesOut = search.WasCutShort;

        // A plane can be far nearer than its mode, as for a hardening spring, and would then draw all the samples.
        var nearest = points.Select(Norm).DefaultIfEmpty().Min();
        var reached = found.Select(point => point.Mode).ToHashSet();
        var missed = planes.Leaders.Where(leader => !reached.Contains(leader.Mode));
        Guesses = [.. missed.Select(leader => Scaled(Math.Max(nearest, planes.Betas[leader.Mode]), leader.Alpha))];
        return true;
    }

    private double[]? FromInSweep(double[] failed, Dictionary<Node, double> values, Budget budget)
    {
        var mode = ModeSweep.InSeries(limitState).Index().MinBy(part => values[part.Item]).Index;
        return new SweepSearch(ModeSweep.Of(limitState), budget, cancellation).From([(mode, failed)]) is [var found] ? found.U : null;
    }

    // A mode made of `floor` or `ceil` has no slope to follow. The full search goes from step to step.
    private double[]? OnStaircase(Node[] cut, Budget budget)
    {
        if (cut is not [var only] || !profile.TriesLastResorts || budget.Affordable(evaluationCost) < RoomForFullSearch)
            return null;
        var mode = logic.ModeOf(only);
        if (!mode.Local.Nodes.Any(node => node.Op is Op.Floor or Op.Ceiling))
            return null;
        var point = DesignPointSearch.FindRewritten(mode.Local, new SearchSettings { Cancellation = cancellation });
        budget.Spend(point.Evaluations, evaluationCost);
        return point is { Converged: true, Beta: > 0 } ? mode.Extend(point.U, limitState.Dimension) : null;
    }

    private bool IsSpent(Budget budget) => cancellation.IsCancellationRequested || budget.Affordable(evaluationCost) < 2;

    private CutSetSearch SearchOf(Node[] cut, Budget budget) => new(Array.ConvertAll(cut, logic.ModeOf), budget, profile);

    private Dictionary<Node, double>? ValuesAt(double[] u, Budget budget)
    {
        if (logic.Gates.Count == 0)
            return new() { [logic.Root] = 1 };
        return budget.TrySpend(1, evaluationCost) ? logic.ValuesAt(u) : null;
    }

    private double[] FurtherStart(CutSetSearch search, int round, double radius)
    {
        var count = search.Coordinates.Count;
        var sign = round % 2 == 0 ? 1 : -1;
        if (count > MostAxes || round > 2 * count || round == 0)
            return Start(search, 1 + ((round + 1) / 2), sign * radius);
        var start = Start(search, round, OffCentre);
        start[search.Coordinates[(round - 1) / 2]] += sign * radius;
        return start;
    }

    private double[] Start(CutSetSearch search, int index, double radius)
    {
        var start = new double[limitState.Dimension];
        var direction = Generic(search.Coordinates.Count, index);
        for (var i = 0; i < direction.Length; i++)
            start[search.Coordinates[i]] = radius * direction[i];
        return start;
    }

    private static bool AreSame(double[] a, double[] b)
    {
        var squares = 0.0;
        for (var i = 0; i < a.Length && squares < SamePoint * SamePoint; i++)
            squares += (a[i] - b[i]) * (a[i] - b[i]);
        return squares < SamePoint * SamePoint;
    }

    // The nearest point of one cut set is no design point of the system if it lies inside another.
    private bool Add(double[]? u, Budget budget)
    {
        if (u is null)
            return false;
        budget.Charge(points.Count * u.Length / 2.0);
        if (points.Exists(known => AreSame(known, u)))
            return false;
        var canTest = logic.Gates.Count > 0 && Norm(u) > 0 && budget.TrySpend(1, evaluationCost / Cost.ValuesPerGradient);
        if (canTest && limitState.Value(Scaled(JustShort, u)) < 0)
            return false;
        points.Add(u);
        return true;
    }
}
