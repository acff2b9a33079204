using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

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

    protected override double Reduced(double w) => Special.Expm1Over(xi, Math.Exp(w));

    protected override double Exponent(double y) => Math.Log(Special.Log1pOver(xi, y));

    protected override double LogSlope(double w) => w + xi * Math.Exp(w);

    protected override double Bend(double w) => 1 + xi * Math.Exp(w);
}
