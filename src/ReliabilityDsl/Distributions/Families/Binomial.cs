using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>P(X = k) = C(n, k)·pᵏ·(1 − p)ⁿ⁻ᵏ, and P(X &gt; k) = I(p; k + 1, n − k), the regularised incomplete beta function.</summary>
internal sealed class Binomial(double n, double p) : Counting
{
    private readonly IncompleteBeta.Share share = new(p, 1 - p, Math.Log(p), Special.Log1p(-p));

    public static DistributionFamily Family { get; } = new(
        "Binomial",
        "The number of n independent trials that succeed, each with probability p.",
        new ParameterSet([new("n", 0), new("p", 0)], Create))
    {
        CdfFormula = "Σ C(n, k)·pᵏ·(1 − p)ⁿ⁻ᵏ over k ≤ x",
        IsMonotoneInParameters = true,
        SciPy = "binom(n=n, p=p)",
        Examples = [new() { ["n"] = 12, ["p"] = 0.3 }, new() { ["n"] = 1e9, ["p"] = 2e-9 }],
        IsDiscrete = true,
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("n", n, 0), new("p", p, 0)];

    public override double Upper => n;

    public override double Mean => n * p;

    public override double StandardDeviation => Math.Sqrt(n * p * (1 - p));

    protected override double LogMass(double count) =>
        count == 0 ? n * share.LogY
        : count == n ? n * share.LogX
        : IncompleteBeta.LogKernel(count, n - count, share) + Math.Log(n / count / (n - count));

    protected override LogTails Tails(double x) => IncompleteBeta.Log(Math.Floor(x) + 1, n - Math.Floor(x), share).Swapped();

    private static Distribution Create(DistributionArguments given)
    {
        var n = given["n"];
        var p = given.Probability("p");
        if (!double.IsInteger(n) || n is < 0 or > Most)
            throw given.Refuse("n", "must be a whole number from 0 to 1e12");
        return n == 0 || p is 0 or 1 ? new Constant(n * p) : new Binomial(n, p);
    }
}
