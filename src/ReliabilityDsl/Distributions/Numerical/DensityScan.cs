using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A first look at a density: where it has mass, and whether it is a density at all.</summary>
internal sealed class DensityScan
{
    /// <summary>Below this a value of the density is about to underflow, and has lost digits.</summary>
    public const double Faint = 1e-290;

    private const string GiveBounds = "If the formula holds only on part of the line, give lower and upper.";

    private readonly Func<double, double> formula;
    private readonly double typical;

    public DensityScan(CustomFormulas formulas, bool thorough)
    {
        formula = formulas.Pdf!;
        Points = ScanGrid.Of(formulas, thorough);
        var raw = Array.ConvertAll(Points, x => formula(x));
        if (!Array.Exists(raw, IsMass) && !Array.Exists(raw, value => value < 0))
        {
            Points = ScanGrid.Within([.. Points, .. Search(formulas, thorough, raw)], formulas.Lower, formulas.Upper);
            raw = Array.ConvertAll(Points, x => formula(x));
        }

        for (var i = 1; i < raw.Length; i++)
        {
            var height = Math.Min(raw[i - 1], raw[i]);
            if (double.IsFinite(raw[i - 1] + raw[i]) && height * (Points[i] - Points[i - 1]) > RoughTotal)
            {
                typical = height;
                RoughTotal = height * (Points[i] - Points[i - 1]);
            }
        }

        RefuseNegative(raw);
        RefuseUndefined(raw);
        Values = Array.ConvertAll(raw, Cleaned);
    }

    /// <summary>The integral to an order of magnitude, or less.</summary>
    public double RoughTotal { get; }

    /// <summary>Rising places at which the density is known.</summary>
    public double[] Points { get; }

    public double[] Values { get; }

    /// <summary>The density, with 0 for the faults that the scan found harmless.</summary>
    /// <exception cref="DistributionException">It is negative at x.</exception>
    public double Checked(double x) => formula(x) is var value && IsNegative(value) ? throw Negative(x, value) : Cleaned(value);

    /// <summary>The same, without refusing anything.</summary>
    public double At(double x) => Cleaned(formula(x));

    /// <summary>The outermost place with a density above 0, on the side of −1 or 1.</summary>
    public double Edge(int side)
    {
        var last = side < 0 ? Array.FindIndex(Values, value => value > 0) : Array.FindLastIndex(Values, value => value > 0);
        if (last + side < 0 || last + side == Points.Length)
            return Points[last];
        var (inside, outside) = Roots.Threshold(x => At(x) == 0, Points[last], Points[last + side]);
        return Math.Abs(inside) < ScanGrid.Nearest ? 0 : outside == Points[last + side] ? outside : inside;
    }

    private static bool IsMass(double value) => value is > Faint and < double.PositiveInfinity;

    private static double Cleaned(double value) => value is > 0 and < double.PositiveInfinity ? value : 0;

    private static DistributionException Negative(double x, double value) =>
        new("pdf", $"A density cannot be negative, but this pdf is {Words.Number(value)} at {Words.Number(x)}.", GiveBounds);

    private bool IsNegative(double value) => value < -1e-12 * typical && double.IsFinite(value);

    private List<double> Search(CustomFormulas formulas, bool thorough, double[] raw)
    {
        if (!Array.Exists(raw, double.IsFinite))
            throw new DistributionException("pdf", "This pdf is undefined or infinite wherever it was tried.");
        var places = thorough
            ? ScanGrid.Closer(formulas)
            : ScanGrid.Of(formulas, thorough: true).Concat(ScanGrid.Closer(formulas).Take(100_000));
        foreach (var x in places.Where(x => IsMass(formula(x))))
            return [x, .. Enumerable.Range(0, 44).SelectMany(k => (double[])[x - Math.ScaleB(x, -k), x + Math.ScaleB(x, -k)])];
        throw new DistributionException(
            "pdf", "This pdf is 0 wherever it was tried.", "If all its mass is in a narrow range, give lower and upper close around that.");
    }

    // Of the places at fault, the one nearest to 1 in size reads best.
    private void RefuseNegative(double[] raw)
    {
        if (Array.Exists(raw, IsNegative))
        {
            var i = Enumerable.Range(0, raw.Length).Where(i => IsNegative(raw[i])).MinBy(i => Math.Abs(Math.Log(Math.Abs(Points[i]))));
            throw Negative(Points[i], raw[i]);
        }
    }

    // A formula may fail at a single point (0/0), over a range too short to matter, or by overflow after the density has died away.
    private void RefuseUndefined(double[] raw)
    {
        for (var first = 0; first < raw.Length; first++)
        {
            if (double.IsFinite(raw[first]))
                continue;
            var last = first;
            while (last + 1 < raw.Length && !double.IsFinite(raw[last + 1]))
                last++;
            var beside = ((int[])[first - 2, first - 1, last + 1, last + 2]).Select(i => i >= 0 && i < raw.Length ? Cleaned(raw[i]) : 0)
                .Max();
            if (beside > 1e-60 * typical && beside * (Points[last] - Points[first]) > 1e-12 * RoughTotal)
            {
                var i = Enumerable.Range(first, last - first + 1).MinBy(i => Math.Abs(Math.Log(Math.Abs(Points[i]))));
                throw new DistributionException(
                    "pdf",
                    $"This pdf is {(double.IsNaN(raw[i]) ? "undefined" : "infinite")} at {Words.Number(Points[i])}.",
                    $"{GiveBounds} If a factor overflows, write the whole as exp(…) of a sum.");
            }

            first = last;
        }
    }
}
