using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − location)/scale:
/// <code>
/// density   f(x) = exp(y − eʸ)/scale
/// CDF       F(x) = 1 − exp(−eʸ)
/// quantile  x(p) = location + scale·ln(−ln(1 − p))
/// </code>
/// </summary>
internal sealed class GumbelMin(double location, double scale) : ExponentialTransform(location, scale, rising: true)
{
    private const double SdPerScale = Gumbel.SdPerScale;

    public static DistributionFamily Family { get; } = new(
        "GumbelMin",
        "Smallest values: the mirror image of Gumbel.",
        [
            new([Parameter.Location, Parameter.Scale], given => new GumbelMin(given["location"], given.Positive("scale"))),
            .. ParameterSet.ByMoments((mean, sd, _) => FromMoments(mean, sd)),
        ])
    {
        CdfFormula = "1 − exp(−exp((x − location)/scale))",
        SciPy = "gumbel_l(loc=location, scale=scale)",
        MomentRelations = "scale = σ·√6/π, then location = μ + 0.5772·scale",
        StandardForms = StandardForms.LocationAndScale | StandardForms.MeanAndSd,
        Estimator = new GumbelEstimator(sign: -1),
        Examples = [new() { ["location"] = 3, ["scale"] = 2 }, new() { ["mean"] = 1.2e12, ["cov"] = 0.2 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("location", Location, 1), new("scale", Scale, 1)];

    public override double Mean => Location - Special.EulerGamma * Scale;

    public override double StandardDeviation => SdPerScale * Scale;

    internal override bool HasQuickQuantile => true;

    internal override int Convexity => -1;

    internal override Distribution WithMoments(double mean, double sd) => FromMoments(mean, sd);

    protected override double StandardLogDensity(double y) => y - Math.Exp(y);

    protected override double StandardCdf(double y) => -Special.Expm1(-Math.Exp(y));

    protected override double StandardSf(double y) => Math.Exp(-Math.Exp(y));

    protected override double StandardQuantile(double p, double q) => Math.Log(-LogOf(q, complement: p));

    private static GumbelMin FromMoments(double mean, double sd) => new(mean + Special.EulerGamma * sd / SdPerScale, sd / SdPerScale);
}
