using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Methods.FirstOrder.Vectors;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Tries a few points around a design point for signs that Φ(−β) is not the probability of failure.</summary>
internal static class Surroundings
{
    private const int MostAxes = 32;

    // Shares of the half-space's probability that lie deeper than the points tried.
    private static readonly double[] DeeperShares = [0.8, 0.4, 0.1];

    public static (List<ResultWarning> Doubts, int Evaluations) Inspect(Problem problem, DesignPoint point)
    {
        var doubts = SearchWarnings.Doubts(problem, point).ToList();
        if (problem.LimitState.IsExpensive)
            return (doubts, 0);

        var (radius, evaluations) = (Math.Abs(point.Beta), 0);
        var side = point.OriginValue < 0 || point.Beta < 0 ? -1 : 1;
        var undefined = point.UndefinedAt is { } seen && Norm(seen) <= radius ? seen : null;
        foreach (var share in DeeperShares)
        {
            var u = Scaled(side * (radius - (Math.Log(share) / StandardNormal.Hazard(radius))), point.Alpha);
            var value = Value(u);
            if (double.IsNaN(value))
            {
                undefined ??= u;
            }
            else if (side * value > 0 && point.Shape != SurfaceShape.Corner)
            {
                doubts.Add(SearchWarnings.EndsSoon(problem, point, u));
                break;
            }
        }

        undefined ??= Around(point, Math.Max(radius, 1)).FirstOrDefault(u => double.IsNaN(Value(u)));
        if (undefined is not null)
            doubts.Add(SearchWarnings.UndefinedNearby(problem, undefined));
        return (doubts, evaluations);

        double Value(double[] u)
        {
            evaluations++;
            return problem.LimitState.Value(u);
        }
    }

    private static IEnumerable<double[]> Around(DesignPoint point, double radius)
    {
        yield return Scaled(-1, point.U);
        for (var i = 0; i < Math.Min(point.U.Length, MostAxes); i++)
        {
            yield return Axis(point.U.Length, i, -radius);
            yield return Axis(point.U.Length, i, radius);
        }
    }
}
