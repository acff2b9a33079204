using MathNet.Numerics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Dependence;

/// <summary>The correlation r of two underlying normals that gives two variables a stated correlation.</summary>
/// <remarks>
/// By Mehler's formula the Pearson correlation is ρ(r) = Σ aₖbₖrᵏ, with aₖ and bₖ from each marginal's <see cref="HermiteSeries"/>.
/// Unlike a quadrature over the binormal density, this stays well-conditioned up to r = ±1.
/// </remarks>
internal static class Nataf
{
    // The error in ρ that the terms left out of the series may cause.
    private const double Accuracy = 1e-11;

    // A stated correlation this close to the end of its range is taken to be that end.
    private const double AtTheEnd = 1e-9;

    // Newton's method squares its error, so after a step this short only rounding is left.
    private const double LastStep = 1e-8;
    private const int MostSteps = 12;

    // Beyond this |r| the curve may be flat, or the stated correlation at the end of its range.
    private const double FarthestByNewton = 0.999;

    /// <summary>
    /// Null where the marginals cannot reach the stated correlation. They must have what its kind needs: sds, or no ties.
    /// </summary>
    public static double? NormalCorrelation(CorrelationKind kind, double stated, Distribution a, Distribution b) => kind switch
    {
        CorrelationKind.Pearson when !(a.IsNormal && b.IsNormal) => FromPearson(stated, a, b),
        CorrelationKind.Spearman when Math.Abs(stated) < 1 => 2 * Math.Sin(Math.PI * stated / 6),
        CorrelationKind.Kendall => Math.Sin(Math.PI * stated / 2),
        _ => stated,
    };

    /// <summary>The least and the greatest Pearson correlation that the marginals can have.</summary>
    public static (double Least, double Most) Reach(Distribution a, Distribution b)
    {
        var curve = new Curve(HermiteSeries.Long(a), HermiteSeries.Long(b));
        return (curve.At(-1), curve.At(1));
    }

    /// <summary>The r of two smooth marginals, quickly enough for millions of pairs; null where it is not clear.</summary>
    public static double? ByNewton(double stated, HermiteSeries a, HermiteSeries b)
    {
        var first = a.Coefficients;
        var second = b.Coefficients;
        var terms = Math.Max(a.Significant, b.Significant);
        var r = stated / (first[0] * second[0]);
        for (var count = 0; count < MostSteps; count++)
        {
            // ρ(r) = r·q(r), with q and its slope by Horner's rule.
            var q = 0.0;
            var slope = 0.0;
            for (var k = terms - 1; k >= 0; k--)
            {
                slope = (slope * r) + q;
                q = (q * r) + (first[k] * second[k]);
            }

            var step = ((r * q) - stated) / (q + (r * slope));
            r -= step;
            if (Math.Abs(step) <= LastStep)
                return Math.Abs(r) <= FarthestByNewton ? r : null;
        }

        return null;
    }

    private static double? FromPearson(double stated, Distribution a, Distribution b)
    {
        if (HermiteSeries.Short(a) is { } first && HermiteSeries.Short(b) is { } second)
            return new Curve(first, second).Solve(stated);
        return new Curve(HermiteSeries.Long(a), HermiteSeries.Long(b)).Solve(stated);
    }

    private sealed class Curve
    {
        private readonly double[] products;
        private readonly double remainderAbove, remainderBelow;

        // By Cauchy–Schwarz the terms left out add up to at most √(remainder a · remainder b). Where that counts, as between two
        // discrete variables, ρ(±1) is integrated directly, and the difference is spread over terms that fall as k^(−3/2).
        public Curve(HermiteSeries a, HermiteSeries b)
        {
            products = new double[Math.Min(a.Coefficients.Length, b.Coefficients.Length)];
            for (var k = 0; k < products.Length; k++)
                products[k] = a.Coefficients[k] * b.Coefficients[k];
            if (Math.Sqrt(a.RemainderAfter(products.Length) * b.RemainderAfter(products.Length)) <= Accuracy)
                return;
            remainderAbove = a.Correlation(b, 1) - Series(1);
            remainderBelow = a.Correlation(b, -1) - Series(-1);
        }

        public double At(double r)
        {
            var decay = -products.Length * Math.Log(Math.Abs(r));
            var share = decay > 40 ? 0 : Math.Exp(-decay) - (Math.Sqrt(Math.PI * decay) * SpecialFunctions.Erfc(Math.Sqrt(decay)));
            return Series(r) + (share * (r > 0 ? remainderAbove : remainderBelow));
        }

        public double? Solve(double stated)
        {
            var end = stated < 0 ? -1.0 : 1.0;
            var beyond = end * (stated - At(end));
            return !(beyond <= AtTheEnd) ? null
                : beyond >= (Math.Abs(stated) == 1 ? -AtTheEnd : 0) ? end
                : Roots.Find(r => At(r) - stated, Math.Min(0, end), Math.Max(0, end));
        }

        private double Series(double r)
        {
            var total = 0.0;
            for (var k = products.Length - 1; k >= 0; k--)
                total = (total + products[k]) * r;
            return total;
        }
    }
}
