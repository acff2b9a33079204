using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A distribution from its quantile function Q(p).</summary>
/// <remarks>Near 1, p moves in steps of 2⁻⁵³. Between them Q is interpolated, and past the last few it is extrapolated.</remarks>
internal sealed class FromQuantile : FormulaDistribution
{
    // The gap between doubles just below 1, and so the finest step in an upper tail that a quantile formula can see.
    private const double Spacing = Special.Epsilon / 2;

    private readonly Func<double, double> formula;
    private readonly Lazy<TailExtension?> lowerTail;
    private readonly Lazy<TailExtension> upperTail;

    public FromQuantile(CustomFormulas formulas, bool thorough)
        : base(formulas)
    {
        formula = formulas.Quantile!;
        if (thorough)
            Check();
        lowerTail = new(ExtendLower);
        upperTail = new(() => TailExtension.Through(q => formula(1 - q), 64 * Spacing));

        // tan(π(p − ½)) is finite at 0 and 1 only by rounding: a true end is one that the quantiles close in on.
        Lower = IsEnd(formula(0), formula(1e-15), formula(1e-13)) ? Math.Max(formula(0), formulas.Lower) : formulas.Lower;
        Upper = IsEnd(formula(1), formula(1 - 1e-15), formula(1 - 1e-13)) ? Math.Min(formula(1), formulas.Upper) : formulas.Upper;

        bool IsEnd(double end, double near, double far) =>
            double.IsFinite(end) && Math.Abs(near - far) <= 0.5 * Math.Abs(far - formula(0.5));
    }

    public override double Lower { get; }

    public override double Upper { get; }

    internal override (double From, double To) Resolved => (
        lowerTail.Value is { } tail ? StandardNormal.Quantile(tail.Level) : -StandardNormal.Reach,
        -StandardNormal.Quantile(upperTail.Value.Level));

    internal override double ToNormal(double x) =>
        x < Lower || x < FromNormal(-StandardNormal.Reach) ? double.NegativeInfinity
        : x >= Upper || x >= FromNormal(StandardNormal.Reach) ? double.PositiveInfinity
        : Roots.Threshold(z => FromNormal(z) > x, -StandardNormal.Reach, StandardNormal.Reach).Before;

    internal override double NormalSlope(double z, double x)
    {
        var p = StandardNormal.Cdf(z);
        var isPlain = p < 1 - 1e-6 && (p > 1e-6 || lowerTail.Value is null);
        return isPlain && Formulas.Derivative?.Invoke(p) * StandardNormal.Pdf(z) is >= 0 and < double.PositiveInfinity and var exact
            ? exact
            : SlopeByDifferences(z);
    }

    internal override ResultWarning? CautionAt(string variable, double z) =>
        z < Resolved.From || z > Resolved.To
            ? Unresolved(variable, z, "quantile", z > 0 ? "State it by sf = or pdf =." : "State it by cdf = or pdf =.")
            : null;

    protected override double LogDensity(double x)
    {
        var z = x == Lower ? Math.Max(ToNormal(x), -6) : x == Upper ? 6 : ToNormal(x);
        if (double.IsInfinity(z))
            return double.NegativeInfinity;

        // Where Q jumps over x, there is a gap in the support.
        var isInGap = FromNormal(z + 1e-12) - FromNormal(z - 1e-12) > 0.5 * (FromNormal(z + 1e-3) - FromNormal(z - 1e-3));
        return isInGap && Math.Abs(z) < 6 ? double.NegativeInfinity : StandardNormal.LogPdf(z) - Math.Log(NormalSlope(z, x));
    }

    protected override double CdfInSupport(double x) => StandardNormal.Cdf(ToNormal(x));

    protected override double SfInSupport(double x) => StandardNormal.Sf(ToNormal(x));

    protected override double QuantileInSupport(double p, double q)
    {
        if (q > 1e-3)
            return p < 1e-6 && lowerTail.Value is { } tail && p < tail.Level ? tail.Quantile(p) : formula(p);
        if (q < 64 * Spacing)
            return upperTail.Value.Quantile(q);
        var less = Math.Floor(q / Spacing) * Spacing;
        var far = formula(1 - less);
        var near = formula(1 - less - Spacing);
        return far + (near - far) * Special.Log1p((q - less) / less) / Special.Log1p(Spacing / less);
    }

    // A formula that holds 1 − p or p − ½ stops following p near 1e-16. It is still exact at multiples of the spacing.
    private TailExtension? ExtendLower()
    {
        var resolved = 1e-6;
        foreach (var exponent in (int[])[9, 13, 17, 20, 30, 50, 100, 200, 300])
        {
            var p = Math.Pow(10, -exponent);
            if (!double.IsFinite(formula(p)) || MovesInSteps(p, resolved))
                return TailExtension.Through(formula, exponent == 17 ? 8192 * Spacing : resolved);
            resolved = p;
        }

        return null;
    }

    // Level on both sides of a jump that is too high to be the rounding of x itself.
    private bool MovesInSteps(double p, double larger)
    {
        var x = formula(p);
        if (formula(1.02 * p) != x)
            return false;
        var after = Roots.Threshold(at => formula(at) > x, p, larger).After;
        return formula(after) - x > 8 * Special.Ulp(x) && formula(1.005 * after) == formula(after);
    }

    private void Check()
    {
        var rounding = 1e-9 * (Math.Abs(formula(0.9)) + Math.Abs(formula(0.1)));
        double[] levels = [.. Enumerable.Range(-1200, 2401).Select(i => StandardNormal.Cdf(i / 200.0))];
        var values = Array.ConvertAll(levels, p => formula(p));
        foreach (var i in Enumerable.Range(1, levels.Length - 1).OrderBy(i => Math.Abs(i - 1200)))
        {
            var value = $"{Words.Number(values[i], 9)} at p = {Words.Number(levels[i], 9)}";
            if (!double.IsFinite(values[i]))
                throw new DistributionException(
                    "quantile", $"A quantile function is finite for p between 0 and 1, but this one is {value}.");
            if (values[i] < values[i - 1] - rounding)
            {
                throw new DistributionException(
                    "quantile",
                    $"A quantile function never falls, but this one falls to {value}.",
                    "Its argument is the probability of not exceeding x. If the formula is for exceeding, write 1 − p for p.");
            }

            if (values[i] < Formulas.Lower - rounding || values[i] > Formulas.Upper + rounding)
                throw new DistributionException(
                    "quantile", $"This quantile function is {value}, outside lower and upper.", "To cut it off, use Truncated.");
        }
    }
}
