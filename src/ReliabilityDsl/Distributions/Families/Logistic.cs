using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − location)/scale:
/// <code>
/// density   f(x) = eʸ/((1 + eʸ)²·scale)
/// CDF       F(x) = eʸ/(1 + eʸ)
/// quantile  x(p) = location + scale·ln(p/(1 − p))
/// </code>
/// </summary>
internal sealed class Logistic(double location, double scale) : Symmetric(location, scale)
{
    private const double SdPerScale = 1.8137993642342178; // π/√3

    public static DistributionFamily Family { get; } = new(
        "Logistic",
        "Bell-shaped with exponential tails, heavier than the normal's.",
        [
            new([Parameter.Location, Parameter.Scale], given => new Logistic(given["location"], given.Positive("scale"))),
            .. ParameterSet.ByMoments((mean, sd, _) => new Logistic(mean, sd / SdPerScale)),
        ])
    {
        CdfFormula = "1/(1 + exp(−(x − location)/scale))",
        SciPy = "logistic(loc=location, scale=scale)",
        MomentRelations = "location = μ and scale = σ·√3/π",
        StandardForms = StandardForms.LocationAndScale | StandardForms.MeanAndSd,
        Estimator = new MomentStartEstimator(),
        Examples = [new() { ["location"] = 3, ["scale"] = 2 }, new() { ["mean"] = 4e-12, ["cov"] = 0.1 }],
    };

    protected override double StandardSd => SdPerScale;

    internal override Distribution WithMoments(double mean, double sd) => new Logistic(mean, sd / SdPerScale);

    protected override double StandardLogDensity(double y) => y - 2 * Special.Log1p(Math.Exp(y));

    protected override double Score(double y) => -Math.Tanh(y / 2);

    protected override double StandardLogCdf(double y) => y - Special.Log1p(Math.Exp(y));

    protected override double StandardQuantileOfLog(double logP) => logP - Special.Log1mExp(logP);
}
