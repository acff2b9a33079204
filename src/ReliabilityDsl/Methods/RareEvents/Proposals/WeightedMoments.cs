using MathNet.Numerics.Statistics;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>The moments of weighted samples.</summary>
/// <param name="Means">Of each coordinate.</param>
/// <param name="Variances">Of each coordinate.</param>
/// <param name="Kurtosis">The median over the coordinates.</param>
/// <param name="Evidence">How many independent, equally weighted samples would give them as precisely.</param>
internal sealed record WeightedMoments(double[] Means, double[] Variances, double Kurtosis, double Evidence)
{
    // A coordinate that all the samples share must still have a variance to divide by.
    private const double LeastVariance = 1e-12;

    // The evidence is measured from the scatter over the coordinates, which takes this many. It is never put below the least.
    private const int FewestToMeasure = 12;
    private const double LeastEvidence = 4;

    /// <summary>The standard error of the logarithm of a variance.</summary>
    public double LogVarianceError => Math.Sqrt(Math.Max(2, Kurtosis - 1) / Evidence);

    /// <param name="points">The samples, with those that depend on each other side by side.</param>
    /// <param name="shares">Their weights, summing to 1.</param>
    /// <param name="evidence">The most that they can be worth.</param>
    public static WeightedMoments Of(IReadOnlyList<WeightedPoint> points, double[] shares, double evidence)
    {
        var dimension = points[0].U.Length;
        var means = new double[dimension];
        var variances = new double[dimension];
        var fourths = new double[dimension];
        var squares = new double[dimension];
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

        variances = Array.ConvertAll(variances, variance => Math.Max(variance, LeastVariance));
        var kurtosis = fourths.Zip(variances, (fourth, variance) => fourth / (variance * variance)).Median();
        if (dimension >= FewestToMeasure)
            evidence = Math.Min(evidence, EvidenceOfHalves(points, shares, means, variances));
        return new WeightedMoments(means, variances, kurtosis, evidence);
    }

    // The mean of a part p of n independent samples differs from that of all by a variance of σ²(1 − p)/(p·n) in each coordinate.
    private static double EvidenceOfHalves(IReadOnlyList<WeightedPoint> points, double[] shares, double[] means, double[] variances)
    {
        var sums = new double[means.Length];
        var part = 0.0;
        for (var k = 0; k < shares.Length / 2; k++)
        {
            ColumnMath.AddScaled(sums, shares[k], points[k].U);
            part += shares[k];
        }

        var scatter = Enumerable.Range(0, means.Length).Average(i => Math.Pow((sums[i] / part) - means[i], 2) / variances[i]);
        var measured = (1 - part) / (part * scatter);
        return measured > LeastEvidence ? measured : LeastEvidence;
    }
}
