using MathNet.Numerics;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>
/// Directional sampling: rays from the origin in uniformly random directions, along which the distance has the χ distribution.
/// </summary>
internal sealed class DirectionalSampling(SamplingRun study, double probability) : LineEstimator(study, probability)
{
    private readonly double halfDimension = study.Dimension / 2.0;

    public override string Title => "directional sampling";

    protected override string Method => "directional";

    protected override (double From, double To) Reach
    {
        get
        {
            var (typical, reach) = (Math.Sqrt(2 * halfDimension), -StandardNormal.Quantile(Negligible));
            return (Math.Max(0, typical - 1 - reach), Roots.Find(r => Beyond(r) - Negligible, 0, typical + reach + 5, 1e-3));
        }
    }

    protected override Func<int, double, double, double> Lay(LineScan scan, RandomStream random)
    {
        var (directions, radii) = (scan.Directions, scan.Directions.NewColumn());
        directions.FillNormals(random);
        directions.SquaredRadii(radii);
        var (scales, zeros) = (Array.ConvertAll(radii, square => 1 / Math.Sqrt(square)), directions.NewColumn());
        for (var i = 0; i < directions.Dimension; i++)
            ColumnMath.Mix(scales, directions[i], zeros, zeros);
        return (_, a, b) => b * b < 2 * halfDimension ? Within(b) - Within(a) : Beyond(a) - Beyond(b);
    }

    private double Beyond(double radius) =>
        radius <= 0 ? 1 : double.IsInfinity(radius) ? 0 : SpecialFunctions.GammaUpperRegularized(halfDimension, radius * radius / 2);

    private double Within(double radius) => radius <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(halfDimension, radius * radius / 2);
}
