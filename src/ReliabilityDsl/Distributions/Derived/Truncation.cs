using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Derived;

/// <summary>
/// A distribution given that lower ≤ X ≤ upper. Probabilities are kept as logarithms, so the bounds may lie anywhere in a tail.
/// </summary>
internal sealed class Truncation : Reweighted
{
    // Two tails whose logarithms are closer than this lose too many digits when subtracted; the density is integrated instead.
    private const double Narrow = 0.01;

    private readonly double statedLower, statedUpper, logMass, median;
    private readonly Point from, to;

    private Truncation(Distribution inner, double lower, double upper)
        : base(inner)
    {
        statedLower = lower;
        statedUpper = upper;
        lower = Math.Max(lower, inner.Lower);
        upper = Math.Min(upper, inner.Upper);
        from = At(inner.HasAtoms ? Math.BitDecrement(lower) : lower);
        to = At(upper);
        logMass = LogBetween(from, to);
        median = inner.FromNormal(0);
        Lower = inner.IsDiscrete ? inner.NextValue(from.X) : lower;
        Upper = inner.IsDiscrete && upper < inner.Upper && inner.Mass(upper) == 0 ? inner.FromNormal(to.Tails.ToNormal()) : upper;
    }

    public override string Name => "Truncated";

    public override IReadOnlyList<ParameterValue> Parameters =>
        Array.FindAll<ParameterValue>([new("lower", statedLower, 1), new("upper", statedUpper, 1)], bound => double.IsFinite(bound.Value));

    public override double Lower { get; }

    public override double Upper { get; }

    public static Distribution Of(Distribution inner, double lower, double upper)
    {
        if (!(lower < upper || (lower == upper && inner.HasAtoms)))
            throw new DistributionException(
                "upper", $"upper must be above lower, but they are {Words.Number(upper)} and {Words.Number(lower)}.");
        var truncated = new Truncation(inner, lower, upper);
        if (!(truncated.logMass > -1e6))
        {
            throw new DistributionException(
                lower > truncated.median ? "lower" : "upper",
                $"This {inner.Name} distribution has no probability from {Words.Number(lower)} to " +
                $"{Words.Number(upper)}, or too little to compute.",
                $"Its median is {Words.Number(truncated.median)}. Check the bounds and their units.");
        }

        return truncated.Lower == truncated.Upper ? new Constant(truncated.Lower) : truncated;
    }

    internal override double LogPdf(double x) => x < Lower || x > Upper ? double.NegativeInfinity : Inner.LogPdf(x) - logMass;

    internal override double Mass(double x) =>
        IsDiscrete ? Pdf(x) : x < Lower || x > Upper ? 0 : Math.Exp(Math.Log(Inner.Mass(x)) - logMass);

    protected override LogTails Tails(double x)
    {
        var point = At(x);
        var below = LogBetween(from, point) - logMass;
        return below <= -Special.Ln2 ? LogTails.FromBelow(below) : LogTails.FromAbove(LogBetween(point, to) - logMass);
    }

    protected override LogTails InnerTails(LogTails tails)
    {
        var (below, above) =
            (Special.LogSum(from.Tails.Below, logMass + tails.Below), Special.LogSum(to.Tails.Above, logMass + tails.Above));
        return below <= above ? LogTails.FromBelow(below) : LogTails.FromAbove(above);
    }

    // From Φ(v) = F₀(lower) + mass·Φ(z).
    protected override (double Slope, double Bend) Rates(double z, double v)
    {
        var slope = Math.Exp(logMass + (v - z) * (v + z) / 2);
        return (slope, v * slope - z);
    }

    // The inner quantile has an absolute error, which matters only for a value near 0 that lies close to a bound.
    protected override double Inverse(LogTails target)
    {
        var tails = InnerTails(target);
        var x = Math.Clamp(Inner.FromNormal(tails.ToNormal()), Lower, Upper);
        var tail = Math.Min(tails.Below, tails.Above);
        if (HasAtoms || logMass + Math.Min(target.Below, target.Above) - tail > Math.Log(Narrow))
            return x;
        var error = Special.Epsilon * (Math.Abs(median) + (1 - tail) * Math.Exp(tail - Inner.LogPdf(x)));
        return !double.IsFinite(error) || error < 1e-12 * Math.Abs(x) ? x : Roots.OfRising(Excess, x, 4 * error, Lower, Upper);

        double Excess(double at) =>
            target.Below <= target.Above ? Special.Expm1(LogCdf(at) - target.Below) : -Special.Expm1(LogSf(at) - target.Above);
    }

    private Point At(double x) => new(x, Inner.TailsAt(x));

    /// <summary>ln P₀(a &lt; X ≤ b).</summary>
    private double LogBetween(Point a, Point b)
    {
        var (whole, outside) = b.Tails.Below <= a.Tails.Above ? (b.Tails.Below, a.Tails.Below) : (a.Tails.Above, b.Tails.Above);
        if (a.X >= b.X || double.IsNegativeInfinity(whole))
            return double.NegativeInfinity;
        if (whole - outside > Narrow || HasAtoms || double.IsInfinity(b.X - a.X))
            return whole + Special.Log1mExp(Math.Min(0, outside - whole));
        return whole + Math.Log(Quadrature.Integrate(x => Math.Exp(Inner.LogPdf(x) - whole), a.X, b.X, 1e-11, mostPanels: 60));
    }

    private readonly record struct Point(double X, LogTails Tails);
}
