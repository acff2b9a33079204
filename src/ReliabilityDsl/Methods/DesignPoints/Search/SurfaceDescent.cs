using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Quasi-Newton descent of |u| along the surface. Each trial is brought back to the surface along its ray from the origin, and is
/// accepted only if it is nearer. Only the sign of G and the direction of its gradient are used, so G may be scaled in any way.
/// </summary>
internal static class SurfaceDescent
{
    // On a kink the steps zigzag and the misalignment stays large, so a G with branches is given up on early.
    private const int IdleStepsWithBranches = 8;

    // The longest step as a share of |u|, which turns the ray by 35°, and the share of a step that is tried next.
    private const double LongestStep = 0.7;
    private const double Shrinkage = 0.4;

    // Armijo's rule: the distance must fall by this share of what its slope promises.
    private const double SufficientDecrease = 0.1;

    // Within this angle of a stationary point, in radians, HL-RF can finish the search.
    private const double PolishingAngle = 1e-2;

    // The share of |u| by which to move off a root that has no usable gradient.
    private const double Nudge = 1e-10;

    /// <summary>The last point, and whether it is a stationary point of distance on the surface.</summary>
    public static (Iterate Last, bool IsStationary) Run(SearchState search, double[] crossing)
    {
        var curvature = new LimitedMemoryBfgs();
        var at = Linearise(search, crossing, StepKind.Restart);
        search.Record(at);
        var stall = new StallCounter(at.Misalignment);
        var patience = search.HasSwitches ? IdleStepsWithBranches : search.Profile.IdleSurfaceSteps;
        while (IsOnSurface(search, at) && !search.IsOutOfIterations)
        {
            if (search.IsWithin(at.Misalignment, at.Radius))
                return (at, true);
            var next = stall.IdleSteps < patience ? Step(search, at, curvature) : null;
            if (next is null)
                return Polish(search, at);
            search.Record(next);
            if (next.IsUsable)
                curvature.Add(at, next);
            stall.Add(next.Misalignment);
            at = next;
        }

        return (at, false);
    }

    private static bool IsOnSurface(SearchState search, Iterate at) =>
        at.IsUsable
        && search.Side * Dot(at.Alpha, at.U) > 0
        && Math.Abs(at.Offset) <= Math.Max(SearchState.ClearOfRounding, search.Tolerance) * Math.Max(1, at.Radius);

    private static Iterate? Step(SearchState search, Iterate at, LimitedMemoryBfgs curvature)
    {
        var direction = curvature.TangentStep(at);
        var length = Norm(direction);
        var descent = Dot(at.U, direction) / at.Radius;
        var shortest = search.Profile.ShortestSurfaceStep * at.Radius;
        for (var fraction = Math.Min(1, LongestStep * at.Radius / length); fraction * length > shortest; fraction *= Shrinkage)
        {
            var ray = Normalised(Plus(at.U, fraction, direction));
            var trial = Scaled(at.Radius + (SufficientDecrease * fraction * descent), ray);
            if (!search.IsOnFarSide(search.Value(trial)))
                continue;
            var crossing = RayScan.Crossing(search, trial, depth: Math.Abs(fraction * descent));
            return Linearise(search, crossing, StepKind.AlongSurface);
        }

        if (curvature.IsEmpty)
            return null;
        curvature.Clear();
        return Step(search, at, curvature);
    }

    // Close to the answer the distance changes by less than rounding, but the gradient still shows the way.
    private static (Iterate Last, bool IsStationary) Polish(SearchState search, Iterate at)
    {
        if (search.IsWithin(at.Misalignment, at.Radius, stalled: true))
            return (at, true);
        if (at.Misalignment < PolishingAngle * at.Radius && HlrfIteration.Run(search, at) is (var last, true))
            return (last, true);
        return (at, false);
    }

    // At a root such as that of x³ or ∛x the gradient is zero or infinite, but just beside it the direction is sound.
    private static Iterate Linearise(SearchState search, double[] crossing, StepKind kind)
    {
        var at = search.At(crossing, kind);
        if (at.IsUsable)
            return at;
        var beside = search.At(Scaled(1 + Nudge, crossing), kind);
        return beside.IsUsable ? beside : at;
    }
}
