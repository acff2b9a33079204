using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

internal sealed class GEV(double location, double scale, double xi) : ExponentialTransform(location, scale, rising: false)
{
    public static DistributionFamily Family { get; } = new(
        "GEV",
        "Largest values of any kind: a heavy tail for xi above 0, Gumbel at 0, an upper bound below 0. The mean needs " +
        "xi below 1, the sd below ½.",
        new ParameterSet(
            [Parameter.Location, Parameter.Scale, new("xi", 0)], given => new GEV(given["location"], given.Positive("scale"), given["xi"])))
    {
        CdfFormula = "exp(−(1 + xi·(x − location)/scale)^(−1/xi))",
        SciPy = "genextreme(c=-xi, loc=location, scale=scale)",
        StandardForms = StandardForms.LocationAndScale,
        Estimator = new GevEstimator(),
        Examples =
        [
            new() { ["location"] = 10, ["scale"] = 2, ["xi"] = 0.2 },
            new() { ["location"] = 10, ["scale"] = 2, ["xi"] = -0.3 },
            new() { ["location"] = 0, ["scale"] = 1, ["xi"] = 1e-9 },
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

    private bool IsGumbel => Math.Abs(xi) < 1e-20;

    protected override double Reduced(double w) => Special.Expm1Over(xi, -w);

    protected override double Exponent(double y) => -Special.Log1pOver(xi, y);

    protected override double LogSlope(double w) => -xi * w;

    protected override double Bend(double w) => -xi;
}
