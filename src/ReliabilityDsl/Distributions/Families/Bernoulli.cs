namespace ReliabilityDsl.Distributions.Families;

internal sealed class Bernoulli(double p) : Listed([(0, 1 - p), (1, p)])
{
    public static DistributionFamily Family { get; } = new(
        "Bernoulli",
        "1 with probability p, else 0: whether a defect or an accident is there.",
        new ParameterSet([new("p", 0)], given => given.Probability("p") is 0 or 1 ? new Constant(given["p"]) : new Bernoulli(given["p"]))
        {
            IsPositional = true,
        })
    {
        CdfFormula = "1 − p for 0 ≤ x < 1",
        IsMonotoneInParameters = true,
        SciPy = "bernoulli(p=p)",
        Examples = [new() { ["p"] = 0.3 }, new() { ["p"] = 1e-12 }],
        IsDiscrete = true,
        StandardForms = StandardForms.Indicator,
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("p", p, 0)];

    internal override bool HasQuickQuantile => true;
}
