using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>Ditlevsen's bounds on the probability of a union of half-spaces, from the probabilities of single ones and of pairs.</summary>
internal static class Ditlevsen
{
    // Gauss–Legendre points for the bivariate probability, whose integrand is peaked at a large β.
    private const int RulePoints = 64;

    // A correlation this near 1 is 1 but for rounding.
    private const double Parallel = 1 - 1e-12;

    // Up to this |ρ| the terms of the series below fall under its rounding within so many.
    private const double LargestForSeries = 0.75;
    private const int SeriesTerms = 128;
    private const double LeastPower = 1e-16;

    /// <summary>Σ max(0, Pᵢ − Σⱼ Pᵢⱼ) and Σ (Pᵢ − maxⱼ Pᵢⱼ), with j over the modes likelier than i.</summary>
    public static Interval Bounds(double[] betas, Func<int, int, double> correlation)
    {
        int[] order = [.. Enumerable.Range(0, betas.Length).Where(i => betas[i] < double.PositiveInfinity).OrderBy(i => betas[i])];
        var series = Array.ConvertAll(order, i => SeriesOf(betas[i]));
        var low = 0.0;
        var high = 0.0;
        for (var place = 0; place < order.Length; place++)
        {
            var beta = betas[order[place]];
            var sum = 0.0;
            var largest = 0.0;
            var both = 0.0;
            var lastRho = double.NaN;
            for (var earlier = 0; earlier < place; earlier++)
            {
                // Like members stand next to each other in that order, and their pairs share one probability.
                var other = betas[order[earlier]];
                var rho = correlation(order[place], order[earlier]);
                if (rho != lastRho || other != betas[order[earlier - 1]])
                    both = Math.Abs(rho) <= LargestForSeries ? BySeries(series[place], series[earlier], rho) : BothExceed(beta, other, rho);
                lastRho = rho;
                sum += both;
                largest = Math.Max(largest, both);
            }

            low += Math.Max(0, series[place][0] - sum);
            high += Math.Max(0, series[place][0] - largest);
        }

        return new Interval(Math.Min(low, 1), Math.Min(Math.Max(low, high), 1));
    }

    // Mehler's formula gives Pᵢⱼ = Σ aₖ·bₖ·ρᵏ, with a₀ = Φ(−β) and aₖ = φ(β)·hₖ₋₁(β)/√k for the orthonormal Hermite polynomials h.
    private static double[] SeriesOf(double beta)
    {
        var terms = new double[SeriesTerms];
        terms[0] = StandardNormal.Sf(beta);
        var previous = 0.0;
        var current = StandardNormal.Pdf(beta);
        for (var k = 1; k < terms.Length && double.IsFinite(beta); k++)
        {
            terms[k] = current / Math.Sqrt(k);
            var next = ((beta * current) - (Math.Sqrt(k - 1) * previous)) / Math.Sqrt(k);
            previous = current;
            current = next;
        }

        return terms;
    }

    private static double BySeries(double[] a, double[] b, double rho)
    {
        var sum = 0.0;
        var power = 1.0;
        for (var k = 0; k < a.Length && Math.Abs(power) > LeastPower; k++, power *= rho)
            sum += a[k] * b[k] * power;
        return Math.Max(0, sum);
    }

    // The derivative of the bivariate probability in ρ is the density (Plackett); ρ = sin θ removes its singularity.
    private static double BothExceed(double a, double b, double rho)
    {
        var independent = StandardNormal.Sf(a) * StandardNormal.Sf(b);
        if (rho > Parallel)
            return StandardNormal.Sf(Math.Max(a, b));
        var added = GaussRule.Legendre(RulePoints).Integrate(Density, 0, Math.Asin(rho));
        return Math.Max(0, independent + (added / (2 * Math.PI)));

        double Density(double theta)
        {
            var (sin, cos) = Math.SinCos(theta);
            return Math.Exp(-((a * a) + (b * b) - (2 * a * b * sin)) / (2 * cos * cos));
        }
    }
}
