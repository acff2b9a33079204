using ReliabilityDsl.Distributions.Estimation;

namespace ReliabilityDsl.Distributions.Families;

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
}
