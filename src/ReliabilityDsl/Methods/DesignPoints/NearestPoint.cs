using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>The nearest of a limit state's design points, and the others that matter.</summary>
internal static class NearestPoint
{
    // Two values of β within this are the same, and the point found first stands.
    private const double SameBeta = 1e-8;

    // The error in the place where a failed search ended.
    private const double EndError = 1e-6;

    /// <summary>A warm start that converges is trusted: whoever gives one has looked for other points at a neighbouring problem.</summary>
    public static (DesignPoint Nearest, IReadOnlyList<DesignPoint> Others) Find(
        LimitState limitState, SearchSettings settings, double[]? warmStart)
    {
        long spent = 0;
        if (warmStart?.Length == limitState.Dimension)
        {
            var warm = FindPreferred(limitState, settings with { Start = warmStart, ScanWidely = false });
            if (warm.Converged)
                return (warm, []);
            spent = warm.Evaluations;
        }

        var first = FromOrigin(limitState, settings with { ScanInside = true });
        var (others, evaluations) = LookFurther(limitState, first, settings.Cancellation);
        var nearest = others is [var rival, ..] && Displaces(rival, first) ? LookInside(limitState, rival, settings) : first;
        var rest = nearest.Converged ? others.Append(first).Where(point => point.Converged && !AreSame(point, nearest)) : [];
        return (nearest with { Evaluations = spent + first.Evaluations + evaluations }, [.. rest.OrderBy(point => Math.Abs(point.Beta))]);
    }

    private static bool AreSame(DesignPoint a, DesignPoint b) => Vectors.Distance(a.U, b.U) <= DesignPointSurvey.SamePoint;

    // A point from the survey has not had its sphere searched.
    private static DesignPoint LookInside(LimitState limitState, DesignPoint point, SearchSettings settings)
    {
        var again = DesignPointSearch.FindRewritten(limitState, settings with { Start = point.U, ScanWidely = false, ScanInside = true });
        return again.Converged && AreSame(again, point) ? point with { IsNearest = again.IsNearest } : again;
    }

    // G as written can be followed by hand. One with branches may be flat, so it is rewritten with a slope towards each of them.
    private static DesignPoint FindPreferred(LimitState limitState, SearchSettings settings) =>
        SmoothPieces.Exist(limitState)
            ? DesignPointSearch.FindRewritten(limitState, settings)
            : DesignPointSearch.Find(limitState, settings);

    private static DesignPoint FromOrigin(LimitState limitState, SearchSettings settings)
    {
        var point = FindPreferred(limitState, settings);
        if (point.Converged || point.Failure == SearchFailure.IterationLimit)
            return point;
        if (!SearchProfile.For(limitState).TriesLastResorts || DesignPointSearch.Rewritten(limitState) == limitState)
            return point;
        var second = point.IsOfRewrittenG
            ? DesignPointSearch.Find(limitState, settings)
            : DesignPointSearch.FindRewritten(limitState, settings);
        var better = Displaces(second, point) ? second : point;
        return better with { Evaluations = point.Evaluations + second.Evaluations };
    }

    private static (List<DesignPoint> Points, long Evaluations) LookFurther(
        LimitState limitState, DesignPoint first, CancellationToken cancellation)
    {
        if (first.FollowsSphere || first.Failure is SearchFailure.NoVariables or SearchFailure.IterationLimit)
            return ([], 0);
        return OtherDesignPoints.Find(limitState, first, cancellation);
    }

    // A search that ended on a pole or a rough patch had reached the failure region there, so a farther point is not the nearest.
    private static bool Displaces(DesignPoint rival, DesignPoint first) => rival.Converged && first.Failure switch
    {
        SearchFailure.None => Math.Abs(rival.Beta) < Math.Abs(first.Beta) - SameBeta,
        SearchFailure.NoCrossing or SearchFailure.Touches => true,
        _ => Math.Abs(rival.Beta) <= Vectors.Norm(first.U) + EndError,
    };
}
