using System.Runtime.CompilerServices;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// The density that the surrogate is sampled from: unit normals on the regions that may fail, and wide normals about the origin,
/// which bound the weights and find regions that have newly appeared.
/// </summary>
internal sealed class SurrogateProposal
{
    private const int Clusters = 16;
    private const int LloydSteps = 3;
    private const double WideShare = 0.3;

    private readonly (double[] Centre, double Spread, double Share)[] parts;
    private readonly double[] heights;

    private SurrogateProposal((double[] Centre, double Spread, double Share)[] parts)
    {
        this.parts = parts;
        heights = Array.ConvertAll(parts, part => part.Share * Math.Pow(part.Spread, -part.Centre.Length));
    }

    /// <summary>For when nothing is known of where failure lies.</summary>
    public static SurrogateProposal Wide(int dimension) =>
        new([.. new[] { 1, 1.3, 1.7, 2.3, 3.2, 4.5 }.Select(spread => (new double[dimension], spread, 1.0 / 6))]);

    /// <summary>Centred, by k-means, on equally likely points of the target.</summary>
    public static SurrogateProposal Around(double[][] points, RandomStream random)
    {
        var dimension = points[0].Length;
        var clusters = Seeds(points, random).Select(seed => (Centre: seed, Members: points)).ToArray();
        for (var step = 0; step < LloydSteps; step++)
        {
            var centres = Array.ConvertAll(clusters, cluster => cluster.Centre);
            clusters = [.. points.GroupBy(u => centres.MinBy(centre => SpaceFillingDesign.SquaredDistance(u, centre))!)
                .Select(group => (Mean(group), group.ToArray()))];
        }

        // Each cluster has at least half of an even share, so a small region is still measured well.
        var squaredNorm = points.Average(u => Vectors.Dot(u, u));
        var fitting = Math.Sqrt(Math.Max(1, squaredNorm / dimension));
        double[] spreads = [1, fitting, Math.Max(1.3 * fitting, Math.Sqrt(Math.Max(0, squaredNorm - dimension)) / 2)];
        return new SurrogateProposal([
            .. spreads.Select((spread, i) => (new double[dimension], spread, WideShare * (i == 0 ? 0.2 : 0.4))),
            .. clusters.SelectMany(cluster => Covering(cluster.Centre, cluster.Members, (1 - WideShare) * ShareOf(cluster.Members)))]);

        double ShareOf(double[][] members) => (((double)members.Length / points.Length) + (1.0 / clusters.Length)) / 2;
    }

    public double[][] Draw(int count, RandomStream random)
    {
        var dimension = parts[0].Centre.Length;
        var (normals, choices, points) = (new double[count * dimension], new double[count], new double[count][]);
        random.FillNormals(normals);
        random.FillUniforms(choices);
        for (var k = 0; k < count; k++)
        {
            var part = 0;
            for (var left = choices[k]; part < parts.Length - 1 && left >= parts[part].Share; part++)
                left -= parts[part].Share;
            points[k] = new double[dimension];
            for (var i = 0; i < dimension; i++)
                points[k][i] = parts[part].Centre[i] + (parts[part].Spread * normals[(k * dimension) + i]);
        }

        return points;
    }

    /// <summary>φ(u)/q(u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weight(double[] u)
    {
        var (squaredNorm, ratio) = (Vectors.Dot(u, u), 0.0);
        for (var k = 0; k < parts.Length; k++)
        {
            var (centre, spread, _) = parts[k];
            ratio += heights[k] * Math.Exp((squaredNorm - (SpaceFillingDesign.SquaredDistance(u, centre) / (spread * spread))) / 2);
        }

        return 1 / ratio;
    }

    // Most of a unit normal misses a thin region, so a tight cluster has a narrower one as well.
    private static (double[], double, double)[] Covering(double[] centre, double[][] members, double share)
    {
        var spread = 1.5 * Math.Sqrt(members.Average(u => SpaceFillingDesign.SquaredDistance(u, centre)) / centre.Length);
        return members.Length >= 5 && spread is > 0 and < 0.7
            ? [(centre, 1, 0.3 * share), (centre, spread, 0.7 * share)]
            : [(centre, 1, share)];
    }

    // k-means++ (Arthur and Vassilvitskii, 2007): each seed is drawn in proportion to its squared distance from the earlier ones.
    private static List<double[]> Seeds(double[][] points, RandomStream random)
    {
        List<double[]> seeds = [points[random.NextIndex(points.Length)]];
        var gaps = Array.ConvertAll(points, _ => double.PositiveInfinity);
        while (seeds.Count < Clusters)
        {
            for (var i = 0; i < gaps.Length; i++)
                gaps[i] = Math.Min(gaps[i], SpaceFillingDesign.SquaredDistance(points[i], seeds[^1]));
            if (SurrogateSample.Resample(gaps, 1, random) is not [var next])
                break;
            seeds.Add(points[next]);
        }

        return seeds;
    }

    private static double[] Mean(IEnumerable<double[]> points) =>
        Vectors.Divided(points.Aggregate((a, b) => Vectors.Plus(a, 1, b)), points.Count());
}
