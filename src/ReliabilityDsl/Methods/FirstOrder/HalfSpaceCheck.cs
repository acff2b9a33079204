using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Tries a few points around a design point for signs that Φ(−β) is not the probability of failure.</summary>
internal sealed class HalfSpaceCheck
{
    // So many axes are tried, both ways, for a point at which G is undefined.
    private const int MostAxes = 32;

    // The surface is strongly curved if, at all of so many points to the side, it lies outside the planes with these multiples of pf.
    private const int SidePoints = 4;
    private const double DeepMultiple = 0.02;
    private const double ShallowMultiple = 8;

    // Shares of the half-space's probability that lie deeper than the points tried.
    private static readonly double[] DeeperShares = [0.8, 0.4, 0.1];

    private readonly Problem problem;
    private readonly DesignPoint point;
    private readonly double radius;
    private readonly int side;
    private double[]? undefined;
    private int evaluations;

    private HalfSpaceCheck(Problem problem, DesignPoint point)
    {
        this.problem = problem;
        this.point = point;
        radius = Math.Abs(point.Beta);
        side = point.OriginValue < 0 || point.Beta < 0 ? -1 : 1;
        undefined = point.UndefinedAt is { } seen && Norm(seen) <= radius ? seen : null;
    }

    public static (List<ResultWarning> Doubts, int Evaluations) Run(Problem problem, DesignPoint point)
    {
        var doubts = SearchWarnings.Doubts(problem, point).ToList();
        if (!SearchProfile.For(problem.LimitState).ProbesAroundPoint)
            return (doubts, 0);
        var check = new HalfSpaceCheck(problem, point);
        if (point.Shape != SurfaceShape.Corner && (check.Thinness() ?? check.Curvature()) is { } shape)
            doubts.Add(shape);
        if (check.Undefined() is { } u)
            doubts.Add(SearchWarnings.UndefinedNearby(problem, u));
        return (doubts, check.evaluations);
    }

    private double Value(double[] u)
    {
        evaluations++;
        return problem.LimitState.Value(u);
    }

    // The point on the normal beyond which the half-space has about this multiple of Φ(−|β|).
    private double[] Along(double multiple)
    {
        var distance = radius - (Math.Log(multiple) / StandardNormal.Hazard(radius));
        return Scaled(side * distance, point.Alpha);
    }

    private ResultWarning? Thinness()
    {
        foreach (var u in DeeperShares.Select(Along))
        {
            var value = Value(u);
            if (side * value > 0)
                return SearchWarnings.EndsSoon(problem, point, u);
            undefined ??= double.IsNaN(value) ? u : null;
        }

        return null;
    }

    // A typical failure lies √(n − 1) to the side of the design point. There the surface should still be near FORM's plane.
    private ResultWarning? Curvature()
    {
        if (problem.Dimension == 1 || point.FollowsSphere)
            return null;
        var asides = Enumerable.Range(0, SidePoints).Select(Aside);
        var deep = Along(DeepMultiple);
        if (asides.All(aside => side * Value(Plus(deep, 1, aside)) > 0))
            return SearchWarnings.StronglyCurved(isLower: side > 0);
        var shallow = Along(ShallowMultiple);
        if (asides.All(aside => side * Value(Plus(shallow, 1, aside)) < 0))
            return SearchWarnings.StronglyCurved(isLower: side < 0);
        return null;
    }

    // Moves within the plane, in opposite pairs.
    private double[] Aside(int index)
    {
        var direction = Normalised(Across(Generic(problem.Dimension, index / 2), point.Alpha));
        var sign = index % 2 == 0 ? 1 : -1;
        return Scaled(sign * Math.Sqrt(problem.Dimension - 1), direction);
    }

    private double[]? Undefined()
    {
        var reach = Math.Max(radius, 1);
        var axes = Enumerable.Range(0, 2 * Math.Min(problem.Dimension, MostAxes))
            .Select(i => Axis(problem.Dimension, i / 2, i % 2 == 0 ? -reach : reach));
        return undefined ?? axes.Prepend(Scaled(-1, point.U)).FirstOrDefault(u => double.IsNaN(Value(u)));
    }
}
