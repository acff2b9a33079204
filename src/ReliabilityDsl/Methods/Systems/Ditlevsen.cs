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

    /// <summary>Σ max(0, Pᵢ − Σⱼ Pᵢⱼ) and Σ (Pᵢ − maxⱼ Pᵢⱼ), with j over the modes likelier than i.</summary>
    public static Interval Bounds(double[] betas, Func<int, int, double> correlation)
    {
        int[] order = [.. Enumerable.Range(0, betas.Length).Where(i => betas[i] < double.PositiveInfinity).OrderBy(i => betas[i])];
        var rule = GaussRule.Legendre(RulePoints);
        var low = 0.0;
        var high = 0.0;

        // Like members stand next to each other in that order, and their pairs share one integral.
        var last = (A: double.NaN, B: 0.0, Rho: 0.0, Both: 0.0);
        foreach (var (place, i) in order.Index())
        {
            var pairs = Array.ConvertAll(order[..place], j => Pair(betas[i], betas[j], correlation(i, j)));
            low += Math.Max(0, StandardNormal.Sf(betas[i]) - pairs.Sum());
            high += Math.Max(0, StandardNormal.Sf(betas[i]) - pairs.DefaultIfEmpty().Max());
        }

        return new Interval(Math.Min(low, 1), Math.Min(Math.Max(low, high), 1));

        double Pair(double a, double b, double rho)
        {
            if (a != last.A || b != last.B || rho != last.Rho)
                last = (a, b, rho, BothExceed(a, b, rho, rule));
            return last.Both;
        }
    }

    // The derivative of the bivariate probability in ρ is the density (Plackett); ρ = sin θ removes its singularity.
    private static double BothExceed(double a, double b, double rho, GaussRule rule)
    {
        var independent = StandardNormal.Sf(a) * StandardNormal.Sf(b);
        if (rho == 0)
            return independent;
        if (rho > Parallel)
            return StandardNormal.Sf(Math.Max(a, b));
        var added = rule.Integrate(Density, 0, Math.Asin(rho));
        return Math.Max(0, independent + (added / (2 * Math.PI)));

        double Density(double theta)
        {
            var (sin, cos) = Math.SinCos(theta);
            return Math.Exp(-((a * a) + (b * b) - (2 * a * b * sin)) / (2 * cos * cos));
        }
    }
}
