using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Some points that lie together, and their mean.</summary>
internal sealed record PointCluster(double[] Centre, double[][] Members);

/// <summary>Clusters points by Lloyd's algorithm, from the seeds of k-means++ (Arthur and Vassilvitskii, 2007).</summary>
internal static class KMeans
{
    // The clusters only place a sampling density, so they need not converge.
    private const int LloydSteps = 3;

    /// <summary>Up to <paramref name="most"/> clusters; fewer where there are not so many different points.</summary>
    public static PointCluster[] Of(double[][] points, int most, RandomStream random)
    {
        var clusters = Assign(points, Seeds(points, most, random));
        for (var step = 1; step < LloydSteps; step++)
            clusters = Assign(points, Array.ConvertAll(clusters, cluster => cluster.Centre));
        return clusters;
    }

    // Each seed is drawn in proportion to its squared distance from the earlier ones.
    private static double[][] Seeds(double[][] points, int most, RandomStream random)
    {
        List<double[]> seeds = [points[random.NextIndex(points.Length)]];
        var gaps = Array.ConvertAll(points, _ => double.PositiveInfinity);
        while (seeds.Count < most)
        {
            for (var i = 0; i < gaps.Length; i++)
                gaps[i] = Math.Min(gaps[i], SpaceFillingDesign.SquaredDistance(points[i], seeds[^1]));
            if (new SystematicResampler(draws: 1, random.NextUniform()).Choose(gaps) is not [var next])
                break;
            seeds.Add(points[next]);
        }

        return [.. seeds];
    }

    // Each point joins its nearest centre, and each centre moves to the mean of its points.
    private static PointCluster[] Assign(double[][] points, double[][] centres)
    {
        var groups = points.GroupBy(u => centres.MinBy(centre => SpaceFillingDesign.SquaredDistance(u, centre))!);
        return [.. groups.Select(group => group.ToArray()).Select(members => new PointCluster(Mean(members), members))];
    }

    private static double[] Mean(double[][] points)
    {
        var sum = new double[points[0].Length];
        foreach (var u in points)
            Vectors.Accumulate(sum, 1, u);
        return Vectors.Divided(sum, points.Length);
    }
}
