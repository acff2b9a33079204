using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// A Weibull distribution of shape 2. With y = x/(√2·scale):
/// <code>
/// density   f(x) = 2y·exp(−y²)/(√2·scale)
/// CDF       F(x) = 1 − exp(−y²)
/// quantile  x(p) = √2·scale·√(−ln(1 − p))
/// </code>
/// </summary>
internal sealed class Rayleigh(double scale) : PowerOfExponential(0.5, Math.Sqrt(2) * scale, 0)
{
    public static DistributionFamily Family { get; } = new(
        "Rayleigh",
        "Peaks of a narrow-band process: wave heights, stress ranges.",
        new ParameterSet([Parameter.Scale], given => new Rayleigh(given.Positive("scale"))))
    {
        CdfFormula = "1 − exp(−x²/(2·scale²))",
        SciPy = "rayleigh(scale=scale)",
        StandardForms = StandardForms.LocationAndScale,
        Estimator = new RayleighEstimator(),
        Examples = [new() { ["scale"] = 2.5 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("scale", scale, 1)];

    protected override double StandardLogDensity(double y) => Special.Ln2 + Math.Log(y) - y * y;

    protected override double StandardCdf(double y) => -Special.Expm1(-y * y);

    protected override double StandardSf(double y) => Math.Exp(-y * y);

    protected override double StandardQuantile(double p, double q) => Math.Sqrt(-LogOf(q, complement: p));
}
