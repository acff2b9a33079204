using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>The densities fitted to weighted samples of one failure region.</summary>
/// <param name="Tight">The normal density of least cross-entropy.</param>
/// <param name="Loose">The same with no direction narrower than the standard normal, so that its weights cannot grow outwards.</param>
/// <param name="Product">A product of histograms, where that fits clearly better.</param>
/// <param name="Evidence">The effective number of samples behind them.</param>
internal sealed record RegionFit(Gaussian Tight, Gaussian Loose, HistogramProduct? Product, double Evidence)
{
    public const double LeastEvidence = 25;

    private const int ComparedPoints = 400;

    /// <param name="points">The samples.</param>
    /// <param name="evidence">How many independent, equally weighted samples they are worth.</param>
    /// <param name="budget">Pays for the work.</param>
    public static RegionFit Of(IReadOnlyList<WeightedPoint> points, double evidence, Budget budget)
    {
        var (shares, dimension) = (WeightedPoint.Shares(points), points[0].U.Length);
        var moments = WeightedMoments.Of(points, shares, evidence);
        var (tight, loose) = GaussianFit.Of(points, shares, moments, budget);
        budget.Charge(((6.0 * points.Count) + (20 * ComparedPoints)) * dimension);
        if (dimension < 4 || HistogramProduct.Fit(points, shares, moments, evidence) is not { } product)
            return new(tight, loose, null, moments.Evidence);

        // The gain in mean log density, less what fitting so many numbers gains by chance alone (Akaike).
        var sample = WeightedPoint.Resampled(points, ComparedPoints).ToList();
        var gain = MeanLogWeight(tight, sample) - MeanLogWeight(product, sample) - (product.Parameters / evidence);
        return new(tight, loose, gain > 0.2 + Math.Log(1 + (product.Cost / (10.0 * dimension))) ? product : null, moments.Evidence);
    }

    private static double MeanLogWeight(Component component, List<WeightedPoint> sample) =>
        new MixtureDensity([(component, 1)]).Weights(sample.Select(point => point.U))
            .Zip(WeightedPoint.Shares(sample), (w, share) => share * Math.Log(w)).Sum();
}
