using System.Collections.Concurrent;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>Looks along rays from the origin, using values of G alone.</summary>
internal static class RayScan
{
    /// <summary>Φ(−38.5) is the smallest probability that a double holds.</summary>
    public const double FarthestRadius = 38.5;

    /// <summary>A distance that is of no account in β, yet well clear of rounding.</summary>
    public const double SmallRadius = 1e-3;

    // A nearer failure is sought on two spheres: at this share of β, and just inside β by at least the second share.
    private const double InnerSphere = 0.7;
    private const double LeastInset = 1e-4;

    // The surface usually lies within one spacing of the scan behind the point that the scan found.
    private const double UsualDepth = 0.25;

    // Steps back along a ray start at no less than this share of it, which rounding still resolves, and grow by this factor.
    private const double ShortestStepBack = 1e-14;
    private const double StepBackGrowth = 3;

    // The secant has so many steps to halve the bracket before one bisection does it.
    private const int StepsToHalve = 3;

    // In the usual small dimensions a fan costs more to make than to scan. Each is a function of its key alone, and never changes.
    private const int LargestKeptFan = 63;
    private static readonly ConcurrentDictionary<FanShape, double[][]> Fans = new();

    /// <summary>A fixed fan of unit vectors, each beside its opposite.</summary>
    public static IReadOnlyList<double[]> Directions(SearchState search)
    {
        var shape = new FanShape(search.Dimension, search.Profile.GenericRays, search.Profile.AxisRays);
        return search.Dimension <= LargestKeptFan ? Fans.GetOrAdd(shape, Fan) : Fan(shape);
    }

    /// <summary>A point near the origin at which G is defined.</summary>
    public static double[]? FindDefined(SearchState search) =>
        Scan(search, Directions(search), search.Profile.RayRadii.Prepend(SmallRadius), value => !double.IsNaN(value));

    /// <summary>
    /// A point on the far side of the surface: on the ray through where the search stopped, or failing that on any ray.
    /// </summary>
    public static double[]? FindFarSide(SearchState search, Iterate last)
    {
        var rays = new List<double[]>();
        if (last.Radius > 0)
            rays.Add(Normalised(last.U));
        if (last.IsUsable)
            rays.Add(Scaled(search.Side, last.Alpha));
        var known = search.NearestOnFarSide;
        var found = NearerThan(known is null ? double.PositiveInfinity : Norm(known), rays) ?? known;

        var anyWillDo = !search.Profile.LooksForOtherPoints || search.Settings.Start is not null;
        if (!search.Settings.ScanWidely || (found is not null && anyWillDo))
            return found;
        var limit = found is null ? FarthestRadius * Math.Sqrt(search.Dimension) : Norm(found);
        return NearerThan(limit, Directions(search)) ?? found;

        double[]? NearerThan(double distance, IReadOnlyList<double[]> along) =>
            Scan(search, along, search.Profile.RayRadii.TakeWhile(radius => radius < distance), search.IsOnFarSide);
    }

    /// <summary>A point on the far side of the surface that is nearer than <paramref name="radius"/>.</summary>
    /// <param name="search">The search.</param>
    /// <param name="radius">The distance of the design point.</param>
    /// <param name="clear">A distance within which there is proved to be none.</param>
    public static double[]? FindInside(SearchState search, double radius, double clear)
    {
        if (!search.Profile.LooksForOtherPoints || radius < SmallRadius)
            return null;
        var inset = Math.Max(LeastInset, search.ClearOfTolerance);
        var rays = Directions(search);
        var deeper = InnerSphere * radius > clear ? OnSphere(search, rays, InnerSphere * radius, search.IsOnFarSide) : null;
        return deeper ?? OnSphere(search, rays, (1 - inset) * radius, search.IsOnFarSide);
    }

    /// <summary>
    /// Where the segment from the origin to a point on the far side crosses the surface. The point returned is still just on that side.
    /// <paramref name="depth"/> is a guess at how far back the crossing lies.
    /// </summary>
    public static double[] Crossing(SearchState search, double[] farPoint, double depth = UsualDepth)
    {
        // Places on the segment are shares of its length.
        var outer = 1.0;
        var outerValue = search.Value(farPoint);
        for (var back = Math.Max(depth / Norm(farPoint), ShortestStepBack); ; back *= StepBackGrowth)
        {
            var inner = Math.Max(0, outer - back);
            var innerValue = inner == 0 ? search.OriginValue : search.Value(Scaled(inner, farPoint));
            if (inner == 0 || !search.IsOnFarSide(innerValue))
            {
                var bracket = new IllinoisBracket(inner, innerValue, outer, outerValue);
                return Scaled(Narrow(search, farPoint, bracket), farPoint);
            }

            outer = inner;
            outerValue = innerValue;
        }
    }

    // Returns the outer end of the bracket once it is narrow. Bisection steps in where G is not finite, or the secant is slow.
    private static double Narrow(SearchState search, double[] ray, IllinoisBracket bracket)
    {
        var widthToHalve = bracket.Width;
        for (var step = 1; ; step++)
        {
            var precision = search.Profile.CrossingPrecision * Math.Max(bracket.High, SmallRadius);
            if (bracket.Width <= 2 * precision)
                return bracket.High;

            var share = bracket.SecantShare is >= 0 and <= 1 ? bracket.SecantShare : 0.5;
            if (step % StepsToHalve == 0)
            {
                if (bracket.Width > widthToHalve / 2)
                    share = 0.5;
                widthToHalve = bracket.Width;
            }

            // Staying clear of both ends makes every step narrow the bracket.
            var place = double.Lerp(bracket.Low, bracket.High, share);
            place = Math.Max(place, bracket.Low + precision);
            place = Math.Min(place, bracket.High - precision);
            var value = search.Value(Scaled(place, ray));
            if (search.IsOnFarSide(value))
                bracket.MoveHigh(place, value);
            else
                bracket.MoveLow(place, value);
        }
    }

    private static double[][] Fan(FanShape shape)
    {
        var n = shape.Dimension;
        List<double[]> rays = [Normalised(Filled(n, 1))];
        for (var i = 0; n > 1 && i < shape.Generic; i++)
            rays.Add(Generic(n, i));
        for (var i = 0; n > 1 && i < Math.Min(n, shape.Axes); i++)
            rays.Add(Axis(n, i));
        return [.. rays.SelectMany(ray => new[] { ray, Scaled(-1, ray) })];
    }

    // Radius by radius, so the first point found is about the nearest.
    private static double[]? Scan(SearchState search, IReadOnlyList<double[]> rays, IEnumerable<double> radii, Func<double, bool> isWanted)
    {
        foreach (var radius in radii)
        {
            if (OnSphere(search, rays, radius, isWanted) is { } found)
                return found;
        }

        return null;
    }

    // Past the farthest radius only normal variables stay finite.
    private static double[]? OnSphere(SearchState search, IReadOnlyList<double[]> rays, double radius, Func<double, bool> isWanted)
    {
        for (var i = 0; i < rays.Count; i++)
        {
            var u = Scaled(radius, rays[i]);
            var value = search.Value(u);
            if (isWanted(value) && (radius < FarthestRadius || double.IsFinite(value)))
                return u;
        }

        return null;
    }

    private sealed record FanShape(int Dimension, int Generic, int Axes);
}
