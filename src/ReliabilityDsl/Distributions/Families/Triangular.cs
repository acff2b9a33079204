using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Families;

/// <summary>
/// Up to the mode (beyond it is the mirror image), with width = upper − lower and rise = mode − lower:
/// <code>
/// density   f(x) = 2(x − lower)/(width·rise)
/// CDF       F(x) = (x − lower)²/(width·rise)
/// quantile  x(p) = lower + √(p·width·rise)
/// </code>
/// </summary>
internal sealed class Triangular(double lower, double mode, double upper) : ClosedForm
{
    private readonly double width = upper - lower, rise = mode - lower, fall = upper - mode;

    public static DistributionFamily Family { get; } = new(
        "Triangular",
        "A judgement of the least, the most likely and the greatest value.",
        new ParameterSet([new("lower", 1), new("mode", 1), new("upper", 1)], Create))
    {
        CdfFormula = "(x − lower)²/((upper − lower)(mode − lower)) up to the mode, then 1 − (upper − x)²/((upper − lower)(upper − mode))",
        IsMonotoneInParameters = true,
        SciPy = "triang(c=(mode-lower)/(upper-lower), loc=lower, scale=upper-lower)",
        Estimator = new TriangularEstimator(),
        Examples = [new() { ["lower"] = 1, ["mode"] = 2, ["upper"] = 5 }, new() { ["lower"] = 0, ["mode"] = 0, ["upper"] = 3 }],
    };

    public override IReadOnlyList<ParameterValue> Parameters => [new("lower", lower, 1), new("mode", mode, 1), new("upper", upper, 1)];

    public override double Lower => lower;

    public override double Upper => upper;

    public override double Mean => (lower + mode + upper) / 3;

    public override double StandardDeviation => Math.Sqrt((rise * rise + rise * fall + fall * fall) / 18);

    internal override double NormalSlope(double z, double x) => StandardNormal.Pdf(z) * width / (2 * RelativeDensity(z).Share);

    internal override double NormalCurvature(double z, double x, double slope)
    {
        var (share, run) = RelativeDensity(z);
        return -slope * (z + slope / (share * run));
    }

    protected override double LogDensity(double x) =>
        Math.Log(2 / width * (x < mode ? (x - lower) / rise : x > mode ? (upper - x) / fall : 1));

    protected override double CdfInSupport(double x) => Area(x - lower, x - mode, rise, fall);

    protected override double SfInSupport(double x) => Area(upper - x, mode - x, fall, rise);

    protected override double QuantileInSupport(double p, double q) =>
        p <= q ? lower + Distance(p, q, rise, fall) : upper - Distance(q, p, fall, rise);

    private static Triangular Create(DistributionArguments given)
    {
        var (lower, upper) = given.Bounds();
        return given["mode"] >= lower && given["mode"] <= upper
            ? new(lower, given["mode"], upper)
            : throw given.Refuse("mode", $"must be from lower to upper ({Words.Number(lower)} to {Words.Number(upper)})");
    }

    // The probability within a distance of one end, which reaches `past` beyond the mode.
    private double Area(double distance, double past, double near, double far) =>
        past <= 0 ? distance / width * (distance / near) : (near + past * (2 - past / far)) / width;

    // The inverse of Area, given the rest of the probability too.
    private double Distance(double area, double rest, double near, double far) =>
        area * width <= near
            ? Math.Sqrt(area) * Math.Sqrt(width * near)
            : near + (area * width - near) / (1 + Math.Sqrt(rest * width / far));

    // The density at x(z) as a share of its peak, and the signed length of the side that x is on.
    private (double Share, double Run) RelativeDensity(double z)
    {
        z = Math.Clamp(z, -StandardNormal.Reach, StandardNormal.Reach);
        var p = StandardNormal.Cdf(z);
        var q = StandardNormal.Sf(z);
        return (z <= 0 ? p * width <= rise : q * width > fall)
            ? (Math.Sqrt(p * (width / rise)), rise)
            : (Math.Sqrt(q * (width / fall)), -fall);
    }
}
