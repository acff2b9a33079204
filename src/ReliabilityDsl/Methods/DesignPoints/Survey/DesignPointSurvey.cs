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
    private const int MostCutSets = 2_000;
    private const double SamePoint = 0.3;

    private readonly FailureLogic logic = FailureLogic.Of(limitState);
    private readonly bool isExpensive = limitState.IsExpensive;
    private readonly double evaluationCost = Cost.OfGradient(limitState);
    private readonly List<double[]> points = [];

    /// <summary>In the order found. The origin is one where it fails.</summary>
    public IReadOnlyList<double[]> Points => points;

    /// <summary>Searches every cut set from the origin, then each curved one from so many further starts, while the budget lasts.</summary>
    public void Run(Budget budget, int furtherStarts)
    {
        var origin = new double[limitState.Dimension];
        if (logic.Root.IsConstant || origin.Length == 0 || ValuesAt(origin, budget) is not { } atOrigin)
            return;
        var curved = new List<(CutSetSearch Search, double[]? First)>();
        foreach (var cut in CutSets.Nearest(logic, atOrigin, (int)Math.Clamp(budget.Affordable(evaluationCost) / 2, 1, MostCutSets)))
        {
            if (IsSpent(budget))
                return;

            // A start a little off the origin has a slope where the origin has none, and does not follow a symmetry to a saddle.
            var search = SearchOf(cut, budget);
            var first = search.From(search.IsLinear ? origin : Start(search, 0, 0.2));
            Add(first, budget);
            if (!search.IsLinear)
                curved.Add((search, first));
        }

        for (var round = 0; round < furtherStarts; round++)
        {
            foreach (var (search, first) in curved.TakeWhile(_ => !IsSpent(budget)))
            {
                var radius = Math.Max(2, first is null ? 3 + (round % 3) : Norm(first));
                Add(search.From(round == 0 && first is not null ? Scaled(-1, first) : FurtherStart(search, round, radius)), budget);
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
        var found = SearchOf(CutSets.Governing(logic, values), budget).From(failed);
        return Add(found, budget) ? found : null;
    }

    private bool IsSpent(Budget budget) => cancellation.IsCancellationRequested || budget.Affordable(evaluationCost) < 2;

    private CutSetSearch SearchOf(Node[] cut, Budget budget) => new(Array.ConvertAll(cut, logic.ModeOf), budget, isExpensive);

    private Dictionary<Node, double>? ValuesAt(double[] u, Budget budget) =>
        logic.Gates.Count == 0 ? new() { [logic.Root] = 1 } : budget.TrySpend(1, evaluationCost) ? logic.ValuesAt(u) : null;

    // With few coordinates the axes come first, since limit states are written along them.
    private double[] FurtherStart(CutSetSearch search, int round, double radius)
    {
        var (count, sign) = (search.Coordinates.Count, round % 2 == 0 ? 1 : -1);
        if (count > 3 || round > 2 * count || round == 0)
            return Start(search, 1 + ((round + 1) / 2), sign * radius);
        var start = Start(search, round, 0.2);
        start[search.Coordinates[(round - 1) / 2]] += sign * radius;
        return start;
    }

    private double[] Start(CutSetSearch search, int index, double radius)
    {
        var (start, direction) = (new double[limitState.Dimension], Generic(search.Coordinates.Count, index));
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
        if (logic.Gates.Count > 0 && Norm(u) > 0 && budget.TrySpend(1, evaluationCost / 3) && limitState.Value(Scaled(0.97, u)) < 0)
            return false;
        points.Add(u);
        return true;
    }
}
