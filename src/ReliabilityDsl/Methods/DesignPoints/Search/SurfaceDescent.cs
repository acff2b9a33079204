using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Quasi-Newton descent of |u| along the surface. Each trial is brought back to the surface along its ray from the origin, and is
/// accepted only if it is nearer. Only the sign of G and the direction of its gradient are used, so G may be scaled in any way.
/// </summary>
internal static class SurfaceDescent
{
    /// <summary>The last point, and whether it is a stationary point of distance on the surface.</summary>
    public static (Iterate Last, bool Settled) Run(SearchState search, double[] crossing)
    {
        var memory = new SecantMemory();
        var at = Linearise(search, crossing, StepKind.Restart);
        search.Record(at);
        var (milestone, idle) = (at.Misalignment, 0);
        while (IsOnSurface(search, at) && !search.IsSpent)
        {
            if (search.IsWithin(at.Misalignment, at.Radius))
                return (at, true);

            // On a kink the steps zigzag and the misalignment stays large.
            var next = idle < (search.HasSwitches || search.IsExpensive ? 8 : 60) ? Step(search, at, memory) : null;
            if (next is null)
                return Polish(search, at);
            search.Record(next);
            if (next.IsUsable)
                memory.Add(at, next);
            (milestone, idle) = next.Misalignment < 0.5 * milestone ? (next.Misalignment, 0) : (milestone, idle + 1);
            at = next;
        }

        return (at, false);
    }

    private static bool IsOnSurface(SearchState search, Iterate at) =>
        at.IsUsable && search.Side * Dot(at.Alpha, at.U) > 0
            && Math.Abs(at.Offset) <= Math.Max(1e-5, search.Tolerance) * Math.Max(1, at.Radius);

    private static Iterate? Step(SearchState search, Iterate at, SecantMemory memory)
    {
        var direction = memory.TangentStep(at);
        var (length, descent) = (Norm(direction), Dot(at.U, direction) / at.Radius);
        var shortest = (search.IsExpensive ? 1e-2 : 1e-11) * at.Radius;
        for (var fraction = Math.Min(1, 0.7 * at.Radius / length); fraction * length > shortest; fraction *= 0.4)
        {
            var trial = Scaled(at.Radius + (0.1 * fraction * descent), Normalised(Plus(at.U, fraction, direction)));
            if (search.IsBeyond(search.Value(trial)))
                return Linearise(search, RayScan.Crossing(search, trial, Math.Abs(fraction * descent)), StepKind.AlongSurface);
        }

        if (memory.IsEmpty)
            return null;
        memory.Clear();
        return Step(search, at, memory);
    }

    // Close to the answer the distance changes by less than rounding, but the gradient still shows the way.
    private static (Iterate Last, bool Settled) Polish(SearchState search, Iterate at)
    {
        if (search.IsWithin(at.Misalignment, at.Radius, stalled: true))
            return (at, true);
        return at.Misalignment < 1e-2 * at.Radius && HasoferLind.Run(search, at) is (var last, true) ? (last, true) : (at, false);
    }

    // At a root such as that of x³ or ∛x the gradient is zero or infinite, but just beside it the direction is sound.
    private static Iterate Linearise(SearchState search, double[] crossing, StepKind kind)
    {
        var at = search.At(crossing, kind);
        return !at.IsUsable && search.At(Scaled(1 + 1e-10, crossing), kind) is { IsUsable: true } beside ? beside : at;
    }
}
