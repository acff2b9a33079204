using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Dependence;

/// <summary>
/// A standardised marginal as a series in its normal score: (x(z) − mean)/sd = Σ aₖhₖ(z) over k ≥ 1, with hₖ = Heₖ/√(k!).
/// Σ aₖ² = 1, so how far the computed terms fall short of that measures what is left out.
/// </summary>
internal sealed class HermiteSeries
{
    // Enough terms for a smooth marginal, and as many as are affordable for one with jumps or kinks.
    private const int ShortLength = 64;
    private const int LongLength = 2_000;

    // The share of the variance that a short series may leave out, which bounds the error of a correlation.
    private const double Negligible = 1e-11;

    // Bounds the work on a marginal with very many jumps.
    private const int MostPanels = 20_000;

    // A coefficient below this, times another as small, is lost in the rounding of a correlation.
    private const double Slight = 1e-9;

    // The coefficients of two marginals that differ only in location and scale agree to this.
    private const double Rounding = 1e-13;

    private static readonly Point[] EvenPoints = QuarterSteps(reach: 16);

    private readonly Distribution distribution;
    private readonly double mean, sd;
    private readonly double[] breaks = [];

    private HermiteSeries(Distribution distribution, bool inPanels)
    {
        this.distribution = distribution;
        mean = distribution.Mean;
        sd = distribution.StandardDeviation;
        if (inPanels)
            breaks = Breaks();

        // The trapezoid rule converges geometrically on a smooth map.
        Coefficients = inPanels ? Project([.. Points(breaks)], LongLength) : Project(EvenPoints, ShortLength);
        Significant = Coefficients.Length;
        while (Significant > 1 && Math.Abs(Coefficients[Significant - 1]) < Slight)
            Significant--;
    }

    /// <summary>a₁, a₂, …</summary>
    public double[] Coefficients { get; }

    /// <summary>How many coefficients there are before all the rest are slight.</summary>
    public int Significant { get; }

    /// <summary>The few terms that are enough for a smooth marginal; null where they are not.</summary>
    public static HermiteSeries? Short(Distribution distribution)
    {
        if (distribution.HasAtoms)
            return null;
        var series = distribution.Memo.Get(() => new HermiteSeries(distribution, inPanels: false), nameof(Short));
        return series.RemainderAfter(ShortLength) <= Negligible ? series : null;
    }

    /// <summary>Many terms, integrated in panels that end at the marginal's jumps and close in on its kinks.</summary>
    public static HermiteSeries Long(Distribution distribution) =>
        distribution.Memo.Get(() => new HermiteSeries(distribution, inPanels: true), nameof(Long));

    /// <summary>Whether another series of the same length is this one, but for rounding.</summary>
    public bool IsLike(HermiteSeries other)
    {
        for (var k = 0; k < Coefficients.Length; k++)
        {
            if (Math.Abs(Coefficients[k] - other.Coefficients[k]) > Rounding)
                return false;
        }

        return true;
    }

    public double RemainderAfter(int terms)
    {
        var remainder = 1.0;
        for (var k = 0; k < terms; k++)
            remainder -= Coefficients[k] * Coefficients[k];
        return Math.Abs(remainder);
    }

    /// <summary>The Pearson correlation with another marginal whose score is <paramref name="sign"/> times this one's.</summary>
    public double Correlation(HermiteSeries other, int sign) =>
        Points([.. breaks.Concat(other.breaks.Select(z => sign * z)).Distinct().Order()])
            .Sum(point => point.Weight * Standardised(point.Z) * other.Standardised(sign * point.Z));

    // The trapezoidal rule, which for a smooth integrand under the normal density is as good as Gauss's.
    private static Point[] QuarterSteps(int reach)
    {
        var points = new Point[(8 * reach) + 1];
        for (var i = 0; i < points.Length; i++)
        {
            var z = (i / 4.0) - reach;
            points[i] = new Point(z, StandardNormal.Pdf(z) / 4);
        }

        return points;
    }

    private static IEnumerable<Point> Points(double[] ends)
    {
        var rule = GaussRule.Legendre(16);
        for (var panel = 1; panel < ends.Length; panel++)
        {
            var half = (ends[panel] - ends[panel - 1]) / 2;
            for (var i = 0; i < rule.Nodes.Length; i++)
            {
                var z = ends[panel - 1] + (half * (1 + rule.Nodes[i]));
                yield return new(z, half * rule.Weights[i] * StandardNormal.Pdf(z));
            }
        }
    }

    private double Standardised(double z) => (distribution.FromNormal(z) - mean) / sd is var value && double.IsFinite(value) ? value : 0;

    // hₖ₊₁ = (z·hₖ − √k·hₖ₋₁)/√(k + 1), carried at each point with the weight already in it.
    private double[] Project(Point[] points, int terms)
    {
        var coefficients = new double[terms];
        var previous = new double[points.Length];
        var current = Array.ConvertAll(points, point => point.Weight * Standardised(point.Z));
        for (var k = 0; k < terms; k++)
        {
            var down = Math.Sqrt(k);
            var up = 1 / Math.Sqrt(k + 1);
            var total = 0.0;
            for (var i = 0; i < points.Length; i++)
            {
                previous[i] = ((points[i].Z * current[i]) - (down * previous[i])) * up;
                total += previous[i];
            }

            coefficients[k] = total;
            (previous, current) = (current, previous);
        }

        return coefficients;
    }

    // Panels of a quarter resolve h₂₀₀₀, whose waves are 0.14 long. They go out as far as x²·φ counts.
    private double[] Breaks()
    {
        const double Width = 0.25;
        var from = -Extent(-1);
        var to = Extent(1);
        var ends = Enumerable.Range(0, (int)((to - from) / Width) + 1).Select(i => from + (i * Width)).ToList();
        if (distribution.Atoms(MostPanels) is { } atoms)
            return [.. ends.Concat(atoms.Select(atom => distribution.ToNormal(atom.Value)).Where(z => z > from && z < to))
                .Distinct().Order()];

        var waiting = new Queue<double[]>(ends.Zip(ends.Skip(1), (a, b) => new[] { a, b }));
        while (!distribution.IsDiscrete && ends.Count < MostPanels && waiting.TryDequeue(out var panel))
        {
            var a = panel[0];
            var b = panel[1];
            var middle = (a + b) / 2;
            if (b - a < 1e-10 || Quadrature.Integrate(Integrand, panel, tolerance: 0, mostPanels: 1).Error <= 1e-13)
                continue;
            ends.Add(middle);
            waiting.Enqueue([a, middle]);
            waiting.Enqueue([middle, b]);
        }

        return [.. ends.Order()];

        double Integrand(double z) => Standardised(z) * Math.Sqrt(StandardNormal.Pdf(z));

        int Extent(int side)
        {
            var extent = 9;
            while (extent < 37 && Math.Abs(Integrand(side * extent)) > 1e-8)
                extent++;
            return extent;
        }
    }

    private sealed record Point(double Z, double Weight);
}
