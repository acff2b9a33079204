using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With z = (x − mean)/sd:
/// <code>
/// density   f(x) = φ(z)/sd
/// CDF       F(x) = Φ(z)
/// quantile  x(p) = mean + sd·Φ⁻¹(p)
/// </code>
/// </summary>
internal sealed class Normal(double mean, double sd) : ClosedForm
{
    public static DistributionFamily Family { get; } = new(
        "Normal",
        "Sums of many small effects: dead loads, dimensions.",
        new([new("mean", 1), new("sd", 1)], given => Of(given["mean"], given.NotNegative("sd"))) { IsPositional = true },
        new([new("mean", 1), new("cov", 0)], given => Of(given["mean"], given.NotNegative("cov") * Math.Abs(given["mean"]))))
    {
        CdfFormula = "Φ((x − mean)/sd)",
        SciPy = "norm(loc=mean, scale=sd)",
        StandardForms = StandardForms.Normal,
        Estimator = new NormalEstimator(),
        Examples = [new() { ["mean"] = 60, ["sd"] = 6 }, new() { ["mean"] = -2e-19, ["cov"] = 0.3 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("mean", mean, 1), new("sd", sd, 1)];

    public override double Mean => mean;

    public override double StandardDeviation => sd;

    internal override bool IsNormal => true;

    internal override double FromNormal(double z) => mean + sd * z;

    internal override double ToNormal(double x) => (x - mean) / sd;

    internal override double LogCdf(double x) => StandardNormal.LogCdf(ToNormal(x));

    internal override double LogSf(double x) => StandardNormal.LogCdf(-ToNormal(x));

    internal override double NormalSlope(double z, double x) => sd;

    internal override double NormalCurvature(double z, double x, double slope) => 0;

    internal override Distribution WithMoments(double mean, double sd) => Of(mean, sd);

    protected override double LogDensity(double x) => StandardNormal.LogPdf(ToNormal(x)) - Math.Log(sd);

    protected override double CdfInSupport(double x) => StandardNormal.Cdf(ToNormal(x));

    protected override double SfInSupport(double x) => StandardNormal.Sf(ToNormal(x));

    protected override double QuantileInSupport(double p, double q) => FromNormal(StandardNormal.FromTails(p, q));

    private static Distribution Of(double mean, double sd) => sd == 0 ? new Constant(mean) : new Normal(mean, sd);
}
