using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = rate·(x − shift):
/// <code>
/// density   f(x) = rate·e⁻ʸ
/// CDF       F(x) = 1 − e⁻ʸ
/// quantile  x(p) = shift − ln(1 − p)/rate
/// </code>
/// </summary>
internal sealed class Exponential(double scale, double shift) : PowerOfExponential(1, scale, shift)
{
    public static DistributionFamily Family { get; } = new(
        "Exponential",
        "Waiting times, and excesses over a threshold. A mean with sd or cov sets the shift to mean − sd.",
        [
            new([new("rate", -1), Parameter.Shift], given => new Exponential(1 / given.Positive("rate"), given["shift"])),
            new(
                [new("mean", 1), Parameter.Shift],
                given => new Exponential(Require.MeanAbove("Exponential", given["mean"], given["shift"]), given["shift"])),
            .. ParameterSet.ByMoments((mean, sd, _) => new Exponential(sd, mean - sd)),
        ])
    {
        CdfFormula = "1 − exp(−rate·(x − shift))",
        SciPy = "expon(loc=shift, scale=1/rate)",
        MomentRelations = "rate = 1/σ",
        StandardForms = StandardForms.Rate,
        Estimator = new ExponentialEstimator(),
        Examples = [new() { ["rate"] = 0.25 }, new() { ["mean"] = 5, ["shift"] = 2 }, new() { ["mean"] = 5, ["sd"] = 2 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters =>
        ParameterValue.WithShift(Location, new ParameterValue("rate", 1 / Scale, -1));

    public override double Mean => Location + Scale;

    public override double StandardDeviation => Scale;

    internal override bool HasQuickQuantile => true;

    internal override int Convexity => 1;

    internal override Distribution WithMoments(double mean, double sd) => new Exponential(sd, mean - sd);

    protected override double StandardLogDensity(double y) => -y;

    protected override double StandardCdf(double y) => -Special.Expm1(-y);

    protected override double StandardSf(double y) => Math.Exp(-y);

    protected override double StandardQuantile(double p, double q) => -LogOf(q, complement: p);
}
