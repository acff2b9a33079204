using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// Builds the density that the surrogate is sampled from: unit normals on the regions that may fail, and wide normals about the origin,
/// which bound the weights and find regions that have newly appeared.
/// </summary>
internal static class SurrogateProposal
{
    // Enough to follow a curved boundary, or several regions.
    private const int Clusters = 16;

    // The shares of the normals about the origin: the standard one, and each of two wider ones. The clusters have the rest.
    private const double StandardShare = 0.06;
    private const double WideShare = 0.12;
    private const double ClusteredShare = 1 - StandardShare - (2 * WideShare);

    // The widest is at least this much wider than the one that fits the target.
    private const double WidestFactor = 1.3;

    // Most of a unit normal misses a thin region. So a cluster with members enough to show that it is tight gives a share of its
    // samples to a narrower normal, somewhat wider than itself.
    private const int FewestMembers = 5;
    private const double NarrowShare = 0.7;
    private const double NarrowWidening = 1.5;
    private const double WidestNarrow = 0.7;

    // A smaller spread is the rounding among copies of one point, and the density of so narrow a normal is itself lost in rounding.
    private const double LeastSpread = 1e-5;

    // Each about a third wider than the last, out to one that often reaches β = 9.
    private static readonly double[] SearchSpreads = [1, 1.3, 1.7, 2.3, 3.2, 4.5];

    /// <summary>For when nothing is known of where failure lies.</summary>
    public static MixtureDensity Wide(int dimension) =>
        new([.. SearchSpreads.Select(spread => Part(new double[dimension], spread, share: 1))]);

    /// <summary>Centred, by k-means, on equally likely points of the target.</summary>
    public static MixtureDensity Around(double[][] points, RandomStream random)
    {
        var parts = AboutOrigin(points);
        var clusters = KMeans.Of(points, Clusters, random);
        foreach (var cluster in clusters)
        {
            // Each cluster has at least half of an even share, so a small region is still measured well.
            var bySize = (double)cluster.Members.Length / points.Length;
            var even = 1.0 / clusters.Length;
            parts.AddRange(Covering(cluster, ClusteredShare * (bySize + even) / 2));
        }

        return new MixtureDensity(parts);
    }

    // The target has E|u|² ≈ d + β². One wide normal has the same, and the other reaches β at two standard deviations.
    private static List<(Component, double)> AboutOrigin(double[][] points)
    {
        var dimension = points[0].Length;
        var squaredNorm = points.Average(u => Vectors.Dot(u, u));
        var beta = Math.Sqrt(Math.Max(0, squaredNorm - dimension));
        var fitting = Math.Sqrt(Math.Max(1, squaredNorm / dimension));
        var widest = Math.Max(WidestFactor * fitting, beta / 2);
        var origin = new double[dimension];
        return [Part(origin, 1, StandardShare), Part(origin, fitting, WideShare), Part(origin, widest, WideShare)];
    }

    private static (Component, double)[] Covering(PointCluster cluster, double share)
    {
        var (centre, members) = cluster;
        var variance = members.Average(u => SpaceFillingDesign.SquaredDistance(u, centre)) / centre.Length;
        var spread = NarrowWidening * Math.Sqrt(variance);
        var isTight = members.Length >= FewestMembers && spread is > LeastSpread and < WidestNarrow;
        return isTight
            ? [Part(centre, 1, (1 - NarrowShare) * share), Part(centre, spread, NarrowShare * share)]
            : [Part(centre, 1, share)];
    }

    private static (Component, double) Part(double[] centre, double spread, double share) => (Gaussian.Isotropic(centre, spread), share);
}
