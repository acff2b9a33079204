using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Finds a design point where G is exactly zero on the safe side of the surface, as for <c>S > 0</c> when S has a mass at zero.
/// G gives no distance to such a surface, but just inside the failure region its slope still gives the normal.
/// </summary>
internal static class PlateauEdge
{
    // The edge of one variable's mass is a plane, which takes two turns: one to face it, and one to confirm.
    private const int MostTurns = 4;

    // How far beyond the foot of the normal to look for the far side.
    private const double Overshoot = 0.1;

    /// <summary>The nearest point of the edge that this crossing is on; null if it is on none, or the edge is far from flat.</summary>
    public static DesignPoint? From(SearchState search, double[] crossing)
    {
        for (var turn = 0; turn < MostTurns; turn++)
        {
            var radius = Norm(crossing);
            var intoFailure = search.Side * search.ProbeDistance(radius) / radius;
            if (!SearchState.IsTie(search.Value(Scaled(1 - intoFailure, crossing))))
                return null;
            var failed = search.At(Scaled(1 + intoFailure, crossing), StepKind.Start);
            if (!failed.IsUsable || !(failed.Value < 0) || SearchState.IsTie(failed.Value))
                return null;
            var beta = Dot(failed.Alpha, crossing);
            if (search.Side * beta <= 0)
                return null;
            if (search.IsWithin(Norm(Across(crossing, failed.Alpha)), radius))
            {
                return new DesignPoint
                {
                    U = Scaled(beta, failed.Alpha),
                    Alpha = failed.Alpha,
                    Gradient = failed.Gradient,
                    Beta = beta,
                    Shape = SurfaceShape.Jump,
                };
            }

            var beyond = Scaled(beta + (search.Side * Overshoot), failed.Alpha);
            if (!search.IsOnFarSide(search.Value(beyond)))
                return null;
            crossing = RayScan.Crossing(search, beyond);
        }

        return null;
    }
}
