using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model.Processes;

/// <summary>
/// Cholesky's factor of the correlation matrix, always pivoting on the site with most variance left. It stops when no site has more
/// than the tolerance, so a smooth field takes few modes however many sites it has, and the matrix is never formed.
/// </summary>
internal sealed class PivotedFactor(Sites sites, double tolerance, Func<Exception> invalid, CancellationToken cancellation)
{
    // What is left of a valid matrix is positive semidefinite. Rounding cannot take it this far from that.
    private const double Indefinite = 1e-6;

    // So many columns of what is left are looked at, since its diagonal alone does not show every invalid kernel.
    private const int CheckedColumns = 8;

    private readonly double[][] rows = [.. Enumerable.Repeat(Array.Empty<double>(), sites.Count)];
    private readonly double[] varianceLeft = [.. Enumerable.Repeat(1.0, sites.Count)];
    private readonly List<int> pivots = [];

    /// <summary>At the site that has most.</summary>
    public double VarianceLeft => Math.Max(0, varianceLeft.Max());

    /// <summary>Carries on up to so many modes. Null if they are not enough.</summary>
    public FieldFactor? Within(int mostModes)
    {
        for (var pivot = Largest(); varianceLeft[pivot] > tolerance; pivot = Largest())
        {
            cancellation.ThrowIfCancellationRequested();
            if (pivots.Count >= mostModes)
                return null;
            AddMode(pivot);
        }

        for (var column = 0; column < sites.Count; column += (sites.Count / CheckedColumns) + 1)
        {
            if (Enumerable.Range(0, sites.Count).Any(site => !(Math.Abs(CovarianceLeft(site, column)) < Indefinite)))
                throw invalid();
        }

        ScoreRow[] factor = [.. rows.Select((row, site) => new ScoreRow(site, row[..(row.AsSpan().LastIndexOfAnyExcept(0.0) + 1)]))];
        return new("pivoted Cholesky", factor, pivots, VarianceLeft);
    }

    private int Largest() => Array.IndexOf(varianceLeft, varianceLeft.Max());

    private double CovarianceLeft(int a, int b) =>
        sites.Correlation(a, b) - Vectors.Dot(rows[a].AsSpan(0, pivots.Count), rows[b].AsSpan(0, pivots.Count));

    private void AddMode(int pivot)
    {
        var mode = pivots.Count;
        for (var site = 0; site < rows.Length && mode == rows[site].Length; site++)
            Array.Resize(ref rows[site], mode + (mode / 2) + 16);

        var sd = Math.Sqrt(varianceLeft[pivot]);
        rows[pivot][mode] = sd;
        varianceLeft[pivot] = 0;
        for (var site = 0; site < rows.Length; site++)
        {
            // An earlier pivot is known exactly, and so is a site that rounding has left nothing.
            if (varianceLeft[site] <= 0)
                continue;
            var weight = CovarianceLeft(site, pivot) / sd;
            rows[site][mode] = weight;
            varianceLeft[site] -= weight * weight;
            if (!(varianceLeft[site] > -Indefinite))
                throw invalid();
        }

        pivots.Add(pivot);
    }
}
