using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A unit vector, and the factor on the standard deviation along it.</summary>
internal sealed record Stretch(double[] Direction, double Factor);

/// <summary>
/// The normal density of u = μ + S·(z + Σ (sⱼ − 1)(vⱼ·z)vⱼ) + ζ·t, for standard normal z and ζ, a diagonal S, a few orthonormal vⱼ
/// and one vector t. No matrix is stored, and a coordinate that it leaves standard normal costs nothing.
/// </summary>
internal sealed class Gaussian : Component
{
    // A mean nearer to the origin than this shows no direction that is outwards.
    private const double LeastDistance = 0.5;

    // The standard deviation outwards is raised towards this, by no more than the factor.
    private const double OutwardDeviation = 0.9;
    private const double MostWidening = 4;

    // The work of a point: a fixed part, and one for each vectorised pass over a column.
    private const double FixedWork = 4;
    private const double WorkPerColumn = 0.3;

    private readonly double[] mean;
    private readonly double[]? scales;
    private readonly IReadOnlyList<Stretch> stretches;
    private readonly double[]? extraSpread;
    private readonly int[] moved;

    // ln(q/φ) = constant + Σᵢ (aᵢuᵢ + bᵢuᵢ²) + Σⱼ cⱼ(wⱼ·u − wⱼ·μ)².
    private readonly double constant;
    private readonly List<(double[] W, double Centre, double C)> squares = [];

    /// <param name="mean">μ.</param>
    /// <param name="scales">The diagonal of S; ones when null.</param>
    /// <param name="stretches">The vⱼ and sⱼ.</param>
    /// <param name="extraSpread">t; zero when null.</param>
    public Gaussian(double[] mean, double[]? scales = null, IReadOnlyList<Stretch>? stretches = null, double[]? extraSpread = null)
    {
        this.mean = mean;
        this.scales = scales;
        this.stretches = stretches ?? [];
        this.extraSpread = extraSpread;
        moved = [.. Enumerable.Range(0, mean.Length).Where(i => mean[i] != 0 || ScaleOf(i) != 1)];
        constant = -moved.Sum(i => (0.5 * Math.Pow(mean[i] / ScaleOf(i), 2)) + Math.Log(ScaleOf(i)));
        foreach (var (direction, factor) in this.stretches)
        {
            AddSquare(Unscaled(direction), 0.5 * (1 - (1 / (factor * factor))));
            constant -= Math.Log(factor);
        }

        if (extraSpread is null)
            return;

        // Sherman and Morrison: adding t·tᵀ to the covariance takes (Pt)(Pt)ᵀ/(1 + t·Pt) from the precision P.
        var image = Unscaled(Stretched(Unscaled(extraSpread), -2));
        AddSquare(image, 0.5 / (1 + Dot(extraSpread, image)));
        constant -= 0.5 * Math.Log(1 + Dot(extraSpread, image));
    }

    public double[] Mean => mean;

    public override double Cost => FixedWork + (WorkPerColumn * (moved.Length + (squares.Count * mean.Length)));

    /// <summary>The density with one standard deviation in every direction.</summary>
    public static Gaussian Isotropic(double[] mean, double deviation) => new(mean, [.. Enumerable.Repeat(deviation, mean.Length)]);

    /// <summary>
    /// This density with more spread along its mean: a failure region runs on that way, and a light tail there gives wild weights.
    /// </summary>
    public Gaussian WidenedOutwards()
    {
        if (Norm(mean) < LeastDistance)
            return this;
        var outward = Normalised(mean);
        var deviation = Norm(Stretched([.. outward.Select((entry, i) => entry * ScaleOf(i))], 1));
        var wanted = Math.Min(OutwardDeviation, MostWidening * deviation);
        if (deviation >= wanted)
            return this;
        var missing = Math.Sqrt((wanted * wanted) - (deviation * deviation));
        return new Gaussian(mean, scales, stretches, Scaled(missing, outward));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transform(PointBlock block, int first, int count, Span<double> scratch, RandomStream random)
    {
        var along = scratch[..count];
        foreach (var (direction, factor) in stretches)
        {
            along.Clear();
            for (var i = 0; i < mean.Length; i++)
                ColumnMath.AddScaled(along, direction[i], block[i].Slice(first, count));
            for (var i = 0; i < mean.Length; i++)
                ColumnMath.AddScaled(block[i].Slice(first, count), (factor - 1) * direction[i], along);
        }

        foreach (var i in moved)
            ColumnMath.ScaleAndShift(block[i].Slice(first, count), ScaleOf(i), mean[i]);
        if (extraSpread is null)
            return;
        random.FillNormals(along);
        foreach (var i in moved)
            ColumnMath.AddScaled(block[i].Slice(first, count), extraSpread[i], along);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddLogRatio(PointBlock block, Span<double> logRatios, Span<double> scratch)
    {
        ColumnMath.ScaleAndShift(logRatios, 1, constant);
        foreach (var i in moved)
        {
            var precision = 1 / (ScaleOf(i) * ScaleOf(i));
            ColumnMath.AddQuadratic(logRatios, mean[i] * precision, 0.5 * (1 - precision), block[i]);
        }

        foreach (var (w, centre, c) in squares)
        {
            scratch.Fill(-centre);
            block.AddProjection(w, scratch);
            ColumnMath.AddQuadratic(logRatios, 0, c, scratch);
        }
    }

    private double ScaleOf(int coordinate) => scales is null ? 1 : scales[coordinate];

    private double[] Unscaled(double[] x) => [.. x.Select((entry, i) => entry / ScaleOf(i))];

    // x with its part along each vⱼ multiplied by a power of sⱼ.
    private double[] Stretched(double[] x, double power)
    {
        var result = x;
        foreach (var (direction, factor) in stretches)
            result = Plus(result, (Math.Pow(factor, power) - 1) * Dot(direction, x), direction);
        return result;
    }

    private void AddSquare(double[] w, double c) => squares.Add((w, Dot(w, mean), c));
}
