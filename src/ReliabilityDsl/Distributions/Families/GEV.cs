using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − location)/scale and t = (1 + ξy)^(−1/ξ):
/// <code>
/// density   f(x) = t^(ξ + 1)·e⁻ᵗ/scale
/// CDF       F(x) = e⁻ᵗ
/// quantile  x(p) = location + scale·((−ln p)^(−ξ) − 1)/ξ
/// </code>
/// </summary>
internal sealed class GEV(double location, double scale, double xi) : ExponentialTransform(location, scale, rising: false)
{
    public static DistributionFamily Family { get; } = new(
        "GEV",
        "Largest values of any kind: a heavy tail for xi above 0, Gumbel at 0, an upper bound below 0. The mean needs " +
        "xi below 1, the sd below ½.",
        [
            new([Parameter.Location, Parameter.Scale, Xi], given => new GEV(given["location"], given.Positive("scale"), given["xi"])),
            .. ParameterSet.ByMoments((mean, sd, given) => FromMoments(mean, sd, given["xi"]), Xi),
        ])
    {
        CdfFormula = "exp(−(1 + xi·(x − location)/scale)^(−1/xi))",
        IsMonotoneInParameters = true,
        SciPy = "genextreme(c=-xi, loc=location, scale=scale)",
        MomentRelations = "scale = σ·|xi|/√(Γ(1 − 2·xi) − Γ(1 − xi)²), then location = μ − scale·(Γ(1 − xi) − 1)/xi",
        StandardForms = StandardForms.LocationAndScale,
        Estimator = new GevEstimator(),
        Examples =
        [
            new() { ["location"] = 10, ["scale"] = 2, ["xi"] = 0.2 },
            new() { ["location"] = 10, ["scale"] = 2, ["xi"] = -0.3 },
            new() { ["location"] = 0, ["scale"] = 1, ["xi"] = 1e-9 },
            new() { ["mean"] = 100, ["cov"] = 0.2, ["xi"] = 0.1 },
        ],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("location", Location, 1), new("scale", Scale, 1), new("xi", xi, 0)];

    public override double Lower => xi > 0 ? Location - Scale / xi : double.NegativeInfinity;

    public override double Upper => xi < 0 ? Location - Scale / xi : double.PositiveInfinity;

    // (Γ(1 − ξ) − 1)/ξ.
    public override double Mean =>
        xi >= 1
            ? double.PositiveInfinity
            : Location + Scale * (IsGumbel ? Special.EulerGamma : Special.Expm1(Special.LogGamma1p(-xi)) / xi);

    // √(Γ(1 − 2ξ) − Γ(1 − ξ)²)/|ξ|.
    public override double StandardDeviation =>
        xi >= 0.5 ? double.PositiveInfinity
        : IsGumbel ? Scale * Gumbel.SdPerScale
        : Scale * Math.Exp(Special.LogGamma1p(-xi)) * Math.Sqrt(Special.Expm1(Special.LogGammaSpread(-xi))) / Math.Abs(xi);

    private static Parameter Xi => new("xi", 0);

    private bool IsGumbel => Math.Abs(xi) < 1e-20;

    protected override double StandardLogDensity(double y)
    {
        // At an end of the support ln t is infinite; a huge finite value gives the density's limit there.
        var logT = Math.Max(WOfY(y), -1e200);
        return double.IsInfinity(logT) ? double.NegativeInfinity : (xi + 1) * logT - Math.Exp(logT);
    }

    protected override double StandardCdf(double y) => Math.Exp(-T(y));

    protected override double StandardSf(double y) => -Special.Expm1(-T(y));

    protected override double StandardQuantile(double p, double q) => Special.Expm1Over(xi, -Math.Log(-LogOf(p, complement: q)));

    // w = ln t.
    protected override double YOfW(double w) => Special.Expm1Over(xi, -w);

    protected override double WOfY(double y) => -Special.Log1pOver(xi, y);

    protected override double LogJacobian(double w) => -xi * w;

    protected override double LogJacobianSlope(double w) => -xi;

    private static GEV FromMoments(double mean, double sd, double xi)
    {
        var standard = new GEV(0, 1, xi);
        if (!double.IsFinite(standard.StandardDeviation))
            throw new DistributionException(
                "xi",
                xi > 0 ? "From xi = 0.5 on, a GEV has no sd, so moments cannot state it." : "xi is too far below 0 for its sd to be found.",
                "Write GEV(location, scale, xi).");
        var scale = sd / standard.StandardDeviation;
        return new(mean - scale * standard.Mean, scale, xi);
    }

    private double T(double y) => Math.Exp(-Special.Log1pOver(xi, y));
}
