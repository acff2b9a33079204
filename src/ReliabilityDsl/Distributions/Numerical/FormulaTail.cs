using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>One tail of a distribution that is given by its cdf or sf: the probability beyond x, and its inverse.</summary>
/// <remarks>
/// A tail that is computed as 1 − … falls in steps of 1e-16. Each step is where the true tail is halfway between the two values,
/// so quantiles are interpolated between steps, and extrapolated once too few steps are left.
/// </remarks>
internal sealed class FormulaTail
{
    // Below this probability a tail that falls in steps is read from a table, with knots this far apart in −ln probability.
    private const double Tabulated = 1e-8, KnotSpacing = 0.0625;

    private readonly Func<double, double> formula;

    // From the other end of the support to this tail's end, so that the formula falls along them.
    private readonly double[] points;
    private readonly Lazy<TailExtension?> extension;

    // NaN until one is wanted: a conditional distribution is built for a single sample, which needs four of the hundreds.
    private readonly Lazy<double[]> knots;

    public FormulaTail(Func<double, double> formula, double[] points)
    {
        this.formula = formula;
        this.points = points;
        extension = new(Extend);
        knots = new(() => [.. Enumerable.Repeat(double.NaN, (int)Knot(Least) + 4)]);
        Outwards = Math.Sign(points[^1] - points[0]);
    }

    /// <summary>The least probability that is not extrapolated.</summary>
    public double Least => extension.Value?.Level ?? 0;

    private double Outwards { get; }

    public double Beyond(double x)
    {
        var value = Raw(x);
        return value < 1e-6 && extension.Value is { } far && Outwards * (x - far.Start) > 0 ? far.Beyond(x) : value;
    }

    public double Quantile(double probability) =>
        probability >= 1e-6 || extension.Value is not { } far ? Solve(probability)
        : probability < far.Level ? far.Quantile(probability)
        : probability < Tabulated ? Interpolate(probability)
        : Solve(probability);

    /// <summary>The height of the formula's steps at a probability, as a share of it; 0 where it changes with every change in x.</summary>
    public double Coarseness(double probability) => StepAt(probability) is { } step ? (step.High - step.Low) / probability : 0;

    private static double Knot(double probability) => Math.Log(Tabulated / probability) / KnotSpacing;

    // The cubic through four knots, kept between the middle two in case the support has a gap there.
    private double Interpolate(double probability)
    {
        var position = Knot(probability);
        var x = knots.Value;
        var t = position - (int)position;
        var i = (int)position + 1;
        for (var k = i - 1; k <= i + 2; k++)
        {
            if (double.IsNaN(x[k]))
                x[k] = Solve(Tabulated * Math.Exp((1 - k) * KnotSpacing));
        }

        var bendBefore = x[i - 1] - 2 * x[i] + x[i + 1];
        var bendAfter = x[i] - 2 * x[i + 1] + x[i + 2];
        var cubic = x[i] + t * (x[i + 1] - x[i]) - t * (1 - t) * ((2 - t) * bendBefore + (1 + t) * bendAfter) / 6;
        return Math.Clamp(cubic, Math.Min(x[i], x[i + 1]), Math.Max(x[i], x[i + 1]));
    }

    private double Raw(double x) =>
        Outwards * (x - points[^1]) > 0 && Clamped(points[^1]) == 0 ? 0 : Outwards * (x - points[0]) < 0 ? 1 : Clamped(x);

    // An undefined value is a single point such as 0/0, or an overflow at the far end.
    private double Clamped(double x) =>
        formula(x) is var value && !double.IsNaN(value) ? Math.Clamp(value, 0, 1)
        : Outwards * (x - points[^1]) > 0 ? 0
        : Math.Clamp(formula(x + Math.Max(1e-9 * Math.Abs(x), ScanGrid.Nearest)), 0, 1);

    private double Solve(double probability)
    {
        var (inner, outer) = Bracket(probability);
        var close = probability is >= Tabulated and < 1e-4 ? Special.Epsilon / 2 : 0;
        var x = Roots.Find(Excess, inner, outer);
        if (double.IsNaN(x))
            return Raw(inner) < probability ? inner : outer;
        if (Math.Abs(Raw(x) / probability - 1) < 1e-11 || probability >= Tabulated || StepAt(probability) is not { } step)
            return x;
        var other = StepAt(probability > step.Level ? Math.BitIncrement(step.High) : step.Low);
        return other is null || other.Level == step.Level
            ? x
            : step.X + (other.X - step.X) * Math.Log(probability / step.Level) / Math.Log(other.Level / step.Level);

        // A value that is as near as 1 − … can come ends the search, which would otherwise go on to find the edge of its step.
        double Excess(double at)
        {
            var value = Raw(at);
            return Math.Abs(value - probability) < close && double.IsInteger(value * 2 / close) ? 0 : Math.Log(value / probability);
        }
    }

    private (double Inner, double Outer) Bracket(double probability)
    {
        var inner = 0;
        var outer = points.Length - 1;
        if (Raw(points[outer]) >= probability)
            return (points[outer], Outwards * points[outer] > ScanGrid.Astronomical ? Outwards * 1e300 : points[outer]);
        for (var middle = outer / 2; outer - inner > 1; middle = (inner + outer) / 2)
            (inner, outer) = Raw(points[middle]) >= probability ? (middle, outer) : (inner, middle);
        return (points[inner], points[outer]);
    }

    // The place where the formula drops below a probability, if it was level before: that is rounding in the formula, not in x.
    private Step? StepAt(double probability)
    {
        var (inner, outer) = Bracket(probability);
        var (before, after) = Roots.Threshold(x => Raw(x) < probability, inner, outer);
        var high = Raw(before);
        var low = Raw(after);
        return high > low && Raw(before - Outwards * 8 * Special.Ulp(before)) == high ? new(before, high, low) : null;
    }

    private TailExtension? Extend()
    {
        var resolved = 1e-6;
        foreach (var exponent in (int[])[7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 24, 28, 32, 40, 50, 75, 100, 150, 200, 250, 300])
        {
            if (Coarseness(Math.Pow(10, -exponent)) > 0.02)
                return TailExtension.Through(Solve, resolved);
            resolved = Math.Pow(10, -exponent);
        }

        return null;
    }

    private sealed record Step(double X, double High, double Low)
    {
        public double Level => (High + Low) / 2;
    }
}
