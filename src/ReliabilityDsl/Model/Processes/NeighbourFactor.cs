using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model.Processes;

/// <summary>
/// Vecchia's approximation, for a field that needs a mode at nearly every site. Each site is taken where the earlier ones leave the
/// widest gap, and is drawn given only its nearest earlier neighbours, which screen off the rest.
/// </summary>
internal static class NeighbourFactor
{
    // The correlations that the factor gives are compared with the kernel's in so many columns.
    private const int CheckedColumns = 24;

    // The most that one may be off, and the most that a column's sum may be, as a part of it. The variance of an average rests on
    // those sums, and 0.1% of it moves pf by under 1% at β = 4.
    private const double LargestError = 3e-3;
    private const double LargestErrorOfSums = 1e-3;

    // Each further set of neighbours is taken from this many times fewer sites, which carry the correlation over longer distances.
    private const int Sparser = 6;

    // A neighbour that the nearer ones leave less variance than this adds only rounding.
    private const double Redundant = 1e-11;

    /// <summary>Null if so many neighbours do not give the correlations accurately.</summary>
    public static FieldFactor? Of(Sites sites, int[] counts, double tolerance, CancellationToken cancellation)
    {
        var order = WidestGapFirst(sites);
        var rows = new List<ScoreRow>();
        var modeSites = new List<int>();
        for (var i = 0; i < order.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var neighbours = new List<int>();
            for (int level = 0, earlier = i; level < counts.Length; level++, earlier /= Sparser)
                neighbours.AddRange(Nearest(sites, order[i], order.AsSpan(0, earlier), counts[level], neighbours));
            var (row, variance) = Regression(sites, order[i], neighbours);
            rows.Add(variance > tolerance ? row with { Mode = modeSites.Count, Sd = Math.Sqrt(variance) } : row);
            if (variance > tolerance)
                modeSites.Add(order[i]);
        }

        var factor = new FieldFactor($"{counts.Sum()} neighbours", rows, modeSites, LeftOut: 0);
        return ErrorOf(factor, sites) is { } error ? factor with { LeftOut = error } : null;
    }

    private static int[] WidestGapFirst(Sites sites)
    {
        var order = new int[sites.Count];
        var gaps = new double[sites.Count];
        Array.Fill(gaps, double.PositiveInfinity);
        for (var i = 1; i < order.Length; i++)
        {
            var latest = order[i - 1];
            gaps[latest] = -1;
            var widest = latest;
            for (var site = 0; site < gaps.Length; site++)
            {
                if (gaps[site] < 0)
                    continue;
                gaps[site] = double.MinNative(gaps[site], sites.SquaredDistance(site, latest));
                widest = gaps[site] > gaps[widest] ? site : widest;
            }

            order[i] = widest;
        }

        return order;
    }

    // Nearest first.
    private static List<int> Nearest(Sites sites, int site, ReadOnlySpan<int> candidates, int count, List<int> taken)
    {
        var nearest = new List<int>();
        var distances = new List<double>();
        for (var i = candidates.Length - 1; i >= 0; i--)
        {
            var candidate = candidates[i];
            var distance = sites.SquaredDistance(site, candidate);
            if ((distances.Count >= count && distance >= distances[count - 1]) || taken.Contains(candidate))
                continue;
            var found = distances.BinarySearch(distance);
            var place = found < 0 ? ~found : found;
            distances.Insert(place, distance);
            nearest.Insert(place, candidate);
        }

        return nearest[..Math.Min(count, nearest.Count)];
    }

    // The weights C⁻¹c of the neighbours, and the variance 1 − cᵀC⁻¹c that they leave, by Cholesky's factor of C.
    private static (ScoreRow Row, double Variance) Regression(Sites sites, int site, List<int> neighbours)
    {
        var kept = new List<int>();
        var lower = new List<double[]>();
        foreach (var neighbour in neighbours)
        {
            var row = Projected(neighbour);
            var left = 1 - Vectors.Dot(row, row);
            if (!(left > Redundant))
                continue;
            kept.Add(neighbour);
            lower.Add([.. row, Math.Sqrt(left)]);
        }

        var weights = Projected(site);
        var variance = 1 - Vectors.Dot(weights, weights);
        for (var i = weights.Length - 1; i >= 0; i--)
        {
            weights[i] /= lower[i][i];
            for (var j = 0; j < i; j++)
                weights[j] -= lower[i][j] * weights[i];
        }

        return (new ScoreRow(site, weights, [.. kept]), variance);

        double[] Projected(int other)
        {
            var row = new double[kept.Count];
            for (var i = 0; i < row.Length; i++)
                row[i] = (sites.Correlation(other, kept[i]) - Vectors.Dot(row.AsSpan(0, i), lower[i].AsSpan(0, i))) / lower[i][i];
            return row;
        }
    }

    // The largest error that is seen in a correlation; null if the errors are too large.
    private static double? ErrorOf(FieldFactor factor, Sites sites)
    {
        var largest = 0.0;
        var errorOfSums = 0.0;
        var sizeOfSums = 0.0;
        for (var k = 0; k < CheckedColumns; k++)
        {
            var column = factor.Rows[(sites.Count - 1) * (k + 1) / CheckedColumns].Site;
            var implied = factor.Scores(WeightsOfModes(factor, column));
            var exact = Enumerable.Range(0, sites.Count).Select(site => sites.Correlation(site, column)).ToArray();
            var errors = Vectors.Plus(implied, -1, exact);
            largest = Math.Max(largest, errors.Max(Math.Abs));
            errorOfSums += errors.Sum();
            sizeOfSums += exact.Sum(Math.Abs);
        }

        return largest <= LargestError && Math.Abs(errorOfSums) <= LargestErrorOfSums * sizeOfSums ? largest : null;
    }

    // ∂(the score at a site)/∂(each mode). The scores of these, taken as modes, are the covariances with that site.
    private static double[] WeightsOfModes(FieldFactor factor, int site)
    {
        var ofScores = Vectors.Axis(factor.Rows.Count, site);
        var ofModes = new double[factor.ModeSites.Count];
        foreach (var row in factor.Rows.Reverse())
        {
            if (row.Mode >= 0)
                ofModes[row.Mode] = row.Sd * ofScores[row.Site];
            for (var j = 0; j < row.Weights.Length; j++)
                ofScores[row.Neighbours![j]] += row.Weights[j] * ofScores[row.Site];
        }

        return ofModes;
    }
}
