using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>A quick look for design points beside the one that FORM found.</summary>
internal static class OtherDesignPoints
{
    private const double Work = 1e8;
    private const int MostEvaluations = 20_000;
    private const int MostPoints = 12;

    /// <summary>
    /// Other true local minima of distance whose Φ(−|β|) is at least <paramref name="fraction"/> of that at <paramref name="known"/>,
    /// nearest first; some may be nearer than it. There are none for an expensive model, which is never evaluated.
    /// </summary>
    public static (List<DesignPoint> Points, long Evaluations) Find(
        LimitState limitState, DesignPoint known, CancellationToken cancellation, double fraction = 0.01)
    {
        var others = new List<DesignPoint>();
        if (limitState.IsExpensive)
            return (others, 0);

        // Where the origin fails, the design points are the nearest points of the safe region.
        var sought = known.OriginValue < 0 ? new LimitState(new GraphBuilder().Not(limitState.Root), limitState.Dimension) : limitState;
        var (survey, budget) = (new DesignPointSurvey(sought, cancellation), new Budget(MostEvaluations, Work));
        survey.Run(budget, furtherStarts: 9);
        var least = (known.Converged ? StandardNormal.LogCdf(-Math.Abs(known.Beta)) : double.NegativeInfinity) + Math.Log(fraction);
        var evaluations = budget.Evaluations;
        var candidates = survey.Points.Where(u => StandardNormal.LogCdf(-Vectors.Norm(u)) >= least && IsNew(u));
        foreach (var u in candidates.OrderBy(Vectors.Norm).Take(MostPoints))
        {
            var settings = new SearchSettings { Start = u, ScanWidely = false, MaxIterations = 100, Cancellation = cancellation };
            var point = DesignPointSearch.FindRewritten(limitState, settings);
            evaluations += point.Evaluations;
            if (point.Converged && IsNew(point.U))
                others.Add(point);
        }

        return ([.. others.OrderBy(point => Math.Abs(point.Beta))], evaluations);

        bool IsNew(double[] u) => others.Append(known).All(point => !point.Converged || Vectors.Distance(point.U, u) > 0.3);
    }
}
