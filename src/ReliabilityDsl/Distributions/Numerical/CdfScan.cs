using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A first look at a cdf or an sf formula: whether it goes steadily from one of 0 and 1 to the other.</summary>
internal static class CdfScan
{
    // A CDF that falls by less than this is taken to be rounded, not wrong.
    private const double Rounding = 1e-9;

    // A formula may leave this much outside its stated bounds.
    private const double Spill = 1e-6;

    /// <summary>The rising points over which the formula can be used. Beyond them it has reached 0 or 1, and may overflow.</summary>
    /// <exception cref="DistributionException">It is no distribution.</exception>
    public static double[] Usable(string name, Func<double, double> formula, double[] points, CustomFormulas support)
    {
        var cdf = Array.ConvertAll(points, x => name == "cdf" ? formula(x) : 1 - formula(x));
        var first = Trim(points, cdf, -1);
        var last = Trim(points, cdf, 1);
        var hint = "If the formula holds only on part of the line, give lower and upper.";
        var faults = Enumerable.Range(first, Math.Max(0, last - first + 1))
            .Where(i => cdf[i] is not (>= -Spill and <= 1 + Spill) && !IsHole(cdf, i));
        foreach (var i in faults.OrderBy(i => Math.Abs(Math.Log(Math.Abs(points[i])))))
            throw new DistributionException(name, $"A {name} is a probability, from 0 to 1, but this one is {ValueAt(i)}.", hint);

        var kept = Enumerable.Range(first, last - first + 1).Where(i => !double.IsNaN(cdf[i])).ToArray();
        var highest = kept[0];
        foreach (var i in kept)
        {
            if (cdf[i] < cdf[highest] - 1e3 * Rounding || (cdf[i] < cdf[highest] - Rounding && i == kept[^1]))
            {
                throw new DistributionException(
                    name,
                    $"A {name} never {(name == "cdf" ? "falls" : "rises")}, but this one goes from " +
                    $"{ValueAt(highest, 9)} to {ValueAt(i, 9)}.",
                    cdf[kept[0]] > cdf[kept[^1]] ? $"Is it the {(name == "cdf" ? "sf" : "cdf")}?" : hint);
            }

            highest = cdf[i] > cdf[highest] ? i : highest;
        }

        RequireLimit(kept[0], 0, support.Lower);
        RequireLimit(kept[^1], 1, support.Upper);
        return Array.ConvertAll(kept, i => points[i]);

        string ValueAt(int i, int digits = 6) => $"{Words.Number(formula(points[i]), digits)} at {Words.Number(points[i], digits)}";

        void RequireLimit(int i, double limit, double bound)
        {
            if (Math.Abs(cdf[i] - limit) <= Spill)
                return;
            throw new DistributionException(
                name,
                $"This {name} must be {Words.Number(name == "cdf" ? limit : 1 - limit)} at the {(limit == 0 ? "lower" : "upper")} end, " +
                $"{Words.Number(bound)}, but it is {Words.Number(formula(points[i]))}.",
                double.IsFinite(bound)
                    ? "To cut a distribution off, use Truncated; for a probability on the bound itself, Mixture."
                    : null);
        }
    }

    // An undefined value between defined ones, such as 0/0 at one point.
    private static bool IsHole(double[] cdf, int i) =>
        double.IsNaN(cdf[i]) && (i == 0 || !double.IsNaN(cdf[i - 1])) && (i == cdf.Length - 1 || !double.IsNaN(cdf[i + 1]));

    // The index of the outermost point to keep: what follows the limit is dropped if it is undefined or astronomically far out.
    private static int Trim(double[] points, double[] cdf, int side)
    {
        var (outermost, limit) = side < 0 ? (0, 0) : (points.Length - 1, 1);
        for (var i = outermost; i >= 0 && i < points.Length; i -= side)
        {
            if (Math.Abs(cdf[i] - limit) < 1e-14)
                return i;
            if (!double.IsNaN(cdf[i]) && side * points[i] < ScanGrid.Astronomical)
                break;
        }

        return outermost;
    }
}
