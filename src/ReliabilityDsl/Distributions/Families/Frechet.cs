using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − shift)/scale and k the shape:
/// <code>
/// density   f(x) = k·y⁻ᵏ⁻¹·exp(−y⁻ᵏ)/scale
/// CDF       F(x) = exp(−y⁻ᵏ)
/// quantile  x(p) = shift + scale·(−ln p)^(−1/k)
/// </code>
/// </summary>
internal sealed class Frechet(double shape, double scale, double shift) : PowerOfExponential(-1 / shape, scale, shift)
{
    public static DistributionFamily Family { get; } = new(
        "Frechet",
        "Largest values with a heavy tail. The mean needs a shape above 1, the sd above 2.",
        [
            new(
                [Parameter.Shape, Parameter.Scale, Parameter.Shift],
                given => new Frechet(given.Positive("shape"), given.Positive("scale"), given["shift"])),
            .. ParameterSet.ByMoments((mean, sd, given) => FromMoments(mean, sd, given["shift"]), Parameter.Shift),
        ])
    {
        CdfFormula = "exp(−((x − shift)/scale)^−shape)",
        SciPy = "invweibull(c=shape, loc=shift, scale=scale)",
        MomentRelations = "shape solves 1 + V² = Γ(1 − 2/shape)/Γ(1 − 1/shape)², then scale = μ/Γ(1 − 1/shape)",
        StandardForms = StandardForms.LocationAndScale | StandardForms.ProportionalToMean,
        Estimator = new LogGumbelEstimator(sign: 1),
        Examples =
        [
            new() { ["shape"] = 1.5, ["scale"] = 2 },
            new() { ["mean"] = 38, ["cov"] = 0.15 },
            new() { ["mean"] = 5, ["sd"] = 2, ["shift"] = 1 },
        ],
    };

    public override IReadOnlyList<ParameterValue> Parameters =>
        ParameterValue.WithShift(Location, new("shape", shape, 0), new("scale", Scale, 1));

    internal override bool HasQuickQuantile => true;

    internal override int Convexity => 1;

    internal override Distribution WithMoments(double mean, double sd) => FromMoments(mean, sd, Location);

    protected override double StandardLogDensity(double y) =>
        y == 0 ? double.NegativeInfinity : Math.Log(shape) - (shape + 1) * Math.Log(y) - Math.Pow(y, -shape);

    protected override double StandardCdf(double y) => Math.Exp(-Math.Pow(y, -shape));

    protected override double StandardSf(double y) => -Special.Expm1(-Math.Pow(y, -shape));

    protected override double StandardQuantile(double p, double q) => Math.Pow(-LogOf(p, complement: q), -1 / shape);

    private static Frechet FromMoments(double mean, double sd, double shift)
    {
        var (shape, scale) = Solve("Frechet", mean, sd, shift, bound: -0.49999999999999);
        return new(shape, scale, shift);
    }
}
