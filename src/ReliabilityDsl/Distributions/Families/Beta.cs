using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With width = upper − lower and y = (x − lower)/width:
/// <code>
/// density   f(x) = y^(α − 1)·(1 − y)^(β − 1)/(B(α, β)·width)
/// CDF       F(x) = I(y; α, β), the regularised incomplete beta function
/// quantile  x(p) = the root of F(x) = p, found in t = ln(y/(1 − y))
/// </code>
/// </summary>
internal sealed class Beta(double alpha, double beta, double lower, double upper) : LogitOfBeta(alpha, beta)
{
    private readonly double alpha = alpha, beta = beta;

    public static DistributionFamily Family { get; } = new(
        "Beta",
        "Any shape between two bounds: friction angles, ratios.",
        [
            new([new("alpha", 0), new("beta", 0), new("lower", 1, 0), new("upper", 1, 1)], FromShapes),
            .. ParameterSet.ByMoments((mean, sd, given) => FromMoments(mean, sd, given.Bounds()), new("lower", 1, 0), new("upper", 1, 1)),
        ])
    {
        CdfFormula = "I(y; alpha, beta), the regularised incomplete beta function, with y = (x − lower)/(upper − lower)",
        IsMonotoneInParameters = true,
        SciPy = "beta(a=alpha, b=beta, loc=lower, scale=upper-lower)",
        MomentRelations =
            "with m and s the mean and sd of (X − lower)/(upper − lower), and k = m(1 − m)/s² − 1, alpha = m·k and beta = (1 − m)·k",
        Estimator = new MomentStartEstimator(),
        Examples =
        [
            new() { ["alpha"] = 2, ["beta"] = 5 },
            new() { ["alpha"] = 0.4, ["beta"] = 0.7, ["lower"] = -1, ["upper"] = 0 },
            new() { ["mean"] = 33, ["sd"] = 2, ["lower"] = 25, ["upper"] = 45 },
        ],
    };

    public override IReadOnlyList<ParameterValue> Parameters =>
        [new("alpha", alpha, 0), new("beta", beta, 0), new("lower", lower, 1), new("upper", upper, 1)];

    public override double Lower => lower;

    public override double Upper => upper;

    public override double Mean => (lower * beta + upper * alpha) / (alpha + beta);

    public override double StandardDeviation => Width / (alpha + beta) * Math.Sqrt(alpha * beta / (alpha + beta + 1));

    private double Width => upper - lower;

    internal override Distribution WithMoments(double mean, double sd) => FromMoments(mean, sd, (lower, upper));

    protected override double LogDensity(double x) =>
        x == lower ? LogDensityAtEnd(alpha, beta / Width) : x == upper ? LogDensityAtEnd(beta, alpha / Width) : base.LogDensity(x);

    protected override double XOfT(double t) => t <= 0 ? lower + Width / (1 + Math.Exp(-t)) : upper - Width / (1 + Math.Exp(t));

    protected override double TOfX(double x) => Math.Log((x - lower) / (upper - x));

    protected override double LogJacobian(double t) => Math.Log(Width) - Special.LogSum(0, t) - Special.LogSum(0, -t);

    protected override double LogJacobianSlope(double t) => -Math.Tanh(t / 2);

    private static Beta FromShapes(DistributionArguments given)
    {
        var (lower, upper) = given.Bounds();
        return new(given.Positive("alpha"), given.Positive("beta"), lower, upper);
    }

    private static Beta FromMoments(double mean, double sd, (double Lower, double Upper) bounds)
    {
        var below = mean - bounds.Lower;
        var above = bounds.Upper - mean;
        var range = $"from {Words.Number(bounds.Lower)} to {Words.Number(bounds.Upper)}";
        if (!(below > 0 && above > 0))
            throw new DistributionException(
                "mean", $"This Beta runs {range}, so its mean cannot be {Words.Number(mean)}.", "Give lower and upper.");
        var sum = below / sd * (above / sd) - 1;
        return sum > 0
            ? new(sum * below / (below + above), sum * above / (below + above), bounds.Lower, bounds.Upper)
            : throw new DistributionException(
                null,
                $"No distribution {range} with a mean of {Words.Number(mean)} has an sd of {Words.Number(sd)}: " +
                $"it must be below {Words.Number(Math.Sqrt(below * above))}.",
                "Lessen the scatter, or widen the bounds.");
    }
}
