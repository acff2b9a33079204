namespace ReliabilityDsl.Numerics;

/// <summary>The derivative of a function that is known only by its values: differences, extrapolated to a step of 0.</summary>
internal static class Derivative
{
    // The size of the table of extrapolations. Past the tenth order, noise grows faster than the error of truncation falls.
    private const int Halvings = 14;
    private const int Orders = 5;

    // As a share of the scale. Near the fifth root of ε, where a difference of fourth order is at its best.
    private const double FirstStep = 1e-3;

    // The search for a step reaches from 4e-9 of the first one to 1e18 times it.
    private const double Growth = 1e3;
    private const int MostGrowths = 6;
    private const double Shrinkage = 16;
    private const int MostShrinkages = 7;

    // The relative error of a value that took a few operations.
    private const double Rounding = 1e-15;

    // Quotients that differ by more than this share at every step are taken to straddle a jump.
    private const double MostDisagreement = 1e-2;

    /// <summary>
    /// f′(x) by Ridders' method: central differences from <paramref name="step"/> down, extrapolated to a step of 0. The estimate
    /// that its neighbours agree with best is taken, allowing for an absolute <paramref name="noise"/> in f.
    /// </summary>
    public static double Of(Func<double, double> f, double x, double step, double noise)
    {
        Span<double> row = stackalloc double[Orders];
        var best = row[0] = Difference.Central(f, x, step).Quotient;
        var leastError = double.PositiveInfinity;
        for (var i = 1; i < Halvings; i++)
        {
            step /= 2;
            if (x + step == x || !(noise / step < leastError))
                break;
            var estimate = Difference.Central(f, x, step).Quotient;
            var order = 0;
            for (; order < Math.Min(i, Orders - 1); order++)
            {
                var coarse = row[order];
                var error = Math.Abs(estimate - coarse) + (noise / step);
                row[order] = estimate;
                estimate = Richardson(estimate, coarse, order);
                if (error < leastError)
                {
                    best = estimate;
                    leastError = error;
                }
            }

            row[order] = estimate;
        }

        return best;
    }

    /// <summary>
    /// f′(x) where no good step is known, mostly from four values. The step grows while noise swamps the difference, and shrinks
    /// until the quotients over h and 2h agree. Where f is NaN on one side, the difference is one-sided.
    /// </summary>
    /// <param name="f">The function.</param>
    /// <param name="x">The point.</param>
    /// <param name="scale">A guess at the distance over which f changes.</param>
    /// <param name="noise">The absolute error of f; 0 if it has only that of rounding.</param>
    /// <param name="tolerance">The relative disagreement of the quotients that ends the search. The error is about its square.</param>
    /// <returns>The best estimate, and whether it can be trusted, which it cannot where f jumps.</returns>
    public static (double Slope, bool HasConverged) WithStepSearch(
        Func<double, double> f, double x, double scale, double noise, double tolerance)
    {
        var first = Central(f, x, FirstStep * scale);
        for (var growth = 0; growth < MostGrowths && NeedsLongerStep(f, x, first, noise); growth++)
            first = Central(f, x, Growth * first.Step);

        var best = Shrink(first, h => Central(f, x, h));
        if (!best.Agrees(MostDisagreement, noise) && double.IsNaN(first.Rise))
        {
            foreach (var step in (double[])[first.Step, -first.Step])
            {
                var oneSided = Shrink(OneSided(f, x, step), h => OneSided(f, x, h));
                if (oneSided.Agrees(MostDisagreement, noise))
                    return (oneSided.Slope, true);
            }
        }

        return (best.Slope, best.Agrees(MostDisagreement, noise));

        Trial Shrink(Trial trial, Func<double, Trial> at)
        {
            var least = trial;
            for (var i = 0; i < MostShrinkages && !trial.Agrees(tolerance, noise) && !trial.IsWithinRounding; i++)
            {
                trial = at(trial.Step / Shrinkage);
                if (trial.Error < least.Error || double.IsNaN(least.Error))
                    least = trial;
            }

            return least;
        }
    }

