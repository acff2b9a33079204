namespace ReliabilityDsl.Methods.Design;

/// <summary>The derivative of a reliability index with respect to one parameter, whose scale is known only roughly.</summary>
internal static class Derivative
{
    /// <summary>
    /// Central differences over h and 2h, combined by Richardson's rule into one of fourth order. h starts at a thousandth of
    /// <paramref name="scale"/>, grows while rounding swamps the difference, and shrinks while the two quotients disagree.
    /// Where f is NaN on one side the difference is one-sided, of third order. NaN where f jumps.
    /// </summary>
    public static double Of(Func<double, double> f, double x, double scale)
    {
        var known = new Dictionary<double, double>();
        var step = 1e-3 * scale;

        // The longer step is taken only if f changes by little over that too; otherwise the change is real, and not local.
        for (var growth = 0; growth < 3 && Rise(step) < 1e-8 && Rise(1e3 * step) is > 0 and < 2e-5; growth++)
            step *= 1e3;
        return Refined(h => Central(At, x, h), step)
            ?? (double.IsNaN(Rise(step)) ? Refined(h => OneSided(At, x, h), step) ?? Refined(h => OneSided(At, x, -h), step) : null)
            ?? double.NaN;

        double At(double value) => known.TryGetValue(value, out var result) ? result : known[value] = f(value);

        double Rise(double h) => Math.Abs(At(x + h) - At(x - h));
    }

    /// <summary>One difference over a hundredth of the scale, for an f that is too noisy or too slow to refine.</summary>
    public static double Coarse(Func<double, double> f, double x, double scale)
    {
        var step = 1e-2 * scale;
        var (above, below) = (f(x + step), f(x - step));
        return double.IsNaN(above) ? (f(x) - below) / step : double.IsNaN(below) ? (above - f(x)) / step : (above - below) / (2 * step);
    }

    private static double? Refined(Func<double, (double Slope, double Disagreement)> estimate, double step)
    {
        var (best, least) = ((double?)null, 1e-2);
        for (var attempt = 0; attempt < 6; attempt++, step /= 16)
        {
            var (slope, disagreement) = estimate(step);
            var doubt = disagreement / (Math.Abs(slope) + (1e-9 / step));
            if (doubt < least)
                (best, least) = (slope, doubt);
            if (doubt < 1e-4)
                break;
        }

        return best;
    }

    private static (double Slope, double Disagreement) Central(Func<double, double> f, double x, double h)
    {
        var near = (f(x + h) - f(x - h)) / (2 * h);
        var far = (f(x + (2 * h)) - f(x - (2 * h))) / (4 * h);
        return (near + ((near - far) / 3), Math.Abs(near - far));
    }

    private static (double Slope, double Disagreement) OneSided(Func<double, double> f, double x, double h)
    {
        var (f0, f1, f2, f3) = (f(x), f(x + h), f(x + (2 * h)), f(x + (3 * h)));
        var (second, third) = (((4 * f1) - (3 * f0) - f2) / (2 * h), (f3 - (3 * f2) + (3 * f1) - f0) / (3 * h));
        return (second + third, Math.Abs(third));
    }
}
