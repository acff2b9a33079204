using MathNet.Numerics.LinearAlgebra;
using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>A normal density q in the informed space: y = m + S·t for standard normal t, with S symmetric.</summary>
internal sealed class FittedNormal
{
    // Rounding can leave a variance at or below 0.
    private const double LeastVariance = 1e-24;

    // An entry of S below this part of those on its diagonal is rounding. Dropping it keeps unrelated variables apart.
    private const double Negligible = 1e-13;

    private readonly double[][] inverse;

    private FittedNormal(double[] mean, double[][] matrix, Func<double, double> varianceOf)
    {
        Mean = mean;
        var decomposition = Matrix<double>.Build.DenseOfRowArrays(matrix).Evd(Symmetricity.Symmetric);
        var axes = decomposition.EigenVectors.ToRowArrays();
        double[] deviations = [.. decomposition.EigenValues.Select(value => Math.Sqrt(Math.Max(varianceOf(value.Real), LeastVariance)))];
        Root = Assembled(axes, deviations);
        inverse = Assembled(axes, Array.ConvertAll(deviations, deviation => 1 / deviation));
        LogDeterminant = deviations.Sum(Math.Log);
    }

    private FittedNormal(FittedNormal shape, double[] mean)
    {
        Mean = mean;
        Root = shape.Root;
        inverse = shape.inverse;
        LogDeterminant = shape.LogDeterminant;
    }

    public double[] Mean { get; }

    /// <summary>S, by rows.</summary>
    public double[][] Root { get; }

    /// <summary>ln |S|.</summary>
    public double LogDeterminant { get; }

    public static FittedNormal Prior(int dimension) =>
        WithCovariance(new double[dimension], [.. Enumerable.Range(0, dimension).Select(i => Axis(dimension, i))]);

    public static FittedNormal WithCovariance(double[] mean, double[][] covariance) => new(mean, covariance, variance => variance);

    /// <summary>From the inverse of its covariance, whose eigenvalues are raised to <paramref name="leastPrecision"/>.</summary>
    public static FittedNormal WithPrecision(double[] mean, double[][] precision, double leastPrecision) =>
        new(mean, precision, value => 1 / Math.Max(value, leastPrecision));

    public static FittedNormal WithMomentsOf(IReadOnlyList<double[]> points)
    {
        var mean = new double[points[0].Length];
        foreach (var point in points)
            Accumulate(mean, 1.0 / points.Count, point);
        var covariance = Array.ConvertAll(mean, _ => new double[mean.Length]);
        foreach (var deviation in points.Select(point => Plus(point, -1, mean)))
        {
            for (var i = 0; i < mean.Length; i++)
                Accumulate(covariance[i], deviation[i] / points.Count, deviation);
        }

        return WithCovariance(mean, covariance);
    }

    public FittedNormal At(double[] mean) => new(this, mean);

    /// <summary>S·t.</summary>
    public double[] Scale(double[] t) => Array.ConvertAll(Root, row => Dot(row, t));

    /// <summary>t = S⁻¹·(y − m).</summary>
    public double[] Standardised(double[] y)
    {
        var deviation = Plus(y, -1, Mean);
        return Array.ConvertAll(inverse, row => Dot(row, deviation));
    }

    /// <summary>ln w, where w = φ·L/q is the weight that turns a draw of q into one of the posterior.</summary>
    public double LogWeight(Particle particle)
    {
        var t = Standardised(particle.Y);
        return particle.LogPosterior + (0.5 * Dot(t, t)) + LogDeterminant;
    }

    /// <summary>Draws of q, with its standard deviations times <paramref name="widening"/>.</summary>
    public List<double[]> Draw(RandomStream random, int count, double widening = 1)
    {
        var points = new List<double[]>(count);
        var t = new double[Mean.Length];
        while (points.Count < count)
        {
            random.FillNormals(t);
            points.Add(Plus(Mean, widening, Scale(t)));
        }

        return points;
    }

    // Q·diag(values)·Qᵀ.
    private static double[][] Assembled(double[][] axes, double[] values)
    {
        var scaled = Array.ConvertAll(axes, row => row.Zip(values, (entry, value) => entry * value).ToArray());
        var matrix = Array.ConvertAll(scaled, left => Array.ConvertAll(axes, right => Dot(left, right)));
        foreach (var (i, row) in matrix.Index())
        {
            for (var j = 0; j < row.Length; j++)
                row[j] = Math.Abs(row[j]) < Negligible * Math.Min(row[i], matrix[j][j]) ? 0 : row[j];
        }

        return matrix;
    }
}