    /// <summary>
    /// One difference, for an f that is too noisy or too slow to refine. The step is a hundredth of the scale, and is shortened
    /// while f changes over it by more than <paramref name="mostChange"/>, or its second difference passes
    /// <paramref name="mostBend"/>, as it does across a jump or a kink. NaN if no step is short enough for that.
    /// </summary>
    public static double Coarse(Func<double, double> f, double x, double scale, double mostChange, double? mostBend)
    {
        var step = 1e-2 * scale;
        var above = f(x + step);
        var below = f(x - step);
        var centre = mostBend is null ? double.NaN : f(x);
        for (var i = 0; i < MostShrinkages && (Change() > mostChange || IsBent()); i++)
        {
            step *= Math.Clamp(mostChange / Change() / 2, 1 / Growth, 0.5);
            above = f(x + step);
            below = f(x - step);
        }

        if (IsBent())
            return double.NaN;
        if (double.IsNaN(above))
            return (f(x) - below) / step;
        if (double.IsNaN(below))
            return (above - f(x)) / step;
        return (above - below) / (2 * step);

        bool IsBent() => Math.Abs(above - (2 * centre) + below) > mostBend;

        double Change() => double.IsNaN(above + below) ? Math.Abs(double.MaxNumber(above, below) - f(x)) : Math.Abs(above - below) / 2;
    }

    // Removes the term in h^(2·order + 2) from estimates over h and 2h.
    private static double Richardson(double fine, double coarse, int order) => fine + ((fine - coarse) / ((4 << (2 * order)) - 1));

    private static bool NeedsLongerStep(Func<double, double> f, double x, Trial trial, double noise)
    {
        // A noisy difference must stand clear of its noise. One that has only rounding should keep nine digits.
        var isNoisy = noise > 0;
        var wantedRise = isNoisy ? 10 * noise : 2e9 * trial.RoundingOfRise;
        if (!(trial.Rise < wantedRise && (isNoisy || trial.IsWithinRounding)))
            return false;

        // A rise far out of proportion to the step is real, but not local. Only rounding can hide a rise altogether.
        var longerRise = Math.Abs(Difference.Central(f, x, Growth * trial.Step).Rise);
        return longerRise < 2 * Growth * wantedRise && (longerRise > 0 || !isNoisy);
    }

    // Of fourth order.
    private static Trial Central(Func<double, double> f, double x, double h)
    {
        var fine = Difference.Central(f, x, h);
        var coarse = Difference.Central(f, x, 2 * h);
        var slope = Richardson(fine.Quotient, coarse.Quotient, order: 0);
        return new(h, slope, Math.Abs(fine.Quotient - coarse.Quotient), Math.Abs(fine.Rise), Rounding * fine.Size);
    }

    // Of third order: the three-point formula, and the next term of Newton's forward series.
    private static Trial OneSided(Func<double, double> f, double x, double h)
    {
        var f0 = f(x);
        var f1 = f(x + h);
        var f2 = f(x + (2 * h));
        var f3 = f(x + (3 * h));
        var threePoint = ((4 * f1) - (3 * f0) - f2) / (2 * h);
        var correction = (f3 - (3 * f2) + (3 * f1) - f0) / (3 * h);
        return new(h, threePoint + correction, Math.Abs(correction), Math.Abs(f2 - f0), Rounding * (Math.Abs(f0) + Math.Abs(f2)));
    }

    /// <summary>f(x + h) − f(x − h), the distance between the two points as they were rounded, and the size of the two values.</summary>
    private readonly record struct Difference(double Rise, double Run, double Size)
    {
        public double Quotient => Rise / Run;

        public static Difference Central(Func<double, double> f, double x, double h)
        {
            var above = f(x + h);
            var below = f(x - h);
            return new(above - below, x + h - (x - h), Math.Abs(above) + Math.Abs(below));
        }
    }

    /// <summary>The estimate from one step, and how far the estimates of lower order behind it disagree.</summary>
    private readonly record struct Trial(double Step, double Slope, double Disagreement, double Rise, double RoundingOfRise)
    {
        public bool IsWithinRounding => Disagreement <= 4 * RoundingOfSlope;

        // Extrapolation about squares the relative disagreement.
        public double Error => RoundingOfSlope + (Disagreement * double.MinNumber(1, Disagreement / Math.Abs(Slope)));

        private double RoundingOfSlope => RoundingOfRise / Math.Abs(Step);

        public bool Agrees(double share, double noise) => Disagreement <= share * (Math.Abs(Slope) + (noise / Math.Abs(Step)));
    }
}
