using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// With z = (ln(x − shift) − muLn)/sigmaLn:
/// <code>
/// density   f(x) = φ(z)/(sigmaLn·(x − shift))
/// CDF       F(x) = Φ(z)
/// quantile  x(p) = shift + exp(muLn + sigmaLn·Φ⁻¹(p))
/// </code>
/// </summary>
internal sealed class LogNormal(double muLn, double sigmaLn, double shift) : ClosedForm
{
    public static DistributionFamily Family { get; } = new(
        "LogNormal",
        "Products of many small effects: strengths, model errors. ln(X − shift) is normal.",
        [
            new(
                [new("muLn", 0), new("sigmaLn", 0), Parameter.Shift],
                given => Of(given["muLn"], given.NotNegative("sigmaLn"), given["shift"])),
            new([new("median", 1), new("sigmaLn", 0), Parameter.Shift], given => FromMedian(given, given.NotNegative("sigmaLn"))),
            new([new("median", 1), new("cov", 0), Parameter.Shift], given => FromMedian(given, SigmaFromCov(given))),
            .. ParameterSet.ByMoments((mean, sd, given) => FromMoments(mean, sd, given["shift"]), Parameter.Shift),
        ])
    {
        CdfFormula = "Φ((ln(x − shift) − muLn)/sigmaLn)",
        SciPy = "lognorm(s=sigmaLn, loc=shift, scale=exp(muLn))",
        MomentRelations = "sigmaLn = √ln(1 + V²), then muLn = ln μ − sigmaLn²/2",
        StandardForms = StandardForms.ExpOfNormal,
        Estimator = new LogNormalEstimator(),
        Examples =
        [
            new() { ["muLn"] = 1.5, ["sigmaLn"] = 0.8 },
            new() { ["mean"] = 3.55e8, ["cov"] = 0.07, ["shift"] = 2e8 },
            new() { ["median"] = 10, ["cov"] = 0.3, ["shift"] = 4 },
        ],
    };

    public override IReadOnlyList<ParameterValue> Parameters =>
        ParameterValue.WithShift(shift, new("muLn", muLn, 0) { IsLogarithm = true }, new("sigmaLn", sigmaLn, 0));

    public override double Lower => shift;

    public override double Mean => shift + Math.Exp(muLn + sigmaLn * sigmaLn / 2);

    public override double StandardDeviation => Math.Exp(muLn + sigmaLn * sigmaLn / 2) * Math.Sqrt(Special.Expm1(sigmaLn * sigmaLn));

    internal override bool HasQuickQuantile => true;

    internal override int Convexity => 1;

    internal override double FromNormal(double z) => shift + Math.Exp(muLn + sigmaLn * z);

    internal override double ToNormal(double x) => x <= shift ? double.NegativeInfinity : (Math.Log(x - shift) - muLn) / sigmaLn;

    internal override double LogCdf(double x) => StandardNormal.LogCdf(ToNormal(x));

    internal override double LogSf(double x) => StandardNormal.LogCdf(-ToNormal(x));

    internal override double NormalSlope(double z, double x) => sigmaLn * Math.Exp(muLn + sigmaLn * z);

    internal override double NormalCurvature(double z, double x, double slope) => sigmaLn * slope;

    internal override Distribution WithMoments(double mean, double sd) => FromMoments(mean, sd, shift);

    protected override double LogDensity(double x) =>
        x == shift ? double.NegativeInfinity : StandardNormal.LogPdf(ToNormal(x)) - Math.Log(x - shift) - Math.Log(sigmaLn);

    protected override double CdfInSupport(double x) => StandardNormal.Cdf(ToNormal(x));

    protected override double SfInSupport(double x) => StandardNormal.Sf(ToNormal(x));

    protected override double QuantileInSupport(double p, double q) => FromNormal(StandardNormal.FromTails(p, q));

    private static Distribution Of(double muLn, double sigmaLn, double shift) =>
        Math.Abs(muLn) > 700
            ? throw new DistributionException(
                "muLn",
                "muLn is the mean of ln X, and e to this power is beyond the range of numbers.",
                "For the mean of X itself, write mean.")
            : sigmaLn == 0 ? new Constant(shift + Math.Exp(muLn)) : new LogNormal(muLn, sigmaLn, shift);

    private static Distribution FromMoments(double mean, double sd, double shift)
    {
        var excess = Require.MeanAbove("LogNormal", mean, shift);
        var variance = Special.Log1p(sd / excess * (sd / excess));
        return Of(Math.Log(excess) - variance / 2, Math.Sqrt(variance), shift);
    }

    private static Distribution FromMedian(DistributionArguments given, double sigmaLn) =>
        sigmaLn == 0 ? new Constant(given["median"]) : Of(Math.Log(MedianExcess(given)), sigmaLn, given["shift"]);

    private static double MedianExcess(DistributionArguments given) =>
        Require.MeanAbove("LogNormal", given["median"], given["shift"], "median");

    // cov is that of X itself, shift included: √(exp σ² − 1) = cov·|1 + shift/((median − shift)·exp(σ²/2))|.
    private static double SigmaFromCov(DistributionArguments given)
    {
        var cov = given.NotNegative("cov");
        var ratio = given["shift"] / MedianExcess(given);
        var unshifted = Math.Sqrt(Special.Log1p(cov * cov));
        return ratio == 0 || cov == 0 ? unshifted : Roots.OfRising(Excess, unshifted, unshifted / 4, 0);

        double Excess(double sigma) => Math.Sqrt(Special.Expm1(sigma * sigma)) - cov * Math.Abs(1 + ratio * Math.Exp(-sigma * sigma / 2));
    }
}
