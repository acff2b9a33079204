using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>A quick look for design points beside the one that FORM found.</summary>
internal static class OtherDesignPoints
{
    /// <summary>Another design point is reported if its first-order probability is this fraction of the nearest one's.</summary>
    public const double WorthSaying = 0.01;

    // The survey's budget: about a tenth of a second, so that FORM stays quick.
    private const double Work = 1e8;
    private const int MostEvaluations = 20_000;
    private const int FurtherStarts = 9;

    // So many of its rough points are refined. Each starts near its answer, and needs few iterations.
    private const int MostPoints = 12;
    private const int MostIterations = 100;

    /// <summary>
    /// Other true local minima of distance whose Φ(−|β|) is at least <paramref name="fraction"/> of that at <paramref name="known"/>,
    /// nearest first; some may be nearer than it. If that search failed, any will do.
    /// There are none for an expensive model, which is never evaluated.
    /// </summary>
    public static (List<DesignPoint> Points, long Evaluations) Find(
        LimitState limitState, DesignPoint known, CancellationToken cancellation, double fraction = WorthSaying)
    {
        var others = new List<DesignPoint>();
        if (!SearchProfile.For(limitState).LooksForOtherPoints)
            return (others, 0);

        // Where the origin fails, the design points are the nearest points of the safe region.
        var sought = known.OriginValue < 0 ? new LimitState(new GraphBuilder().Not(limitState.Root), limitState.Dimension) : limitState;
        var minimum = known is { Converged: true, IsCheckedMinimum: true } ? known.U : null;
        var survey = new DesignPointSurvey(sought, cancellation) { Minimum = minimum };
        var budget = new Budget(MostEvaluations, Work);
        survey.Run(budget, FurtherStarts);
        var logKnown = known.Converged ? StandardNormal.LogCdf(-Math.Abs(known.Beta)) : double.NegativeInfinity;
        var least = logKnown + Math.Log(fraction);
        var evaluations = budget.Evaluations;
        var candidates = survey.Points.Where(u => StandardNormal.LogCdf(-Vectors.Norm(u)) >= least && IsNew(u));
        var settings = new SearchSettings { ScanWidely = false, MaxIterations = MostIterations, Cancellation = cancellation };
        foreach (var u in candidates.OrderBy(Vectors.Norm).Take(MostPoints))
        {
            var point = DesignPointSearch.FindRewritten(limitState, settings with { Start = u });
            evaluations += point.Evaluations;
            if (point.Converged && IsNew(point.U))
                others.Add(point);
        }

        return ([.. others.OrderBy(point => Math.Abs(point.Beta))], evaluations);

        bool IsNew(double[] u) =>
            others.Append(known).All(point => !point.Converged || Vectors.Distance(point.U, u) > DesignPointSurvey.SamePoint);
    }
}
