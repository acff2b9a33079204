using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Follows G itself towards zero by quasi-Newton descent, with no regard to distance. This reaches a failure region at the end of a
/// narrow valley, which HL-RF keeps stepping across and rays miss.
/// </summary>
internal static class Valley
{
    private const int MostSteps = 100;

    /// <summary>A point on the other side of the surface, if the descent reaches one.</summary>
    public static double[]? FindBeyond(SearchState search, Iterate start)
    {
        if (search.IsExpensive || !start.IsUsable)
            return null;
        var (memory, at, scale) = (new SecantMemory(), start, search.Side * start.Slope);
        for (var count = 0; count < MostSteps && at.Radius < RayScan.FarthestRadius && search.NearestBeyond is null; count++)
        {
            if (Step(search, at, Scaled(-1, memory.Times(Divided(at.Gradient, scale)))) is not { IsUsable: true } next)
                break;
            memory.Add(Plus(next.U, -1, at.U), Divided(Plus(next.Gradient, -1, at.Gradient), scale));
            at = next;
        }

        return search.NearestBeyond;
    }

    private static Iterate? Step(SearchState search, Iterate at, double[] direction)
    {
        var length = Norm(direction);
        for (var fraction = Math.Min(1, 2 / length); fraction * length > 1e-9; fraction /= 3)
        {
            var u = Plus(at.U, fraction, direction);
            if (search.Side * (search.Value(u) - at.Value) < 1e-4 * fraction * search.Side * Dot(at.Gradient, direction))
                return search.AtValued(u, StepKind.Restart);
        }

        return null;
    }
}
