using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Follows G itself towards zero by quasi-Newton descent, with no regard to distance. This reaches a failure region at the end of a
/// narrow valley, which HL-RF keeps stepping across and rays miss.
/// </summary>
internal static class MarginDescent
{
    private const int MostSteps = 100;

    // Steps lie between these lengths, so as not to leap a valley; each one tried is shorter than the last by the factor.
    private const double LongestStep = 2;
    private const double ShortestStep = 1e-9;
    private const double Shrinkage = 3;

    // Armijo's rule: G must fall by this share of what its slope promises.
    private const double SufficientDecrease = 1e-4;

    /// <summary>A point on the far side of the surface, if the descent reaches one.</summary>
    public static double[]? FindFarSide(SearchState search, Iterate start)
    {
        if (!search.Profile.TriesLastResorts || !start.IsUsable)
            return null;
        var curvature = new LimitedMemoryBfgs();
        var at = start;

        // G over this falls towards the far side, with a slope of 1 at the start.
        var scale = search.Side * start.Slope;
        for (var count = 0; count < MostSteps && at.Radius < RayScan.FarthestRadius && search.NearestOnFarSide is null; count++)
        {
            var direction = Scaled(-1, curvature.Times(Divided(at.Gradient, scale)));
            if (LineSearch(search, at, direction) is not { IsUsable: true } next)
                break;
            curvature.Add(Plus(next.U, -1, at.U), Divided(Plus(next.Gradient, -1, at.Gradient), scale));
            at = next;
        }

        return search.NearestOnFarSide;
    }

    private static Iterate? LineSearch(SearchState search, Iterate at, double[] direction)
    {
        var length = Norm(direction);
        var slope = search.Side * Dot(at.Gradient, direction);
        for (var fraction = Math.Min(1, LongestStep / length); fraction * length > ShortestStep; fraction /= Shrinkage)
        {
            var u = Plus(at.U, fraction, direction);
            var change = search.Side * (search.Value(u) - at.Value);
            if (change < SufficientDecrease * fraction * slope)
                return search.AtValued(u, StepKind.Restart);
        }

        return null;
    }
}
