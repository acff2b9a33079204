using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Finds one design point from one start: improved HL-RF (<see cref="HlrfIteration"/>), then descent along the surface where that
/// stalls, then the smooth pieces of G where the point lies on a kink or a jump. It stores no matrix, and any thread may call it.
/// </summary>
internal static class DesignPointSearch
{
    // Beyond this a bounded variable may round to its bound, so a G of exactly zero says nothing.
    private const double RoundingRadius = 7;

    // G touches zero if it comes within this share of its value at the origin.
    private const double TouchingShare = 1e-6;

    // A crossing this near is the origin itself, give or take rounding.
    private const double OriginRadius = 1e-12;

    // A corner may be farther than the point that led to it by this share, which is the error of the two searches.
    private const double CornerSlack = 1e-6;

    // Two shares of |u| over which to compare the change in G. Both are small, and the first is far smaller.
    private const double VeryShortStep = 1e-9;
    private const double ShortStep = 1e-4;

    private static readonly SearchSettings Bare = new() { ScanWidely = false, CheckMinimum = false };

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
        var sphere = new SphereSearch(search);

        // A failure region that no slope and no ray leads to may still show in the enclosures.
        if (settings.ScanInside && point.Failure == SearchFailure.NoCrossing && sphere.TryProof(RoundingRadius) is { } hidden)
            point = FromFarSide(search, hidden);
        while (point.Converged && search.ChecksMinimum)
        {
            var (nearer, followsSphere) = MinimumCheck.Run(search, point);
            if (nearer is null && settings.ScanInside)
                nearer = sphere.FindInside(Math.Abs(point.Beta));
            if (nearer is null)
            {
                followsSphere |= point.FollowsSphere;
                return search.Finish(point with { IsCheckedMinimum = true, FollowsSphere = followsSphere, IsNearest = sphere.IsProved });
            }

            var next = FromFarSide(search, nearer);
            if (next.Converged && Math.Abs(next.Beta) >= Math.Abs(point.Beta))
                return search.Failed(SearchFailure.Stalled, point.U);
            point = next;
        }

