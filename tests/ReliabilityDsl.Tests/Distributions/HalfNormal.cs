using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Tests.Distributions;

/// <summary>A family from outside the library, stated by its density alone. It makes this assembly a plug-in.</summary>
public sealed class HalfNormal(double scale) : Distribution
{
    public static DistributionFamily Family { get; } =
        new(
            "HalfNormal",
            "The size of a normal error.",
            new ParameterSet([new("scale", 1)], given => new HalfNormal(given.Positive("scale"))))
        {
            Examples = [new() { ["scale"] = 2 }],
        };

    public override IReadOnlyList<ParameterValue> Parameters => [new("scale", scale, 1)];

    public override double Lower => 0;

    public override double Pdf(double x) => Math.Sqrt(2 / Math.PI) * Math.Exp(-Math.Pow(x / scale, 2) / 2) / scale;
}
