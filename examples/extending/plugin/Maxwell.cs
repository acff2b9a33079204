using ReliabilityDsl.Distributions;

namespace MyDistributions;

/// <summary>The length of a vector of three independent normal components, each with mean 0 and standard deviation <c>scale</c>.</summary>
public sealed class Maxwell(double scale) : Distribution
{
    /// <summary>What scripts see: <c>Maxwell(scale = 2)</c>.</summary>
    public static DistributionFamily Family { get; } = new(
        "Maxwell",
        "The length of a random vector in space.",
        new ParameterSet([new Parameter("scale", UnitPower: 1)], given => new Maxwell(given.Positive("scale"))))
    {
        Examples = [new() { ["scale"] = 2 }],
    };

    /// <inheritdoc/>
    public override IReadOnlyList<ParameterValue> Parameters => [new("scale", scale, UnitPower: 1)];

    /// <inheritdoc/>
    public override double Lower => 0;

    /// <inheritdoc/>
    public override double Pdf(double x)
    {
        var y = x / scale;
        return Math.Sqrt(2 / Math.PI) * y * y * Math.Exp(-y * y / 2) / scale;
    }
}
