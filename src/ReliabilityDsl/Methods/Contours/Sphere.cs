using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Contours;

/// <summary>Points of the unit circle or sphere, and the search for where a function on it is largest.</summary>
internal static class Sphere
{
    // The search starts from the best few grid points that are this far apart, as a function may have several peaks.
    private const int Starts = 4;
    private const double LeastApart = 0.3;

    // Its step, in radians, shrinks from the first to the second. A smooth peak's value is then right to rounding.
    private const double FirstStep = 0.05;
    private const double LastStep = 1e-9;
    private const int MostMoves = 500;

    // On a sphere it tries so many directions, and turns them by an odd angle each time, so as to follow a ridge.
    private const int Directions = 6;
    private const double Turn = 2.399963;

    /// <summary>Evenly spaced around the circle, from the first axis.</summary>
    public static List<double[]> Circle(int count) =>
        [.. Enumerable.Range(0, count).Select(i => new[] { double.CosPi(2.0 * i / count), double.SinPi(2.0 * i / count) })];

    /// <summary>Circles of latitude about the first axis, evenly spaced between its poles.</summary>
    public static List<double[]> Rings(int rings, int pointsPerRing) =>
    [
        .. from ring in Enumerable.Range(0, rings)
           let angle = (ring + 0.5) / rings
           from point in Circle(pointsPerRing)
           select new[] { double.CosPi(angle), double.SinPi(angle) * point[0], double.SinPi(angle) * point[1] },
    ];

    /// <summary>Where f is largest, by a pattern search from the best points of a grid.</summary>
    public static double[] Peak(Func<double[], double> f, IEnumerable<(double[] Point, double Value)> grid)
    {
        var starts = new List<double[]>();
        foreach (var (point, _) in grid.OrderByDescending(entry => entry.Value))
        {
            if (starts.Count < Starts && starts.TrueForAll(start => Vectors.Distance(start, point) > LeastApart))
                starts.Add(point);
        }

        return starts.Select(start => Climb(f, start)).MaxBy(peak => peak.Value).Point;
    }

    private static (double[] Point, double Value) Climb(Func<double[], double> f, double[] start)
    {
        var best = (Point: start, Value: f(start));
        var step = FirstStep;
        for (var move = 0; move < MostMoves && step > LastStep; move++)
        {
            var trial = Tangents(best.Point, move * Turn)
                .Select(tangent => Vectors.Normalised(Vectors.Plus(best.Point, step, tangent)))
                .Select(point => (Point: point, Value: f(point)))
                .MaxBy(neighbour => neighbour.Value);
            if (trial.Value > best.Value)
                best = trial;
            else
                step /= 2;
        }

        return best;
    }

    private static IEnumerable<double[]> Tangents(double[] p, double turn)
    {
        if (p.Length == 2)
            return [[-p[1], p[0]], [p[1], -p[0]]];
        var axis = Enumerable.Range(0, 3).MinBy(i => Math.Abs(p[i]));
        var a = Vectors.Normalised(Vectors.Across(Vectors.Axis(3, axis), p));
        double[] b = [(p[1] * a[2]) - (p[2] * a[1]), (p[2] * a[0]) - (p[0] * a[2]), (p[0] * a[1]) - (p[1] * a[0])];
        return Enumerable.Range(0, Directions)
            .Select(i => turn + (2 * Math.PI * i / Directions))
            .Select(angle => Vectors.Plus(Vectors.Scaled(Math.Cos(angle), a), Math.Sin(angle), b));
    }
}
