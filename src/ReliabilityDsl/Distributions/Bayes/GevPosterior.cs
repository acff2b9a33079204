using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// The posterior of all three parameters of a GEV. About a fixed centre c it is F = exp(−λ·t), with t = (1 + ξ·(x − c)/s)^(−1/ξ):
/// <code>
/// parameters  scale = s·λ^ξ and location = c + s·(λ^ξ − 1)/ξ, so that d(location)·d(ln scale) = s·d(ln s)·d(ln λ)
/// λ           a gamma variable of shape n, over Σt
/// ξ and ln s  have a density proportional to s·Π(t^(ξ + 1)/s)/(Σt)ⁿ
/// </code>
/// ξ lies from −1 to 1: below that the likelihood is unbounded, and above it the maxima have no mean.
/// </summary>
internal sealed class GevPosterior : ParameterPosterior
{
    // Far out, interpolation may put the least value a hair below the support, where t is infinite.
    private const double LargestLogT = 100;

    private readonly FitModel model;
    private readonly double centre;
    private readonly int count;
    private readonly CondensedSample deviations;
    private readonly ScoreTable shapeAndSpread;
    private readonly ScoreTable logGamma;

    public GevPosterior(FitModel model, Sample sample, CancellationToken cancellation)
    {
        if (sample.IsCensored)
            throw new DistributionException("censored", "A Bayesian fit of all of GEV's parameters needs complete data.", "Give `xi`.");
        if (sample.Commonest.Count > sample.Count / 2)
            throw new DistributionException(null, "The posterior is not proper: most values are equal, and it narrows to a spike there.");
        this.model = model;
        centre = sample.Mean;
        count = sample.Count;
        deviations = new CondensedSample(sample, centre);
        var step = 1 / Math.Sqrt(count);
        var holdsAll = Math.Log(2 * (sample.Greatest - sample.Least));
        shapeAndSpread = new(LogDensity, [0], _ => [holdsAll], step, cancellation);

        // The logarithm of a gamma variable over its mean.
        logGamma = new(w => count * (w - Special.Expm1(w)), [0], step);
    }

    public override IReadOnlyList<string> Parameters { get; } = ["xi", "scale", "location"];

    public override string Prior => "the location, the logarithm of the scale and xi from −1 to 1";

    public override double TailOrder => 1;

    public override double[] Middle => model.Pick(Given([0, 0, 0]).Parameters);

    public override Distribution Given(double[] scores)
    {
        var xi = Math.Clamp(shapeAndSpread.First(scores[0]), -1, 1);
        var logSpread = shapeAndSpread.Second(scores[0], scores[1]);
        var spread = Math.Exp(logSpread);
        var logLambda = logGamma.First(scores[2]) - Math.Log(Sums(xi, spread).OfT / count);
        return new GEV(centre + spread * Special.Expm1Over(xi, logLambda), Math.Exp(logSpread + xi * logLambda), xi);
    }

    private double LogDensity(double xi, double logSpread)
    {
        if (Math.Abs(xi) > 1)
            return double.NegativeInfinity;
        var (ofLogT, ofT) = Sums(xi, Math.Exp(logSpread));
        var logDensity = (xi + 1) * ofLogT - (count - 1) * logSpread - count * Math.Log(ofT);
        return double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
    }

    private (double OfLogT, double OfT) Sums(double xi, double spread)
    {
        var ofLogT = 0.0;
        var ofT = 0.0;
        foreach (var (deviation, weight) in deviations.Observed)
        {
            var logT = -Special.Log1pOver(xi, deviation / spread);
            ofLogT += weight * logT;
            ofT += weight * Math.Exp(Math.Min(logT, LargestLogT));
        }

        return (ofLogT, ofT);
    }
}
