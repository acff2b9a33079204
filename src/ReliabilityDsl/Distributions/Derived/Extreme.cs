using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Derived;

/// <summary>The largest of n independent values, F = F₀ⁿ, or the smallest, 1 − F = (1 − F₀)ⁿ.</summary>
internal sealed class Extreme(Distribution inner, double n, bool largest) : Reweighted(inner)
{
    public override string Name => largest ? "Maximum" : "Minimum";

    public override IReadOnlyList<ParameterValue> Parameters => [new("n", n, 0)];

    public override double Lower { get; } = inner.Lower;

    public override double Upper { get; } = inner.Upper;

    public static Distribution Of(Distribution inner, double n, bool largest)
    {
        if (!(n > 0 && double.IsFinite(n)))
            throw new DistributionArguments { ["n"] = n }.Refuse("n", "is a number of repetitions, and must be finite and above 0");
        return n == 1 || inner.IsConstant ? inner : new Extreme(inner, n, largest);
    }

    internal override double LogPdf(double x)
    {
        if (IsDiscrete)
            return double.IsNaN(x) ? x : Math.Log(Mass(x));
        var density = Inner.LogPdf(x);
        return double.IsNegativeInfinity(density) ? density : Math.Log(n) + (n - 1) * Raised(x) + density;
    }

    // With G the tail that is raised, counted so as to include x: Gⁿ − (G − P₀(x))ⁿ.
    internal override double Mass(double x)
    {
        if (Inner.Mass(x) is not (> 0 and var mass))
            return 0;
        var including = Raised(largest ? x : Math.BitDecrement(x));
        var excluding = Raised(largest ? Math.BitDecrement(x) : x);
        var share = mass / Math.Exp(including);
        return -Math.Exp(n * including) * Special.Expm1(n * (share < 0.5 ? Special.Log1p(-share) : excluding - including));
    }

    protected override LogTails Tails(double x) => Power(Inner.TailsAt(x), n);

    protected override LogTails InnerTails(LogTails tails) => Power(tails, 1 / n);

    // From ln Φ(z) = n·ln Φ(v), mirrored for the smallest.
    protected override (double Slope, double Bend) Rates(double z, double v)
    {
        var side = largest ? 1 : -1;
        z = side * z;
        v = side * v;
        var outer = StandardNormal.LogPdf(z) - StandardNormal.LogCdf(z);
        var within = StandardNormal.LogPdf(v) - StandardNormal.LogCdf(v);
        var slope = Math.Exp(outer - within) / n;
        return (slope, side * (slope * (v + Math.Exp(within)) - (z + Math.Exp(outer))));
    }

    private double Raised(double x) => largest ? Inner.LogCdf(x) : Inner.LogSf(x);

    // Where the other tail is too small to show in the raised one, 1 − (1 − q)ⁿ is n·q.
    private LogTails Power(LogTails tails, double power)
    {
        var (raised, other) = largest ? tails : tails.Swapped();
        var result = other < -600 ? LogTails.FromAbove(other + Math.Log(power)) : LogTails.FromBelow(power * raised);
        return largest ? result : result.Swapped();
    }
}
