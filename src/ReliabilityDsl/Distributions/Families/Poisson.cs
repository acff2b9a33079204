using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>P(X = k) = meanᵏ·exp(−mean)/k!, and P(X ≤ k) = Q(k + 1, mean), the regularised upper incomplete gamma function.</summary>
internal sealed class Poisson(double mean) : Counting
{
    public static DistributionFamily Family { get; } = new(
        "Poisson", "The number of independent events in a period.", new ParameterSet([new("mean", 0)], Create) { IsPositional = true })
    {
        CdfFormula = "Σ exp(−mean)·meanᵏ/k! over k ≤ x",
        IsMonotoneInParameters = true,
        SciPy = "poisson(mu=mean)",
        Examples = [new() { ["mean"] = 0.02 }, new() { ["mean"] = 350 }],
        IsDiscrete = true,
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("mean", mean, 0)];

    public override double Mean => mean;

    public override double StandardDeviation => Math.Sqrt(mean);

    protected override double LogMass(double count) =>
        count == 0 ? -mean : IncompleteGamma.LogKernel(count, mean, Math.Log(mean)) - Math.Log(count);

    protected override LogTails Tails(double x) => IncompleteGamma.Log(Math.Floor(x) + 1, mean, Math.Log(mean)).Swapped();

    private static Distribution Create(DistributionArguments given) => given.NotNegative("mean") switch
    {
        0 => new Constant(0),
        > Most => throw given.Refuse("mean", "can be at most 1e12"),
        var mean => new Poisson(mean),
    };
}
