using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Finds one design point from one start: improved HL-RF, then descent along the surface where that stalls, then the smooth pieces
/// of G where the point lies on a kink or a jump. It stores no matrix, and any thread may call it.
/// </summary>
internal static class DesignPointSearch
{
    // Beyond this a bounded variable may round to its bound, so a G of exactly zero says nothing.
    private const double RoundingRadius = 7;

    /// <summary>Searches the G of the same sign that has a slope towards each way of failing, where G itself may be flat.</summary>
    public static DesignPoint FindRewritten(LimitState limitState, SearchSettings settings)
    {
        var rewritten = Rewritten(limitState);
        return Find(rewritten, settings) with { IsOfRewrittenG = rewritten != limitState };
    }

    /// <summary>The form of a limit state that a point's gradient belongs to.</summary>
    public static LimitState Searched(LimitState limitState, DesignPoint point) =>
        point.IsOfRewrittenG ? Rewritten(limitState) : limitState;

    /// <summary>The limit state itself where there is nothing to rewrite.</summary>
    public static LimitState Rewritten(LimitState limitState) => FailureLogic.Of(limitState).Sloped;

    public static DesignPoint Find(LimitState limitState, SearchSettings settings)
    {
        var search = new SearchState(limitState, settings);
        if (limitState.Dimension == 0)
            return search.Failed(SearchFailure.NoVariables, []) with { OriginValue = limitState.Value([]), Evaluations = 1 };
        if (search.Begin() is not { } start)
            return search.Failed(SearchFailure.Undefined, new double[limitState.Dimension]);

        var point = FromStart(search, start);
        while (point.Converged && search.ChecksMinimum)
        {
            var (nearer, followsSphere) = MinimumCheck.Run(search, point);
            nearer ??= settings.ScanInside ? RayScan.FindInside(search, Math.Abs(point.Beta)) : null;
            if (nearer is null)
                return search.Finish(point with { IsCheckedMinimum = true, FollowsSphere = point.FollowsSphere || followsSphere });
            var next = FromBeyond(search, nearer);
            if (next.Converged && Math.Abs(next.Beta) >= Math.Abs(point.Beta))
                return search.Failed(SearchFailure.Stalled, point.U);
            point = next;
        }

        return search.Finish(point);
    }

    private static DesignPoint FromStart(SearchState search, Iterate start)
    {
        var (last, settled) = start.IsUsable ? HasoferLind.Run(search, start) : (start, false);
        if (settled && search.Crosses(last))
            return Smooth(search, last);
        if (!settled && search.IsSpent)
            return search.Failed(SearchFailure.IterationLimit, last.U);
        if (search.HasSwitches && last.Radius > 0 && PieceWalk.From(search, last.U) is { } corner)
            return corner;
        if ((RayScan.FindBeyond(search, last) ?? Valley.FindBeyond(search, last)) is { } beyond)
            return FromBeyond(search, beyond);
        if (FromElsewhere(search) is { } found)
            return found;
        var touches = settled && last.Radius < RoundingRadius && Math.Abs(last.Value) <= 1e-6 * Math.Abs(search.OriginValue);
        return search.Failed(
            search.IsSpent ? SearchFailure.IterationLimit : touches ? SearchFailure.Touches : SearchFailure.NoCrossing, last.U);
    }

    // A small failure region slips between the rays, but the slope of G may still lead to it from another start.
    private static DesignPoint? FromElsewhere(SearchState search)
    {
        var starts = !search.Settings.ScanWidely ? 0 : search.IsExpensive ? 1 : 6;
        for (var i = 0; i < starts && !search.IsSpent; i++)
        {
            var start = search.At(Scaled((i % 2 == 0 ? 1 : -1) * (1 + (i / 2)), Generic(search.Dimension, i / 2)), StepKind.Restart);
            if (!start.IsUsable)
                continue;
            search.Record(start);
            var (last, settled) = HasoferLind.Run(search, start);
            if (settled && search.Crosses(last))
                return Smooth(search, last);
            if (search.HasSwitches && PieceWalk.From(search, last.U) is { } corner)
                return corner;
            if (search.NearestBeyond is { } beyond)
                return FromBeyond(search, beyond);
        }

        return null;
    }

    // From a point on the far side of the surface every step keeps to the surface and comes nearer, so this cannot cycle.
    private static DesignPoint FromBeyond(SearchState search, double[] beyond)
    {
        if (search.IsSpent)
            return search.Failed(SearchFailure.IterationLimit, beyond);
        var crossing = RayScan.Crossing(search, beyond);
        if (Norm(crossing) < (SearchState.IsTie(search.OriginValue) ? 1e-5 : 1e-12))
            return AtOrigin(search, Normalised(beyond));
        var (last, settled) = SurfaceDescent.Run(search, crossing);
        if (settled && search.Crosses(last))
            return Smooth(search, last);
        if (search.HasSwitches && PieceWalk.From(search, last.U) is { } corner && Math.Abs(corner.Beta) <= last.Radius * (1 + 1e-6))
            return corner;
        return search.Failed(Diagnose(search, last), last.U);
    }

    // A point at which a max or an abs is about to change branch may be nearest on this branch alone.
    private static DesignPoint Smooth(SearchState search, Iterate at)
    {
        var beta = at.Beta + 0.0;
        var point = new DesignPoint { U = Scaled(beta, at.Alpha), Alpha = at.Alpha, Gradient = at.Gradient, Beta = beta };
        if (search.HasSwitches && search.ChecksMinimum && beta != 0 && PieceWalk.IsAtSwitch(search, point.U))
            return PieceWalk.From(search, point.U) ?? point;
        return point;
    }

    // The surface passes through the origin, where G has no slope to tell its direction.
    private static DesignPoint AtOrigin(SearchState search, double[] direction)
    {
        var origin = new double[search.Dimension];
        if (!double.IsFinite(search.OriginValue))
            return search.Failed(SearchFailure.Discontinuous, origin);
        if (!RayScan.Directions(search).Prepend(Scaled(-1, direction)).Any(ray => search.Side * search.Value(Scaled(1e-3, ray)) > 0))
            return search.Failed(SearchFailure.Touches, origin);
        var alpha = Scaled(search.Side, direction);
        return new DesignPoint { U = origin, Alpha = alpha, Gradient = origin, Beta = 0, Shape = SurfaceShape.Corner };
    }

    private static SearchFailure Diagnose(SearchState search, Iterate last)
    {
        if (search.IsSpent)
            return SearchFailure.IterationLimit;
        if (search.IsExpensive)
            return SearchFailure.Stalled;
        if (RayScan.Directions(search).Any(ray => double.IsNaN(search.Value(Plus(last.U, 1e-3, ray)))))
            return SearchFailure.Undefined;
        if (SearchState.IsTie(last.Value) && SearchState.IsTie(search.Value(Scaled(1 + 1e-4, last.U))))
            return last.Radius > RoundingRadius ? SearchFailure.NoCrossing : SearchFailure.Discontinuous;

        // Across a jump or a pole G changes as much over a very short step as over a longer one.
        var (near, far) = (search.Value(Scaled(1 - 1e-9, last.U)) - last.Value, search.Value(Scaled(1 - 1e-4, last.U)) - last.Value);
        return Math.Abs(near) < 0.5 * Math.Abs(far) ? SearchFailure.Stalled : SearchFailure.Discontinuous;
    }
}
