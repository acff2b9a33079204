using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>The densities fitted to weighted samples of one failure region.</summary>
/// <param name="Tight">The normal density of least cross-entropy.</param>
/// <param name="Loose">The same with no direction narrower than the standard normal, so that its weights cannot grow outwards.</param>
/// <param name="Product">A product of histograms, where that fits clearly better.</param>
/// <param name="Evidence">The effective number of samples behind them.</param>
internal sealed record RegionFit(Gaussian Tight, Gaussian Loose, HistogramProduct? Product, double Evidence)
{
    /// <summary>From fewer effective samples, a fit is mostly noise.</summary>
    public const double LeastEvidence = 25;

    // The normal density and the product are compared on this many of the samples.
    private const int ComparedPoints = 400;

    // The work for each coordinate of a sample: to fit it, and to weight it under both densities.
    private const double FitWork = 6;
    private const double ComparisonWork = 20;

    // A normal density loses a factor with each coordinate, so in fewer than this it loses little.
    private const int FewestForProduct = 4;

    // The product must lower the mean log weight by this, and by enough to repay its work beside that of a sample's coordinates.
    private const double LeastGain = 0.2;
    private const double SampleWorkPerCoordinate = 10;

    /// <param name="points">The samples.</param>
    /// <param name="evidence">How many independent, equally weighted samples they are worth.</param>
    /// <param name="budget">Pays for the work.</param>
    public static RegionFit Of(IReadOnlyList<WeightedPoint> points, double evidence, Budget budget)
    {
        var shares = WeightedPoint.Shares(points);
        var dimension = points[0].U.Length;
        var moments = WeightedMoments.Of(points, shares, evidence);
        var (tight, loose) = GaussianFit.Of(points, shares, moments, budget);
        budget.Charge(((FitWork * points.Count) + (ComparisonWork * ComparedPoints)) * dimension);
        if (dimension < FewestForProduct || HistogramProduct.Fit(points, shares, moments, evidence) is not { } product)
            return new(tight, loose, null, moments.Evidence);

        // The gain in mean log density, less what fitting so many numbers gains by chance alone (Akaike).
        var sample = WeightedPoint.Resampled(points, ComparedPoints).ToList();
        var gain = MeanLogWeight(tight, sample) - MeanLogWeight(product, sample) - (product.Parameters / evidence);
        var gainNeeded = LeastGain + Math.Log(1 + (product.Cost / (SampleWorkPerCoordinate * dimension)));
        return new(tight, loose, gain > gainNeeded ? product : null, moments.Evidence);
    }

    private static double MeanLogWeight(Component component, List<WeightedPoint> sample)
    {
        var weights = new MixtureDensity([(component, 1)]).Weights(sample.Select(point => point.U));
        return weights.Zip(WeightedPoint.Shares(sample), (weight, share) => share * Math.Log(weight)).Sum();
    }
}
