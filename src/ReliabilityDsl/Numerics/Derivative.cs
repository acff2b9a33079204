namespace ReliabilityDsl.Numerics;

/// <summary>The derivative of a function that is known only by its values.</summary>
internal static class Derivative
{
    private const int Halvings = 14;
    private const int Orders = 5;

    /// <summary>
    /// f′(x) by Ridders' method: central differences from <paramref name="step"/> down, extrapolated to a step of 0. The estimate
    /// that its neighbours agree with best is taken, allowing for an absolute <paramref name="noise"/> in f.
    /// </summary>
    public static double Of(Func<double, double> f, double x, double step, double noise)
    {
        Span<double> row = stackalloc double[Orders];
        var (best, leastError) = (double.NaN, double.PositiveInfinity);
        for (var i = 0; i < Halvings && (i == 0 || (x + step != x && noise / step < leastError)); i++, step /= 2)
        {
            var (left, right) = (x - step, x + step);
            var estimate = (f(right) - f(left)) / (right - left);
            if (i == 0)
                best = estimate;
            var order = 0;
            for (; order < Math.Min(i, Orders - 1); order++)
            {
                var change = estimate - row[order];
                row[order] = estimate;
                estimate += change / ((4 << (2 * order)) - 1);
                if (Math.Abs(change) + noise / step is var error && error < leastError)
                    (best, leastError) = (estimate, error);
            }

            row[order] = estimate;
        }

        return best;
    }
}