        return search.Finish(point);
    }

    /// <summary>HL-RF alone, with no look for other points. Null unless it goes straight to a design point of a smooth surface.</summary>
    public static DesignPoint? Straight(LimitState limitState, double[]? start)
    {
        var search = new SearchState(limitState, start is null ? Bare : Bare with { Start = start });
        var isOriginDefined = double.IsFinite(limitState.Value(new double[limitState.Dimension]));
        if (search.HasSwitches || !isOriginDefined || search.Begin() is not { IsUsable: true } first)
            return null;
        var (last, isStationary) = HlrfIteration.Run(search, first);
        return isStationary && search.Crosses(last) ? search.Finish(Smooth(search, last)) : null;
    }

    private static DesignPoint FromStart(SearchState search, Iterate start)
    {
        var (last, isStationary) = start.IsUsable ? HlrfIteration.Run(search, start) : (start, false);
        if (isStationary && search.Crosses(last))
            return Smooth(search, last);
        if (!isStationary && search.IsOutOfIterations)
            return search.Failed(SearchFailure.IterationLimit, last.U);
        if (search.HasSwitches && last.Radius > 0 && PiecewiseSearch.From(search, last.U) is { } corner)
            return corner;
        if ((RayScan.FindFarSide(search, last) ?? MarginDescent.FindFarSide(search, last)) is { } farPoint)
            return FromFarSide(search, farPoint);
        if (FromOtherStarts(search) is { } found)
            return found;
        if (search.IsOutOfIterations)
            return search.Failed(SearchFailure.IterationLimit, last.U);
        var touches = isStationary && last.Radius < RoundingRadius && Math.Abs(last.Value) <= TouchingShare * Math.Abs(search.OriginValue);
        return search.Failed(touches ? SearchFailure.Touches : SearchFailure.NoCrossing, last.U);
    }

    // A small failure region slips between the rays, but the slope of G may still lead to it from another start.
    private static DesignPoint? FromOtherStarts(SearchState search)
    {
        var starts = search.Settings.ScanWidely ? search.Profile.Restarts : 0;
        for (var i = 0; i < starts && !search.IsOutOfIterations; i++)
        {
            // The starts come in opposite pairs, each pair one unit farther out.
            var pair = i / 2;
            var sign = i % 2 == 0 ? 1 : -1;
            var start = search.At(Scaled(sign * (1 + pair), Generic(search.Dimension, pair)), StepKind.Restart);
            if (!start.IsUsable)
                continue;
            search.Record(start);
            var (last, isStationary) = HlrfIteration.Run(search, start);
            if (isStationary && search.Crosses(last))
                return Smooth(search, last);
            if (search.HasSwitches && PiecewiseSearch.From(search, last.U) is { } corner)
                return corner;
            if (search.NearestOnFarSide is { } farPoint)
                return FromFarSide(search, farPoint);
        }

        return null;
    }

    // From a point on the far side of the surface every step keeps to the surface and comes nearer, so this cannot cycle.
    private static DesignPoint FromFarSide(SearchState search, double[] farPoint)
    {
        if (search.IsOutOfIterations)
            return search.Failed(SearchFailure.IterationLimit, farPoint);
        var crossing = RayScan.Crossing(search, farPoint);
        var originRadius = SearchState.IsTie(search.OriginValue) ? SearchState.ClearOfRounding : OriginRadius;
        if (Norm(crossing) < originRadius)
            return AtOrigin(search, Normalised(farPoint));
        var (last, isStationary) = SurfaceDescent.Run(search, crossing);
        if (isStationary && search.Crosses(last))
            return Smooth(search, last);
        var corner = search.HasSwitches ? PiecewiseSearch.From(search, last.U) : null;
        if (corner is not null && Math.Abs(corner.Beta) <= last.Radius * (1 + CornerSlack))
            return corner;
        var mayBeEdge = search.Profile.ProbesAroundPoint && !search.IsOutOfIterations && Norm(crossing) < RoundingRadius;
        return (mayBeEdge ? PlateauEdge.From(search, crossing) : null) ?? search.Failed(Diagnose(search, last), last.U);
    }

    // A point at which a max or an abs is about to change branch may be nearest on this branch alone.
    private static DesignPoint Smooth(SearchState search, Iterate at)
    {
        // Adding zero turns −0 into 0.
        var beta = at.Beta + 0.0;
        var point = new DesignPoint { U = Scaled(beta, at.Alpha), Alpha = at.Alpha, Gradient = at.Gradient, Beta = beta };
        if (search.HasSwitches && search.ChecksMinimum && beta != 0 && PiecewiseSearch.IsAtSwitch(search, point.U))
            return PiecewiseSearch.From(search, point.U) ?? point;
        return point;
    }

    // The surface passes through the origin, where G has no slope to tell its direction.
    private static DesignPoint AtOrigin(SearchState search, double[] direction)
    {
        var origin = new double[search.Dimension];
        if (!double.IsFinite(search.OriginValue))
            return search.Failed(SearchFailure.Discontinuous, origin);
        var rays = RayScan.Directions(search).Prepend(Scaled(-1, direction));
        var hasNearSide = rays.Any(ray => search.Side * search.Value(Scaled(RayScan.SmallRadius, ray)) > 0);
        if (!hasNearSide)
            return search.Failed(SearchFailure.Touches, origin);
        var alpha = Scaled(search.Side, direction);
        return new DesignPoint { U = origin, Alpha = alpha, Gradient = origin, Beta = 0, Shape = SurfaceShape.Corner };
    }

    private static SearchFailure Diagnose(SearchState search, Iterate last)
    {
        if (search.IsOutOfIterations)
            return SearchFailure.IterationLimit;
        if (!search.Profile.ProbesAroundPoint)
            return SearchFailure.Stalled;
        if (RayScan.Directions(search).Any(ray => double.IsNaN(search.Value(Plus(last.U, RayScan.SmallRadius, ray)))))
            return SearchFailure.Undefined;
        if (SearchState.IsTie(last.Value) && SearchState.IsTie(search.Value(Scaled(1 + ShortStep, last.U))))
            return last.Radius > RoundingRadius ? SearchFailure.NoCrossing : SearchFailure.Discontinuous;

        // Across a jump or a pole G changes as much over a very short step as over a longer one.
        var near = search.Value(Scaled(1 - VeryShortStep, last.U)) - last.Value;
        var far = search.Value(Scaled(1 - ShortStep, last.U)) - last.Value;
        return Math.Abs(near) < 0.5 * Math.Abs(far) ? SearchFailure.Stalled : SearchFailure.Discontinuous;
    }
}
