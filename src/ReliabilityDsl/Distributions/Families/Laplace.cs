using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − location)/scale, below the location (above it is the mirror image):
/// <code>
/// density   f(x) = eʸ/(2·scale)
/// CDF       F(x) = eʸ/2
/// quantile  x(p) = location + scale·ln(2p)
/// </code>
/// </summary>
internal sealed class Laplace(double location, double scale) : Symmetric(location, scale)
{
    private const double SdPerScale = 1.4142135623730951; // √2

    public static DistributionFamily Family { get; } = new(
        "Laplace",
        "Two exponential tails back to back: errors with a sharp peak.",
        [
            new([Parameter.Location, Parameter.Scale], given => new Laplace(given["location"], given.Positive("scale"))),
            .. ParameterSet.ByMoments((mean, sd, _) => new Laplace(mean, sd / SdPerScale)),
        ])
    {
        CdfFormula = "exp(y)/2 for y ≤ 0, else 1 − exp(−y)/2, with y = (x − location)/scale",
        SciPy = "laplace(loc=location, scale=scale)",
        MomentRelations = "location = μ and scale = σ/√2",
        StandardForms = StandardForms.LocationAndScale | StandardForms.MeanAndSd,
        Estimator = new LaplaceEstimator(),
        Examples = [new() { ["location"] = 3, ["scale"] = 2 }, new() { ["mean"] = 4e-12, ["cov"] = 0.1 }],
    };

    protected override double StandardSd => SdPerScale;

    internal override Distribution WithMoments(double mean, double sd) => new Laplace(mean, sd / SdPerScale);

    protected override double StandardLogDensity(double y) => y - Special.Ln2;

    protected override double Score(double y) => 1;

    protected override double StandardLogCdf(double y) => y - Special.Ln2;

    protected override double StandardQuantileOfLog(double logP) => logP + Special.Ln2;
}
