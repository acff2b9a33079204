using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Names what makes the far side of a design point no half-space: other points, a corner, a thin band, no value.</summary>
internal sealed class HalfSpaceCheck
{
    // So many axes are tried, both ways, for a point at which G is undefined.
    private const int MostAxes = 32;

    // Shares of the half-space's probability that lie deeper than the points tried.
    private static readonly double[] DeeperShares = [0.8, 0.4, 0.1];

    private readonly LimitState limitState;
    private readonly DesignPoint point;
    private readonly double radius;
    private readonly int side;
    private double[]? undefined;
    private int evaluations;

    private HalfSpaceCheck(LimitState limitState, DesignPoint point)
    {
        this.limitState = limitState;
        this.point = point;
        radius = Math.Abs(point.Beta);
        side = point.OriginValue < 0 || point.Beta < 0 ? -1 : 1;
        undefined = point.UndefinedAt is { } seen && Norm(seen) <= radius ? seen : null;
    }

    /// <param name="problem">The whole problem, in whose variables places are named.</param>
    /// <param name="point">The nearest design point.</param>
    /// <param name="others">The other design points, nearest first.</param>
    /// <param name="mode">The mode of a system that the points belong to, in its coordinates; null if they are the problem's own.</param>
    public static (List<ResultWarning> Doubts, int Evaluations) Run(
        Problem problem, DesignPoint point, IReadOnlyList<DesignPoint> others, Mode? mode = null)
    {
        var doubts = SearchWarnings.Doubts(problem, point).ToList();
        var least = LogProbability(point) + Math.Log(OtherDesignPoints.WorthSaying);
        var rivals = others.Where(other => LogProbability(other) > least).Select(other => other with { U = InProblem(other.U) }).ToList();
        if (rivals.Count > 0)
            doubts.Insert(0, SearchWarnings.OtherPoints(problem, point, rivals));
        var limitState = mode?.Local ?? problem.LimitState;
        if (!SearchProfile.For(limitState).ProbesAroundPoint)
            return (doubts, 0);
        var check = new HalfSpaceCheck(limitState, point);
        if (point.Shape != SurfaceShape.Corner && check.BeyondBand() is { } beyond)
            doubts.Add(SearchWarnings.EndsSoon(problem, point, InProblem(beyond)));
        if (check.Undefined() is { } u)
            doubts.Add(SearchWarnings.UndefinedNearby(problem, InProblem(u)));
        return (doubts, check.evaluations);

        double[] InProblem(double[] local) => mode?.Extend(local, problem.Dimension) ?? local;
    }

    private static double LogProbability(DesignPoint point) => StandardNormal.LogCdf(-Math.Abs(point.Beta));

    private double Value(double[] u)
    {
        evaluations++;
        return limitState.Value(u);
    }

    // The point on the normal beyond which the half-space has about this multiple of Φ(−|β|).
    private double[] Along(double multiple)
    {
        var distance = radius - (Math.Log(multiple) / StandardNormal.Hazard(radius));
        return Scaled(side * distance, point.Alpha);
    }

    private double[]? BeyondBand()
    {
        foreach (var share in DeeperShares)
        {
            var u = Along(share);
            var value = Value(u);
            if (side * value > 0)
                return u;
            undefined ??= double.IsNaN(value) ? u : null;
        }

        return null;
    }

    private double[]? Undefined()
    {
        if (undefined is not null)
            return undefined;
        var reach = Math.Max(radius, 1);
        List<double[]> places = [Scaled(-1, point.U)];
        for (var i = 0; i < Math.Min(limitState.Dimension, MostAxes); i++)
        {
            places.Add(Axis(limitState.Dimension, i, -reach));
            places.Add(Axis(limitState.Dimension, i, reach));
        }

        return places.Find(u => double.IsNaN(Value(u)));
    }
}
