using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A distribution from its cdf, its sf, or both.</summary>
internal sealed class FromCdf : FormulaDistribution
{
    private readonly FormulaTail lowerTail, upperTail;
    private readonly Lazy<(double Median, double Spread)> body;

    public FromCdf(CustomFormulas formulas, bool thorough)
        : base(formulas)
    {
        var cdf = formulas.Cdf;
        var sf = formulas.Sf;
        var points = ScanGrid.Of(formulas, thorough);
        points = cdf is null ? points : CdfScan.Usable("cdf", cdf, points, formulas);
        points = sf is null ? points : CdfScan.Usable("sf", sf, points, formulas);
        lowerTail = new(cdf ?? (x => 1 - sf!(x)), [.. points.Reverse()]);
        upperTail = new(sf ?? (x => 1 - cdf!(x)), points);
        body = new(() => (Quantile(0.5), Quantile(0.75) - Quantile(0.25)));
        if (thorough)
            CheckBody();
    }

    public override double Lower => Formulas.Lower;

    public override double Upper => Formulas.Upper;

    internal override (double From, double To) Resolved => (-Reach(lowerTail), Reach(upperTail));

    internal override double NormalSlope(double z, double x) => x <= Lower || x >= Upper ? 0 : base.NormalSlope(z, x);

    internal override ResultWarning? CautionAt(string variable, double z)
    {
        var tail = z < 0 ? lowerTail : upperTail;
        var probability = StandardNormal.Sf(Math.Abs(z));
        if (probability > 1e-6 || (probability >= tail.Least && tail.Coarseness(probability) < 1e-4))
            return null;
        var (needed, given) = z < 0 ? ("cdf", Formulas.Cdf) : ("sf", Formulas.Sf);
        return given is null
            ? Unresolved(variable, z, z < 0 ? "sf" : "cdf", $"Give {needed} = as well, written without 1 − …, or state it by pdf =.")
            : Unresolved(variable, z, needed, $"Write {needed} = without a difference such as 1 − …, or state it by pdf =.");
    }

    protected override double CdfInSupport(double x) => lowerTail.Beyond(x);

    protected override double SfInSupport(double x) => upperTail.Beyond(x);

    protected override double QuantileInSupport(double p, double q) => p <= q ? lowerTail.Quantile(p) : upperTail.Quantile(q);

    protected override double LogDensity(double x)
    {
        var side = CdfInSupport(x) <= 0.5 ? -1 : 1;
        var tail = side < 0 ? lowerTail : upperTail;
        var probability = tail.Beyond(x);
        var isCoarse = probability is > 0 and < 1e-5 && tail.Least > 0;

        // The derivative of a cdf may cancel in the upper tail as the cdf itself does.
        var isDoubtful = (isCoarse && probability < 1e4 * tail.Least)
            || (side > 0 && probability < 1e-3 && Formulas is { Cdf: not null, Sf: not null });
        if (Formulas.Derivative is { } derivative && !isDoubtful && double.IsFinite(derivative(x)))
            return Math.Log(Math.Max(0, (Formulas.Cdf is null ? -1 : 1) * derivative(x)));
        if (!isCoarse)
            return Math.Log(Math.Max(0, -side * Difference(tail, x)));
        var z = ToNormal(x);
        return StandardNormal.LogPdf(z) - Math.Log(SlopeByDifferences(z));
    }

    private static double Reach(FormulaTail tail) => Math.Min(StandardNormal.Reach, -StandardNormal.Quantile(tail.Least));

    // The first step stays inside the support, and short enough for the tail to change by less than a factor of 2.
    private double Difference(FormulaTail tail, double x)
    {
        var (median, spread) = body.Value;
        x = Math.Clamp(x, Lower + (x == Lower ? 1e-7 * spread : 0), Upper - (x == Upper ? 1e-7 * spread : 0));
        var value = tail.Beyond(x);
        if (value == 0)
            return 0;
        var step = Math.Min(Math.Max(spread, Math.Abs(x - median)) / 16, Math.Min(x - Lower, Upper - x) / 2);
        while (step > 4 * Special.Ulp(x) && !(Math.Abs(tail.Beyond(x + step) - tail.Beyond(x - step)) < value))
            step /= 4;
        return Derivative.Of(
            tail.Beyond,
            x,
            Math.Max(Math.ScaleB(1, Math.ILogB(step)), Special.Ulp(x)),
            Special.Epsilon * Math.Max(value, tail.Least > 0 ? 1 : 0));
    }

    // The scan may step over all of a narrow distribution, so look again at its quantiles.
    private void CheckBody()
    {
        var name = Formulas.Cdf is null ? "sf" : "cdf";
        var places = new List<double>();
        for (var i = 1; i < 200; i++)
        {
            var x = Quantile(i / 200.0);
            var near = Math.Max(4 * Special.Ulp(x), ScanGrid.Nearest);
            var jump = Cdf(x + near) - Cdf(x - near);
            if (jump > 1e-4 && jump > 0.9 * (Cdf(x + 1e3 * near) - Cdf(x - 1e3 * near)))
            {
                throw new DistributionException(
                    name,
                    $"This {name} jumps by {Words.Number(jump, 3)} at " +
                    $"{Words.Number(Math.Abs(x) < ScanGrid.Nearest ? 0 : x)}, but Custom is continuous.",
                    "Give single values a probability with Discrete, or with a Mixture that holds one.");
            }

            var total = CdfInSupport(x) + SfInSupport(x);
            if (Math.Abs(total - 1) > 1e-6)
                throw new DistributionException(
                    "sf", $"cdf and sf must add up to 1, but at {Words.Number(x)} they give {Words.Number(total, 9)}.");
            places.AddRange(places.Count == 0 ? [x] : [0.75 * places[^1] + 0.25 * x, 0.25 * places[^1] + 0.75 * x, x]);
        }

        CdfScan.Usable(
            name, Formulas.Cdf ?? Formulas.Sf!, ScanGrid.Within([.. places, .. ScanGrid.Of(Formulas, false)], Lower, Upper), Formulas);
    }
}
