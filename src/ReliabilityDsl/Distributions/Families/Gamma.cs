using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = x/scale and k the shape:
/// <code>
/// density   f(x) = yᵏ⁻¹·e⁻ʸ/(Γ(k)·scale)
/// CDF       F(x) = P(k, y), the regularised incomplete gamma function
/// quantile  x(p) = the root of F(x) = p, found in t = ln(x/mean)
/// </code>
/// </summary>
internal sealed class Gamma(double shape, double scale) : LogConcaveTransform
{
    private readonly double logShape = Math.Log(shape);

    public static DistributionFamily Family { get; } = new(
        "Gamma",
        "Sums of exponential parts: sustained live load, rainfall.",
        [
            new([Parameter.Shape, Parameter.Scale], given => new Gamma(given.Positive("shape"), given.Positive("scale"))),
            .. ParameterSet.ByMoments((mean, sd, _) => FromMoments(mean, sd)),
        ])
    {
        CdfFormula = "P(shape, x/scale), the regularised lower incomplete gamma function",
        IsMonotoneInParameters = true,
        SciPy = "gamma(a=shape, scale=scale)",
        MomentRelations = "shape = 1/V² and scale = σ²/μ",
        StandardForms = StandardForms.LocationAndScale | StandardForms.ProportionalToMean,
        Estimator = new GammaEstimator(),
        Examples =
            [new() { ["shape"] = 0.5, ["scale"] = 2 }, new() { ["mean"] = 600, ["cov"] = 0.4 }, new() { ["mean"] = 1e9, ["sd"] = 1e6 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("shape", shape, 0), new("scale", scale, 1)];

    public override double Lower => 0;

    public override double Mean => shape * scale;

    public override double StandardDeviation => Math.Sqrt(shape) * scale;

    internal override Distribution WithMoments(double mean, double sd) => FromMoments(mean, sd);

    protected override double LogDensity(double x) => x == 0 ? LogDensityAtEnd(shape, 1 / scale) : base.LogDensity(x);

    protected override double XOfT(double t) => Mean * Math.Exp(t);

    protected override double TOfX(double x) => Math.Log(x / Mean);

    protected override double LogJacobian(double t) => Math.Log(Mean) + t;

    protected override double LogJacobianSlope(double t) => 1;

    protected override double LogDensityOfT(double t) => IncompleteGamma.LogKernel(shape, shape * Math.Exp(t), logShape + t);

    protected override double Score(double t) => -shape * Special.Expm1(t);

    protected override LogTails Tails(double t) => IncompleteGamma.Log(shape, shape * Math.Exp(t), logShape + t);

    // Wilson and Hilferty's cube, or the bound from P ≤ xᵃ/Γ(1 + a), whichever is larger.
    protected override double Guess(double z) => Math.Max(
        3 * Special.Log1p(Math.Max(-1, z / (3 * Math.Sqrt(shape)) - 1 / (9 * shape))),
        (StandardNormal.LogCdf(z) + Special.LogGamma1p(shape)) / shape - logShape);

    private static Gamma FromMoments(double mean, double sd) => new(Math.Pow(Require.MeanAbove("Gamma", mean, 0) / sd, 2), sd / mean * sd);
}
