using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Points that are chosen for their place in standard normal space alone, whatever the surrogate believes.</summary>
internal static class SpaceFillingDesign
{
    // How far out the first design goes, in standard deviations: about the β of a structure.
    private const double FirstReach = 3.5;

    // Its random points lie between this share of the radius and all of it, since the origin is already there.
    private const double InnerShare = 0.3;

    // Each random point is the farthest from the others of about this many.
    private const int CandidatesForEach = 30;

    // A survey leaves out a point on an axis that is this near to an evaluated one.
    private const double LeastAxisGap = 0.5;

    // No coordinate of a survey goes more than this beyond its reach: a model is seldom valid in the farthest tails.
    private const double MostOvershoot = 0.5;

    // Points with a smaller squared distance between them count as one.
    private const double SamePoint = 1e-6;

    /// <summary>The size of the <see cref="FirstDesign"/>.</summary>
    public static int FirstCount(int dimension) => (3 * dimension) + 4;

    /// <summary>The random points of a survey: two for each variable, but at least eight. A line has only two ends.</summary>
    public static int SurveyCount(int dimension) => dimension == 1 ? 2 : Math.Max(8, 2 * dimension);

    /// <summary>The origin, each variable alone in each of its tails, and as many points again between those.</summary>
    public static double[][] FirstDesign(int dimension, RandomStream random)
    {
        List<double[]> points = [new double[dimension], .. Axes(dimension, FirstReach)];
        var count = FirstCount(dimension) - points.Count;
        var candidates = new double[CandidatesForEach * count][];
        for (var k = 0; k < candidates.Length; k++)
        {
            var share = InnerShare + ((1 - InnerShare) * random.NextUniform());
            candidates[k] = OnSphere(dimension, Radius(dimension, FirstReach) * share, FirstReach, random);
        }

        return [.. points, .. Farthest(candidates, points, count)];
    }

    /// <summary>
    /// A search for regions of failure that the surrogate does not suspect: the widest gaps on a sphere far enough out to cut any
    /// half-space within <paramref name="reach"/>, and each variable alone where the first design did not go so far.
    /// </summary>
    public static double[][] Survey(IReadOnlyList<double[]> known, double reach, RandomStream random)
    {
        var dimension = known[0].Length;
        var axes = reach > FirstReach + 1 && dimension > 1
            ? Axes(dimension, reach).Where(axis => known.All(u => SquaredDistance(u, axis) > LeastAxisGap * LeastAxisGap)).ToList()
            : [];
        var count = SurveyCount(dimension);
        var candidates = Enumerable.Range(0, CandidatesForEach * count)
            .Select(_ => OnSphere(dimension, Radius(dimension, reach), reach + MostOvershoot, random));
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

    // A greedy maximin design: each point is the candidate farthest from all those before it.
    private static IEnumerable<double[]> Farthest(double[][] candidates, IReadOnlyList<double[]> known, int count)
    {
        var gaps = Array.ConvertAll(candidates, u => known.Min(v => SquaredDistance(u, v)));
        for (var k = 0; k < count && gaps.Max() > SamePoint; k++)
        {
            var chosen = candidates[Array.IndexOf(gaps, gaps.Max())];
            yield return chosen;
            for (var i = 0; i < gaps.Length; i++)
                gaps[i] = Math.Min(gaps[i], SquaredDistance(candidates[i], chosen));
        }
    }
}
