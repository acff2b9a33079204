using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>Looks along rays from the origin, using values of G alone.</summary>
internal static class RayScan
{
    /// <summary>Φ(−38.5) is the smallest probability that a double holds.</summary>
    public const double FarthestRadius = 38.5;

    private const int MostAxes = 24;
    private const int GenericDirections = 24;

    // The fans of the usual small dimensions, which cost more to make than to scan.
    private static readonly List<double[]>?[] Fans = new List<double[]>?[64];

    /// <summary>A fixed fan of unit vectors, each beside its opposite.</summary>
    public static List<double[]> Directions(SearchState search) =>
        search.IsExpensive ? Fan(search.Dimension, generic: 1, axes: 0)
        : search.Dimension < Fans.Length ? Fans[search.Dimension] ??= Fan(search.Dimension, GenericDirections, MostAxes)
        : Fan(search.Dimension, GenericDirections, MostAxes);

    /// <summary>A point near the origin at which G is defined.</summary>
    public static double[]? FindDefined(SearchState search) =>
        Scan(search, Directions(search), Radii(search).Prepend(1e-3), value => !double.IsNaN(value));

    /// <summary>
    /// A point on the other side of the surface: on the ray through where the search stopped, or failing that on any ray.
    /// </summary>
    public static double[]? FindBeyond(SearchState search, Iterate last)
    {
        var known = search.NearestBeyond;
        var limit = known is null ? double.PositiveInfinity : Norm(known);
        var rays = new List<double[]>();
        if (last.Radius > 0)
            rays.Add(Normalised(last.U));
        if (last.IsUsable)
            rays.Add(Scaled(search.Side, last.Alpha));
        var found = Scan(search, rays, Radii(search).TakeWhile(radius => radius < limit), search.IsBeyond) ?? known;
        if (!search.Settings.ScanWidely || (found is not null && (search.IsExpensive || search.Settings.Start is not null)))
            return found;
        limit = found is null ? FarthestRadius * Math.Sqrt(search.Dimension) : Norm(found);
        return Scan(search, Directions(search), Radii(search).TakeWhile(radius => radius < limit), search.IsBeyond) ?? found;
    }

    /// <summary>A point on the other side of the surface that is nearer than <paramref name="radius"/>.</summary>
    public static double[]? FindInside(SearchState search, double radius) => search.IsExpensive || radius < 1e-3 ? null
        : Scan(search, Directions(search), [0.7 * radius, (1 - Math.Max(1e-4, 4 * search.Tolerance)) * radius], search.IsBeyond);

    /// <summary>
    /// Where the segment from the origin to a point beyond the surface crosses it. The point returned is still just beyond.
    /// <paramref name="depth"/> is a guess at how far back the crossing lies.
    /// </summary>
    public static double[] Crossing(SearchState search, double[] beyond, double depth = 0.25)
    {
        var radius = Norm(beyond);
        var (outer, outerValue) = (1.0, search.Value(beyond));
        for (var back = Math.Max(depth / radius, 1e-14); ; back *= 3)
        {
            var inner = Math.Max(0, outer - back);
            var innerValue = inner == 0 ? search.OriginValue : search.Value(Scaled(inner, beyond));
            if (inner == 0 || !search.IsBeyond(innerValue))
                return Scaled(Narrow(search, beyond, (inner, innerValue), (outer, outerValue)), beyond);
            (outer, outerValue) = (inner, innerValue);
        }
    }

    // Regula falsi with the Illinois rule, and bisection when three steps have not halved the bracket. It needs no finite values.
    private static double Narrow(SearchState search, double[] ray, (double At, double Value) inner, (double At, double Value) outer)
    {
        var (lastMoved, width) = (0, outer.At - inner.At);
        for (var step = 1; ; step++)
        {
            var precision = (search.IsExpensive ? 1e-4 : 1e-15) * Math.Max(outer.At, 1e-3);
            if (outer.At - inner.At <= 2 * precision)
                return outer.At;
            var share = inner.Value / (inner.Value - outer.Value);
            if (!(share is >= 0 and <= 1) || (step % 3 == 0 && outer.At - inner.At > width / 2))
                share = 0.5;
            if (step % 3 == 0)
                width = outer.At - inner.At;
            var at = Math.Min(Math.Max(double.Lerp(inner.At, outer.At, share), inner.At + precision), outer.At - precision);
            var value = search.Value(Scaled(at, ray));
            if (search.IsBeyond(value))
                (outer, inner.Value, lastMoved) = ((at, value), lastMoved > 0 ? inner.Value / 2 : inner.Value, 1);
            else
                (inner, outer.Value, lastMoved) = ((at, value), lastMoved < 0 ? outer.Value / 2 : outer.Value, -1);
        }
    }

    private static List<double[]> Fan(int n, int generic, int axes)
    {
        List<double[]> rays = [Normalised([.. Enumerable.Repeat(1.0, n)])];
        if (n > 1)
        {
            rays.AddRange(Enumerable.Range(0, generic).Select(i => Generic(n, i)));
            rays.AddRange(Enumerable.Range(0, Math.Min(n, axes)).Select(i => Axis(n, i)));
        }

        return [.. rays.SelectMany(ray => new[] { ray, Scaled(-1, ray) })];
    }

    private static IEnumerable<double> Radii(SearchState search)
    {
        if (search.IsExpensive)
            return [2, 4, 8];
        return Enumerable.Range(1, 60).Select(i => i <= 32 ? 0.2499 * i : i <= 44 ? 8 * Math.Pow(1.135, i - 32) : 37 * Math.Pow(2, i - 44));
    }

    // Radius by radius, so the first point found is about the nearest. Past the farthest radius only normal variables stay finite.
    private static double[]? Scan(SearchState search, List<double[]> rays, IEnumerable<double> radii, Func<double, bool> isWanted)
    {
        foreach (var radius in radii)
        {
            foreach (var ray in rays)
            {
                var u = Scaled(radius, ray);
                if (search.Value(u) is var value && isWanted(value) && (radius < FarthestRadius || double.IsFinite(value)))
                    return u;
            }
        }

        return null;
    }
}
