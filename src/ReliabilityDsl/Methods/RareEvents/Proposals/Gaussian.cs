using System.Runtime.CompilerServices;
using ReliabilityDsl.Methods.Budgets;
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
    private readonly double[] mean;
    private readonly double[]? scales;
    private readonly IReadOnlyList<Stretch> stretches;
    private readonly double[]? blur;
    private readonly int[] moved;

    // ln(q/φ) = constant + Σᵢ (aᵢuᵢ + bᵢuᵢ²) + Σⱼ cⱼ(wⱼ·u − wⱼ·μ)².
    private readonly double constant;
    private readonly List<(double[] W, double Centre, double C)> squares = [];

    /// <param name="mean">μ.</param>
    /// <param name="scales">The diagonal of S; ones when null.</param>
    /// <param name="stretches">The vⱼ and sⱼ.</param>
    /// <param name="blur">t; zero when null.</param>
    public Gaussian(double[] mean, double[]? scales = null, IReadOnlyList<Stretch>? stretches = null, double[]? blur = null)
    {
        (this.mean, this.scales, this.stretches, this.blur) = (mean, scales, stretches ?? [], blur);
        moved = [.. Enumerable.Range(0, mean.Length).Where(i => mean[i] != 0 || ScaleOf(i) != 1)];
        constant = -moved.Sum(i => (0.5 * Math.Pow(mean[i] / ScaleOf(i), 2)) + Math.Log(ScaleOf(i)));
        foreach (var (direction, factor) in this.stretches)
        {
            AddSquare(Unscaled(direction), 0.5 * (1 - (1 / (factor * factor))));
            constant -= Math.Log(factor);
        }

        if (blur is null)
            return;

        // Sherman and Morrison: adding t·tᵀ to the covariance takes (Pt)(Pt)ᵀ/(1 + t·Pt) from the precision P.
        var image = Unscaled(Stretched(Unscaled(blur), -2));
        AddSquare(image, 0.5 / (1 + Dot(blur, image)));
        constant -= 0.5 * Math.Log(1 + Dot(blur, image));
    }

    public double[] Mean => mean;

    public override double Cost => 4 + (0.3 * (moved.Length + (squares.Count * mean.Length)));

    /// <summary>
    /// This density with more spread along its mean: a failure region runs on that way, and a light tail there gives wild weights.
    /// </summary>
    public Gaussian Blurred()
    {
        if (Norm(mean) < 0.5)
            return this;
        var outward = Normalised(mean);
        var deviation = Norm(Stretched([.. outward.Select((entry, i) => entry * ScaleOf(i))], 1));
        var wanted = Math.Min(0.9, 4 * deviation);
        return deviation >= wanted
            ? this
            : new(mean, scales, stretches, Scaled(Math.Sqrt((wanted * wanted) - (deviation * deviation)), outward));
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
        if (blur is null)
            return;
        random.FillNormals(along);
        foreach (var i in moved)
            ColumnMath.AddScaled(block[i].Slice(first, count), blur[i], along);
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

    private double[] Stretched(double[] x, double power) =>
        stretches.Aggregate(x, (y, stretch) =>
            Plus(y, (Math.Pow(stretch.Factor, power) - 1) * Dot(stretch.Direction, x), stretch.Direction));

    private void AddSquare(double[] w, double c) => squares.Add((w, Dot(w, mean), c));
}
