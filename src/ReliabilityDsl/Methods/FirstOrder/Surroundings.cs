using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Tries a few points around a design point for signs that Φ(−β) is not the probability of failure.</summary>
internal sealed class Surroundings
{
    private const int MostAxes = 32;

    // Shares of the half-space's probability that lie deeper than the points tried.
    private static readonly double[] DeeperShares = [0.8, 0.4, 0.1];

    private readonly Problem problem;
    private readonly DesignPoint point;
    private readonly double radius;
    private readonly int side;
    private double[]? undefined;
    private int evaluations;

    private Surroundings(Problem problem, DesignPoint point)
    {
        (this.problem, this.point) = (problem, point);
        (radius, side) = (Math.Abs(point.Beta), point.OriginValue < 0 || point.Beta < 0 ? -1 : 1);
        undefined = point.UndefinedAt is { } seen && Norm(seen) <= radius ? seen : null;
    }

    public static (List<ResultWarning> Doubts, int Evaluations) Inspect(Problem problem, DesignPoint point)
    {
        var doubts = SearchWarnings.Doubts(problem, point).ToList();
        if (problem.LimitState.IsExpensive)
            return (doubts, 0);
        var around = new Surroundings(problem, point);
        if (point.Shape != SurfaceShape.Corner && (around.Thinness() ?? around.Curvature()) is { } shape)
            doubts.Add(shape);
        if (around.Undefined() is { } u)
            doubts.Add(SearchWarnings.UndefinedNearby(problem, u));
        return (doubts, around.evaluations);
    }

    private double Value(double[] u)
    {
        evaluations++;
        return problem.LimitState.Value(u);
    }

    // The point on the normal beyond which the half-space has about this multiple of Φ(−|β|).
    private double[] Along(double multiple) => Scaled(side * (radius - (Math.Log(multiple) / StandardNormal.Hazard(radius))), point.Alpha);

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
        var asides = Enumerable.Range(0, 4).Select(i =>
            Scaled((i % 2 == 0 ? 1 : -1) * Math.Sqrt(problem.Dimension - 1),
                Normalised(Across(Generic(problem.Dimension, i / 2), point.Alpha))));
        var (deep, shallow) = (Along(0.02), Along(8));
        return asides.All(aside => side * Value(Plus(deep, 1, aside)) > 0) ? SearchWarnings.StronglyCurved(isLower: side > 0)
            : asides.All(aside => side * Value(Plus(shallow, 1, aside)) < 0) ? SearchWarnings.StronglyCurved(isLower: side < 0)
            : null;
    }

    private double[]? Undefined()
    {
        var reach = Math.Max(radius, 1);
        var axes = Enumerable.Range(0, 2 * Math.Min(problem.Dimension, MostAxes))
            .Select(i => Axis(problem.Dimension, i / 2, i % 2 == 0 ? -reach : reach));
        return undefined ?? axes.Prepend(Scaled(-1, point.U)).FirstOrDefault(u => double.IsNaN(Value(u)));
    }
}
