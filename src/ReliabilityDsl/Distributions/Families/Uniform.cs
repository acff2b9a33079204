using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With width = upper − lower:
/// <code>
/// density   f(x) = 1/width
/// CDF       F(x) = (x − lower)/width
/// quantile  x(p) = lower + width·p
/// </code>
/// </summary>
internal sealed class Uniform(double lower, double upper) : ClosedForm
{
    private const double Sqrt3 = 1.7320508075688772;

    public static DistributionFamily Family { get; } = new(
        "Uniform",
        "Every value between two bounds is as likely as any other.",
        [
            new([new("lower", 1), new("upper", 1)], FromBounds) { IsPositional = true },
            .. ParameterSet.ByMoments((mean, sd, _) => FromMoments(mean, sd)),
        ])
    {
        CdfFormula = "(x − lower)/(upper − lower)",
        SciPy = "uniform(loc=lower, scale=upper-lower)",
        MomentRelations = "lower = μ − √3·σ and upper = μ + √3·σ",
        StandardForms = StandardForms.Bounds | StandardForms.MeanAndSd,
        Estimator = new UniformEstimator(),
        Examples = [new() { ["lower"] = -3, ["upper"] = 0 }, new() { ["mean"] = 75, ["sd"] = 3 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("lower", lower, 1), new("upper", upper, 1)];

    public override double Lower => lower;

    public override double Upper => upper;

    public override double Mean => lower / 2 + upper / 2;

    public override double StandardDeviation => Width / (2 * Sqrt3);

    internal override bool HasQuickQuantile => true;

    private double Width => upper - lower;

    public override double Pdf(double x) => double.IsNaN(x) ? x : x >= lower && x <= upper ? 1 / Width : 0;

    internal override double FromNormal(double z) => z <= 0 ? lower + Width * StandardNormal.Cdf(z) : upper - Width * StandardNormal.Sf(z);

    internal override double NormalSlope(double z, double x) => Width * StandardNormal.Pdf(z);

    internal override double NormalCurvature(double z, double x, double slope) => -z * slope;

    internal override Distribution WithMoments(double mean, double sd) => FromMoments(mean, sd);

    protected override double LogDensity(double x) => -Math.Log(Width);

    protected override double CdfInSupport(double x) => (x - lower) / Width;

    protected override double SfInSupport(double x) => (upper - x) / Width;

    protected override double QuantileInSupport(double p, double q) => p <= q ? lower + Width * p : upper - Width * q;

    private static Uniform FromBounds(DistributionArguments given)
    {
        var (lower, upper) = given.Bounds();
        return new(lower, upper);
    }

    private static Distribution FromMoments(double mean, double sd) =>
        mean + sd == mean ? new Constant(mean) : new Uniform(mean - Sqrt3 * sd, mean + Sqrt3 * sd);
}
