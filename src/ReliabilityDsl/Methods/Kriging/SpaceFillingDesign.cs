using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Points that are chosen for their place in standard normal space alone, whatever the surrogate believes.</summary>
internal static class SpaceFillingDesign
{
    private const double FirstReach = 3.5;
    private const int CandidatesForEach = 30;

    public static int FirstCount(int dimension) => (3 * dimension) + 4;

    public static int SurveyCount(int dimension) => Math.Max(Math.Min(8, 4 * dimension) - (dimension == 1 ? 2 : 0), 2 * dimension);

    /// <summary>The origin, each variable alone in each of its tails, and as many points again between those.</summary>
    public static double[][] FirstDesign(int dimension, RandomStream random)
    {
        List<double[]> points = [new double[dimension], .. Axes(dimension, FirstReach)];
        var count = FirstCount(dimension) - points.Count;
        var candidates = Enumerable.Range(0, CandidatesForEach * count)
            .Select(_ => OnSphere(dimension, Radius(dimension, FirstReach) * (0.3 + (0.7 * random.NextUniform())), FirstReach, random));
        return [.. points, .. Farthest([.. candidates], points, count)];
    }

    /// <summary>
    /// A search for regions of failure that the surrogate does not suspect: the widest gaps on a sphere far enough out to cut any
    /// half-space within <paramref name="reach"/>, and each variable alone where the first design did not go so far.
    /// </summary>
    public static double[][] Survey(IReadOnlyList<double[]> known, double reach, RandomStream random)
    {
        var dimension = known[0].Length;
        var axes = reach > FirstReach + 1 && dimension > 1
            ? Axes(dimension, reach).Where(axis => known.All(u => SquaredDistance(u, axis) > 0.25)).ToList()
            : [];
        var count = SurveyCount(dimension);
        var candidates = Enumerable.Range(0, CandidatesForEach * count)
            .Select(_ => OnSphere(dimension, Radius(dimension, reach), reach + 0.5, random));
        return [.. Farthest([.. candidates], [.. known, .. axes], count), .. axes];
    }

    public static double SquaredDistance(double[] a, double[] b)
    {
        var total = 0.0;
        for (var i = 0; i < a.Length; i++)
            total += (a[i] - b[i]) * (a[i] - b[i]);
        return total;
    }

    // With more variables a random direction is further from any given one, so a point must lie further out to cross the same plane.
    private static double Radius(int dimension, double reach) => reach * Math.Max(1, Math.Sqrt(dimension / 3.0));

    public static IEnumerable<double[]> Axes(int dimension, double reach) =>
        Enumerable.Range(0, 2 * dimension).Select(k => Vectors.Axis(dimension, k / 2, k % 2 == 0 ? reach : -reach));

    private static double[] OnSphere(int dimension, double radius, double largestCoordinate, RandomStream random)
    {
        double[] direction = [.. Enumerable.Range(0, dimension).Select(_ => random.NextNormal())];
        return Array.ConvertAll(Vectors.Normalised(direction), x => Math.Clamp(radius * x, -largestCoordinate, largestCoordinate));
    }

    private static IEnumerable<double[]> Farthest(double[][] candidates, IReadOnlyList<double[]> known, int count)
    {
        var gaps = Array.ConvertAll(candidates, u => known.Min(v => SquaredDistance(u, v)));
        for (var k = 0; k < count && gaps.Max() > 1e-6; k++)
        {
            var chosen = candidates[Array.IndexOf(gaps, gaps.Max())];
            yield return chosen;
            for (var i = 0; i < gaps.Length; i++)
                gaps[i] = Math.Min(gaps[i], SquaredDistance(candidates[i], chosen));
        }
    }
}
