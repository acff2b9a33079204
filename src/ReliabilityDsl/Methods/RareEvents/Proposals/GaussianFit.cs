using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// The normal density of least cross-entropy to weighted samples of a failure region: the one with their moments. Every parameter that
/// is only noise multiplies the variance of the weights, so in many dimensions what is not significant is shrunk away.
/// </summary>
internal static class GaussianFit
{
    private const int MostCorrelated = 150;

    /// <summary>The fit, and the same with no direction narrower than the standard normal.</summary>
    public static (Gaussian Tight, Gaussian Loose) Of(IReadOnlyList<WeightedPoint> points, double[] shares, WeightedMoments moments, Budget budget)
    {
        var (mean, variances, _, evidence) = moments;
        var correlates = mean.Length is > 1 and <= MostCorrelated && evidence > 4 * mean.Length;
        budget.Charge(correlates ? ((points.Count / 2.0) + (20 * mean.Length)) * mean.Length * mean.Length : 0);
        var stretches = correlates ? Stretches(Correlations(points, shares, mean, variances), evidence) : [];

        // Changing the axes' own moments would turn or shift a thin, oblique fit off its region.
        var isThin = stretches.Exists(stretch => stretch.Factor < 0.1);
        var logVariances = Array.ConvertAll(variances, Math.Log);
        var centre = isThin ? mean : Shrunk(mean, Math.Sqrt(variances.Median() / evidence));
        var scales = Array.ConvertAll(isThin ? logVariances : Shrunk(logVariances, moments.LogVarianceError), log => Math.Exp(log / 2));

        // Too narrow costs far more than too wide. Widening m directions by 1/√m each costs a constant factor in all.
        var widening =
            Math.Sqrt(1 + (1 / Math.Sqrt(1 + scales.Count(scale => scale < 0.9) + stretches.Count(stretch => stretch.Factor < 1))));
        var tight = new Gaussian(
            centre, isThin ? scales : Array.ConvertAll(scales, Widened), stretches.ConvertAll(s => s with { Factor = Widened(s.Factor) }));
        var loose =
            new Gaussian(centre, Array.ConvertAll(scales, scale => Math.Max(1, scale)), stretches.FindAll(stretch => stretch.Factor > 1));
        return (tight.Blurred(), loose);

        double Widened(double scale) => scale < 0.9 ? Math.Min(1, scale * widening) : scale;
    }

    /// <summary>
    /// Empirical Bayes on estimates that are 0 where a variable plays no part. Those far from the common value stand; the others move
    /// towards it by the part of their scatter that their errors explain (James and Stein).
    /// </summary>
    private static double[] Shrunk(double[] estimates, double error)
    {
        if (estimates.Length < 12)
            return estimates;
        var median = estimates.Median();
        var limit = 3.5 * Math.Max(error, 1.4826 * estimates.Select(estimate => Math.Abs(estimate - median)).Median());
        var bulk = Array.FindAll(estimates, estimate => Math.Abs(estimate - median) <= limit);
        var (common, scatter) = (bulk.Mean(), bulk.Variance());
        var kept = scatter > error * error * (1 + (2 * Math.Sqrt(2.0 / bulk.Length))) ? 1 - (error * error / scatter) : 0;
        if (common * common < 9 * scatter / bulk.Length)
            common = 0;
        return Array.ConvertAll(estimates, estimate =>
            Math.Abs(estimate - median) <= limit ? common + (kept * (estimate - common)) : estimate);
    }

    private static double[][] Correlations(IReadOnlyList<WeightedPoint> points, double[] shares, double[] mean, double[] variances)
    {
        var (rows, z) = (Array.ConvertAll(mean, _ => new double[mean.Length]), new double[mean.Length]);
        var deviations = Array.ConvertAll(variances, Math.Sqrt);
        for (var k = 0; k < shares.Length; k++)
        {
            for (var i = 0; i < z.Length; i++)
                z[i] = (points[k].U[i] - mean[i]) / deviations[i];
            for (var i = 0; i < z.Length; i++)
                ColumnMath.AddScaled(rows[i], shares[k] * z[i], z);
        }

        return rows;
    }

    // Noise alone spreads the eigenvalues over (1 ± √(d/n))² (Marchenko and Pastur); only those well outside are kept.
    private static List<Stretch> Stretches(double[][] correlations, double evidence)
    {
        var noise = Math.Max(0.1, 1.3 * Math.Sqrt(correlations.Length / evidence));
        var decomposition = Matrix<double>.Build.DenseOfRowArrays(correlations).Evd(Symmetricity.Symmetric);
        return
        [
            .. decomposition.EigenValues
                .Select((value, j) => new Stretch(decomposition.EigenVectors.Column(j).ToArray(), Math.Sqrt(Math.Max(value.Real, 1e-10))))
                .Where(stretch => Math.Abs(stretch.Factor - 1) > noise),
        ];
    }
}
