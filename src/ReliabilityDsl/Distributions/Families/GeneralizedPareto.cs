using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − location)/scale:
/// <code>
/// density   f(x) = (1 + ξy)^(−1/ξ − 1)/scale
/// CDF       F(x) = 1 − (1 + ξy)^(−1/ξ)
/// quantile  x(p) = location + scale·((1 − p)^(−ξ) − 1)/ξ
/// </code>
/// </summary>
internal sealed class GeneralizedPareto(double location, double scale, double xi) : ExponentialTransform(location, scale, rising: true)
{
    public static DistributionFamily Family { get; } = new(
        "GeneralizedPareto",
        "Peaks over the threshold `location`: a heavy tail for xi above 0, an upper bound below 0. The mean needs xi " +
        "below 1, the sd below ½.",
        new ParameterSet(
            [Parameter.Location, Parameter.Scale, new("xi", 0)],
            given => new GeneralizedPareto(given["location"], given.Positive("scale"), given["xi"])))
    {
        CdfFormula = "1 − (1 + xi·(x − location)/scale)^(−1/xi)",
        IsMonotoneInParameters = true,
        SciPy = "genpareto(c=xi, loc=location, scale=scale)",
        StandardForms = StandardForms.LocationAndScale,
        Estimator = new GeneralizedParetoEstimator(),
        Examples = [new() { ["location"] = 0, ["scale"] = 2, ["xi"] = 0.3 }, new() { ["location"] = 20, ["scale"] = 3, ["xi"] = -0.2 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("location", Location, 1), new("scale", Scale, 1), new("xi", xi, 0)];

    public override double Lower => Location;

    public override double Upper => xi < 0 ? Location - Scale / xi : double.PositiveInfinity;

    public override double Mean => xi < 1 ? Location + Scale / (1 - xi) : double.PositiveInfinity;

    public override double StandardDeviation => xi < 0.5 ? Scale / (1 - xi) / Math.Sqrt(1 - 2 * xi) : double.PositiveInfinity;

    protected override double StandardLogDensity(double y)
    {
        var hazard = CumulativeHazard(y);
        return double.IsInfinity(hazard) ? double.NegativeInfinity : -(1 + xi) * hazard;
    }

    protected override double StandardCdf(double y) => -Special.Expm1(-CumulativeHazard(y));

    protected override double StandardSf(double y) => Math.Exp(-CumulativeHazard(y));

    protected override double StandardQuantile(double p, double q) => Special.Expm1Over(xi, -LogOf(q, complement: p));

    // w is the logarithm of the cumulative hazard.
    protected override double YOfW(double w) => Special.Expm1Over(xi, Math.Exp(w));

    protected override double WOfY(double y) => Math.Log(CumulativeHazard(y));

    protected override double LogJacobian(double w) => w + xi * Math.Exp(w);

    protected override double LogJacobianSlope(double w) => 1 + xi * Math.Exp(w);

    // −ln(1 − F) = ln(1 + ξy)/ξ.
    private double CumulativeHazard(double y) => Special.Log1pOver(xi, y);
}
