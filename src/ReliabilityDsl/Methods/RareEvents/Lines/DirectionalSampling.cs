using MathNet.Numerics;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>
/// Directional sampling: rays from the origin in uniformly random directions, along which the distance has the χ distribution.
/// </summary>
internal sealed class DirectionalSampling(SamplingRun run, double probability) : LineEstimator(run, probability)
{
    // The end of a ray is sought up to this far past its normal approximation, and to this precision.
    private const double EndMargin = 5;
    private const double EndPrecision = 1e-3;

    private readonly double halfDimension = run.Dimension / 2.0;

    public override string Title => "directional sampling";

    protected override LineResult Blank => LineResult.OfRays();

    protected override (double From, double To) Reach
    {
        get
        {
            // The median distance lies within 1 below √n, and its tails are no heavier than a standard normal's.
            var typical = Math.Sqrt(2 * halfDimension);
            var reach = -StandardNormal.Quantile(Negligible);
            var from = Math.Max(0, typical - 1 - reach);
            var to = Roots.Find(r => ChiSf(r) - Negligible, 0, typical + reach + EndMargin, EndPrecision);
            return (from, to);
        }
    }

    protected override Func<int, double, double, double> DrawLines(LineScan scan, RandomStream random)
    {
        var directions = scan.Directions;
        var radii = directions.NewColumn();
        directions.FillNormals(random);
        directions.SquaredRadii(radii);
        var scales = Array.ConvertAll(radii, square => 1 / Math.Sqrt(square));
        var zeros = directions.NewColumn();
        for (var i = 0; i < directions.Dimension; i++)
            ColumnMath.Mix(scales, directions[i], zeros, zeros);
        return (_, a, b) => b * b < 2 * halfDimension ? ChiCdf(b) - ChiCdf(a) : ChiSf(a) - ChiSf(b);
    }

    private double ChiSf(double radius) => radius switch
    {
        <= 0 => 1,
        double.PositiveInfinity => 0,
        _ => SpecialFunctions.GammaUpperRegularized(halfDimension, radius * radius / 2),
    };

    private double ChiCdf(double radius) => radius <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(halfDimension, radius * radius / 2);
}
