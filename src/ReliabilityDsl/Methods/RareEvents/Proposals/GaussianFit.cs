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
    // Correlations take d³ work and several samples for each coordinate, so they are fitted only within these limits.
    private const int MostCorrelated = 150;
    private const int EvidencePerCoordinate = 4;

    // The work of an eigendecomposition, over d³.
    private const int EigenWork = 20;

    // A standard deviation below the first makes a fit thin; one below the second is narrow enough to be widened.
    private const double Thin = 0.1;
    private const double Narrow = 0.9;

    // With fewer coordinates, their scatter says too little about a common value to shrink towards.
    private const int FewestToShrink = 12;

    // An estimate stands if it is this many robust standard deviations from the median (1.4826·MAD is σ for a normal sample).
    private const double OutlierDeviations = 3.5;
    private const double DeviationPerMad = 1.4826;

    // The common value is 0 unless it is this many standard errors from that.
    private const double SignificantErrors = 3;

    // A direction is kept if its factor differs from 1 by the least stretch, and by the margin times what noise would give.
    private const double LeastStretch = 0.1;
    private const double NoiseMargin = 1.3;

    // Rounding can leave an eigenvalue at or below 0.
    private const double LeastEigenvalue = 1e-10;

    /// <summary>The fit, and the same with no direction narrower than the standard normal.</summary>
    public static (Gaussian Tight, Gaussian Loose) Of(
        IReadOnlyList<WeightedPoint> points, double[] shares, WeightedMoments moments, Budget budget)
    {
        var (mean, variances, _, evidence) = moments;
        var dimension = mean.Length;
        var correlates = dimension is > 1 and <= MostCorrelated && evidence > EvidencePerCoordinate * dimension;
        budget.Charge(correlates ? ((points.Count / 2.0) + (EigenWork * dimension)) * dimension * dimension : 0);
        var stretches = correlates ? Stretches(Correlations(points, shares, mean, variances), evidence) : [];

        // Changing the axes' own moments would turn or shift a thin, oblique fit off its region.
        var isThin = stretches.Exists(stretch => stretch.Factor < Thin);
        var centre = mean;
        var logVariances = Array.ConvertAll(variances, Math.Log);
        if (!isThin)
        {
            centre = Shrunk(mean, Math.Sqrt(variances.Median() / evidence));
            logVariances = Shrunk(logVariances, moments.LogVarianceError);
        }

        var scales = Array.ConvertAll(logVariances, log => Math.Exp(log / 2));

        // Too narrow costs far more than too wide. Widening m directions by 1/√m each costs a constant factor in all.
        var narrowDirections = scales.Count(scale => scale < Narrow) + stretches.Count(stretch => stretch.Factor < 1);
        var widening = Math.Sqrt(1 + (1 / Math.Sqrt(1 + narrowDirections)));
        var tight = new Gaussian(
            centre,
            isThin ? scales : Array.ConvertAll(scales, Widened),
            stretches.ConvertAll(stretch => stretch with { Factor = Widened(stretch.Factor) }));
        var loose = new Gaussian(
            centre,
            Array.ConvertAll(scales, scale => Math.Max(1, scale)),
            stretches.FindAll(stretch => stretch.Factor > 1));
        return (tight.WidenedOutwards(), loose);

        double Widened(double scale) => scale < Narrow ? Math.Min(1, scale * widening) : scale;
    }

    /// <summary>
    /// Empirical Bayes on estimates that are 0 where a variable plays no part. Those far from the common value stand; the others move
    /// towards it by the part of their scatter that their errors explain (James and Stein).
    /// </summary>
    private static double[] Shrunk(double[] estimates, double error)
    {
        if (estimates.Length < FewestToShrink)
            return estimates;
        var median = estimates.Median();
        var deviation = DeviationPerMad * estimates.Select(estimate => Math.Abs(estimate - median)).Median();
        var limit = OutlierDeviations * Math.Max(error, deviation);
        var bulk = Array.FindAll(estimates, IsInBulk);
        var common = bulk.Mean();
        var scatter = bulk.Variance();

        // The variance of n estimates has a relative error of √(2/n). Within two of those, the errors explain all of it.
        var explainable = error * error * (1 + (2 * Math.Sqrt(2.0 / bulk.Length)));
        var kept = scatter > explainable ? 1 - (error * error / scatter) : 0;
        if (common * common < SignificantErrors * SignificantErrors * scatter / bulk.Length)
            common = 0;
        return Array.ConvertAll(estimates, estimate => IsInBulk(estimate) ? common + (kept * (estimate - common)) : estimate);

        bool IsInBulk(double estimate) => Math.Abs(estimate - median) <= limit;
    }

    private static double[][] Correlations(IReadOnlyList<WeightedPoint> points, double[] shares, double[] mean, double[] variances)
    {
        var rows = Array.ConvertAll(mean, _ => new double[mean.Length]);
        var z = new double[mean.Length];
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
        var noise = Math.Max(LeastStretch, NoiseMargin * Math.Sqrt(correlations.Length / evidence));
        var decomposition = Matrix<double>.Build.DenseOfRowArrays(correlations).Evd(Symmetricity.Symmetric);
        var stretches = new List<Stretch>();
        for (var j = 0; j < correlations.Length; j++)
        {
            var factor = Math.Sqrt(Math.Max(decomposition.EigenValues[j].Real, LeastEigenvalue));
            if (Math.Abs(factor - 1) > noise)
                stretches.Add(new Stretch(decomposition.EigenVectors.Column(j).ToArray(), factor));
        }

        return stretches;
    }
}
