using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// A Gaussian process, given its values at some points (Rasmussen and Williams, Gaussian Processes for Machine Learning, ch. 2 and 5).
/// </summary>
internal sealed class GaussianProcess
{
    // The points predicted at once: the doubles in a Vector512.
    private const int Lanes = 8;

    // Values that are all 0 must still leave a variance to divide by.
    private const double LeastVariance = 1e-300;

    private readonly double[][] points;
    private readonly double[] values;
    private readonly Cholesky factor;
    private readonly double[] whitened;
    private readonly double variance;

    private GaussianProcess(Covariance covariance, double[][] points, double[] values, Cholesky factor)
    {
        Covariance = covariance;
        this.points = points;
        this.values = values;
        this.factor = factor;
        whitened = factor.ForwardSubstitute(Array.ConvertAll(values, covariance.Transformed));
        variance = Math.Max(LeastVariance, Vectors.Dot(whitened, whitened) / points.Length);
    }

    public Covariance Covariance { get; }

    /// <summary>−ln of the likelihood of g itself, at the best variance: (n·ln σ² + ln |K|)/2 − Σ ln(dy/dg).</summary>
    public double Misfit =>
        ((points.Length * Math.Log(variance)) + factor.LogDeterminant +
            values.Sum(g => Math.Log(1 + Math.Pow(g / Covariance.Knee, 2)))) / 2;

    /// <summary>Null if rounding leaves the covariance matrix without a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GaussianProcess? Given(Covariance covariance, double[][] points, double[] values)
    {
        var lower = new double[points.Length][];
        for (var i = 0; i < points.Length; i++)
        {
            lower[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
                lower[i][j] = covariance.Between(points[i], points[j]);
            lower[i][i] += covariance.Noise;
        }

        return Cholesky.OfDefinite(lower) is { } factor ? new GaussianProcess(covariance, points, values, factor) : null;
    }

    /// <summary>The mean and the standard deviation of the transformed value at each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Means, double[] Deviations) Predict(double[][] at)
    {
        var means = new double[at.Length];
        var deviations = new double[at.Length];
        var u = new Vector512<double>[points[0].Length];
        var k = new Vector512<double>[points.Length];
        Span<double> lanes = stackalloc double[Lanes];
        for (var first = 0; first < at.Length; first += Lanes)
        {
            var count = Math.Min(Lanes, at.Length - first);
            var norm = Vector512<double>.Zero;
            var mean = Vector512<double>.Zero;
            var explained = Vector512<double>.Zero;
            for (var i = 0; i < u.Length; i++)
            {
                for (var lane = 0; lane < count; lane++)
                    lanes[lane] = at[first + lane][i];
                u[i] = Vector512.Create<double>(lanes);
                norm += u[i] * u[i];
            }

            // With K = L·Lᵀ: μ = (L⁻¹k)·(L⁻¹y), and σ² goes with k(u, u) − |L⁻¹k|².
            for (var j = 0; j < k.Length; j++)
                k[j] = Covariance.Between(u, points[j]);
            factor.ForwardSubstitute(k);
            for (var j = 0; j < k.Length; j++)
            {
                mean += k[j] * whitened[j];
                explained += k[j] * k[j];
            }

            for (var lane = 0; lane < count; lane++)
            {
                means[first + lane] = mean[lane];
                var unexplained = Math.Max(Covariance.Noise, Covariance.Variance(norm[lane]) - explained[lane]);
                deviations[first + lane] = Math.Sqrt(variance * unexplained);
            }
        }

        return (means, deviations);
    }

    /// <summary>The correlation of the errors of prediction at each pair of points.</summary>
    public double[][] Correlations(double[][] at)
    {
        var explained = Array.ConvertAll(
            at, u => factor.ForwardSubstitute(Array.ConvertAll(points, point => Covariance.Between(u, point))));
        var deviations = at.Select((_, i) => Math.Sqrt(Math.Max(0, Between(i, i)) + Covariance.Noise)).ToArray();
        var correlations = Array.ConvertAll(at, _ => new double[at.Length]);
        for (var i = 0; i < at.Length; i++)
        {
            for (var j = 0; j < i; j++)
                correlations[i][j] = correlations[j][i] = Math.Clamp(Between(i, j) / (deviations[i] * deviations[j]), -1, 1);
            correlations[i][i] = 1;
        }

        return correlations;

        double Between(int i, int j) => Covariance.Between(at[i], at[j]) - Vectors.Dot(explained[i], explained[j]);
    }

    /// <summary>The gradient of <see cref="Misfit"/> by <see cref="Covariance.Logs"/>: ½·Σ (K⁻¹ − α·αᵀ/σ²)ᵢⱼ·∂Kᵢⱼ, with α = K⁻¹y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] MisfitGradient()
    {
        var columns = factor.InverseColumns();
        var b = Covariance.Departure;
        var gradient = new double[Covariance.Logs.Length];
        var alpha = Array.ConvertAll(columns, column => Vectors.Dot(column, whitened));
        for (var i = 0; i < points.Length; i++)
        {
            var u = points[i];
            for (var j = 0; j < i; j++)
            {
                var v = points[j];
                var weight = Weight(i, j);
                Covariance.Between(u, v, out var correlation, out var decay);
                for (var c = 0; c < Covariance.InverseSquareLengths.Length; c++)
                    gradient[c] += weight * b * decay * (u[c] - v[c]) * (u[c] - v[c]) * Covariance.InverseSquareLengths[c];
                gradient[Covariance.DeparturePlace] += weight * b * correlation;
            }

            var diagonal = Weight(i, i) / 2;
            var stretch = 1 + Math.Pow(values[i] / Covariance.Knee, 2);
            gradient[Covariance.DeparturePlace] += diagonal * (b + (Covariance.Noise * b / (1 + b)));
            gradient[Covariance.NoisePlace] += diagonal * Covariance.Noise;
            var kneeSlope = Covariance.Transformed(values[i]) - (values[i] / Math.Sqrt(stretch));
            gradient[Covariance.KneePlace] += (alpha[i] / variance * kneeSlope) - ((stretch - 1) / stretch);
        }

        return gradient;

        double Weight(int i, int j) => Vectors.Dot(columns[i].AsSpan(i), columns[j].AsSpan(i)) - (alpha[i] * alpha[j] / variance);
    }
}
