using MathNet.Numerics.Statistics;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>The moments of weighted samples.</summary>
/// <param name="Means">Of each coordinate.</param>
/// <param name="Variances">Of each coordinate.</param>
/// <param name="Kurtosis">The median over the coordinates.</param>
/// <param name="Evidence">How many independent, equally weighted samples would give them as precisely.</param>
internal sealed record WeightedMoments(double[] Means, double[] Variances, double Kurtosis, double Evidence)
{
    /// <summary>The standard error of the logarithm of a variance.</summary>
    public double LogVarianceError => Math.Sqrt(Math.Max(2, Kurtosis - 1) / Evidence);

    /// <param name="points">The samples, with those that depend on each other side by side.</param>
    /// <param name="shares">Their weights, summing to 1.</param>
    /// <param name="evidence">The most that they can be worth.</param>
    public static WeightedMoments Of(IReadOnlyList<WeightedPoint> points, double[] shares, double evidence)
    {
        var dimension = points[0].U.Length;
        var (means, variances, fourths, squares) =
            (new double[dimension], new double[dimension], new double[dimension], new double[dimension]);
        for (var k = 0; k < shares.Length; k++)
            ColumnMath.AddScaled(means, shares[k], points[k].U);
        for (var k = 0; k < shares.Length; k++)
        {
            points[k].U.CopyTo(squares, 0);
            ColumnMath.AddScaled(squares, -1, means);
            ColumnMath.Square(squares);
            ColumnMath.AddScaled(variances, shares[k], squares);
            ColumnMath.Square(squares);
            ColumnMath.AddScaled(fourths, shares[k], squares);
        }

        variances = Array.ConvertAll(variances, variance => Math.Max(variance, 1e-12));
        var kurtosis = fourths.Zip(variances, (fourth, variance) => fourth / (variance * variance)).Median();
        return new(
            means, variances, kurtosis, dimension < 12 ? evidence : Math.Min(evidence, EvidenceOfHalves(points, shares, means, variances)));
    }

    // The mean of a part p of n independent samples differs from that of all by a variance of σ²(1 − p)/(p·n) in each coordinate.
    private static double EvidenceOfHalves(IReadOnlyList<WeightedPoint> points, double[] shares, double[] means, double[] variances)
    {
        var (sums, part) = (new double[means.Length], 0.0);
        for (var k = 0; k < shares.Length / 2; part += shares[k++])
            ColumnMath.AddScaled(sums, shares[k], points[k].U);
        var scatter = Enumerable.Range(0, means.Length).Average(i => Math.Pow((sums[i] / part) - means[i], 2) / variances[i]);
        return (1 - part) / (part * scatter) is var measured and > 4 ? measured : 4;
    }
}
