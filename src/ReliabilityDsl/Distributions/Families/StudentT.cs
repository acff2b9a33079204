using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With y = (x − location)/scale and ν = df:
/// <code>
/// density   f(x) = (1 + y²/ν)^(−(ν + 1)/2)/(√ν·B(½, ν/2)·scale)
/// CDF       F(x) = I(½ + y/(2·√(ν + y²)); ν/2, ν/2), the regularised incomplete beta function
/// quantile  x(p) = the root of F(x) = p, found in the logit t of that beta variable: y = √ν·sinh(t/2)
/// </code>
/// </summary>
internal sealed class StudentT(double df, double location, double scale) : LogitOfBeta(df / 2, df / 2)
{
    private readonly double stretch = scale * Math.Sqrt(df);
    private double logPeak = double.NaN;

    public static DistributionFamily Family { get; } = new(
        "StudentT",
        "Bell-shaped with heavy tails: a prediction from few tests. The mean needs df above 1, the sd above 2.",
        new ParameterSet(
            [new("df", 0), new("location", 1, 0), new("scale", 1, 1)],
            given => new StudentT(given.Positive("df"), given["location"], given.Positive("scale"))))
    {
        CdfFormula = "I(½ + y/(2·√(df + y²)); df/2, df/2), with y = (x − location)/scale and I as for Beta",
        IsMonotoneInParameters = true,
        SciPy = "t(df=df, loc=location, scale=scale)",
        StandardForms = StandardForms.LocationAndScale,
        Estimator = new StudentTEstimator(),
        Examples = [new() { ["df"] = 1 }, new() { ["df"] = 4.5, ["location"] = 30, ["scale"] = 3 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("df", df, 0), new("location", location, 1), new("scale", scale, 1)];

    public override double Mean => df > 1 ? location : double.NaN;

    public override double StandardDeviation => df > 2 ? stretch / Math.Sqrt(df - 2) : double.PositiveInfinity;

    // f ∝ (1 + y²/df)^(−(df + 1)/2), written out because a fit asks for it millions of times.
    protected override double LogDensity(double x)
    {
        var y = Math.Abs(x - location) / stretch;
        if (double.IsNaN(logPeak))
            logPeak = base.LogDensity(location);
        return logPeak - (df + 1) * (y < 1e100 ? Special.Log1p(y * y) / 2 : Math.Log(y));
    }

    protected override double XOfT(double t) => location + stretch * Math.Sinh(t / 2);

    protected override double TOfX(double x) => 2 * Math.Asinh((x - location) / stretch);

    protected override double LogJacobian(double t) => Math.Log(stretch / 4) + Special.LogSum(t / 2, -t / 2);

    protected override double LogJacobianSlope(double t) => Math.Tanh(t / 2) / 2;
}
