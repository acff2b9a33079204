using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>
/// Planes whose correlations are products, ρᵢⱼ = λᵢ·λⱼ, as they are for members under one load, or with one correlation between all
/// their strengths. Given the common cause t the modes are independent, so one integral gives the probability of any system of them:
/// <code>
/// pᵢ(t) = Φ((λᵢ·t − βᵢ)/√(1 − λᵢ²)),   pf = ∫ φ(t)·P(the system fails | pᵢ(t)) dt
/// </code>
/// </summary>
internal static class CommonCause
{
    // A correlation this near its product is that product but for rounding.
    private const double Rounding = 1e-10;

    // With a larger |λ|, pᵢ(t) is nearly a step, and a narrow range of failure could lie between the points of the rule.
    private const double LargestLoading = 0.995;

    // The relative error of the integral, and the share of it that may lie beyond the range of t.
    private const double Tolerance = 1e-8;

    // The range of t that is tried first. It is enough for a pf above 1e-7.
    private const int UsualReach = 8;

    // Outside these the integral keeps too few digits of pf, or of 1 − pf.
    private const double LeastPf = 1e-280;
    private const double MostPf = 1 - 1e-4;

    /// <summary>The probability of failure and its relative error; null if the modes have no such cause, or it is not precise.</summary>
    public static (double Pf, double Cov)? Probability(
        Node gates, double[] betas, Func<int, int, double> correlation, CancellationToken cancellation)
    {
        if (Loadings(betas.Length, correlation, cancellation) is not { } loadings || DecisionDiagram.Of(gates) is not { } diagram)
            return null;
        var ofMode = new double[betas.Length];
        var (pf, error) = Within(UsualReach);
        var reach = Math.Min(StandardNormal.Reach, -StandardNormal.Quantile(Tolerance * pf / 2));
        if (reach > UsualReach)
            (pf, error) = Within((int)Math.Ceiling(reach));
        return pf is > LeastPf and < MostPf && error <= 2 * Tolerance * pf ? (pf, Tolerance) : null;

        (double Value, double Error) Within(int end) =>
            Quadrature.Integrate(Density, [.. Enumerable.Range(-end, (2 * end) + 1).Select(t => (double)t)], Tolerance);

        double Density(double t)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < betas.Length; i++)
                ofMode[i] = StandardNormal.Cdf(((loadings[i] * t) - betas[i]) / Math.Sqrt(1 - (loadings[i] * loadings[i])));
            return StandardNormal.Pdf(t) * diagram.Probability(ofMode);
        }
    }

    // The λᵢ, or null. Any three correlated modes give λₐ² = ρₐᵦ·ρₐᵧ/ρᵦᵧ, and then λᵢ = ρₐᵢ/λₐ. Every pair is checked.
    private static double[]? Loadings(int count, Func<int, int, double> correlation, CancellationToken cancellation)
    {
        var loadings = new double[count];
        for (var a = 0; a < count; a++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] row = [.. Enumerable.Range(0, count).Select(i => i == a ? 0 : correlation(a, i))];
            int[] partners = [.. Enumerable.Range(0, count).Where(i => Math.Abs(row[i]) > Rounding).OrderBy(i => -Math.Abs(row[i]))];
            if (partners.Length == 0)
                continue;
            var square = partners is [var b, var c, ..] ? row[b] * row[c] / correlation(b, c) : Math.Abs(row[partners[0]]);
            loadings = Vectors.Divided(row, Math.Sqrt(square));
            loadings[a] = Math.Sqrt(square);
            break;
        }

        for (var i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!(Math.Abs(loadings[i]) <= LargestLoading))
                return null;
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(correlation(i, j) - (loadings[i] * loadings[j])) > Rounding)
                    return null;
            }
        }

        return loadings;
    }
}
