using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>How smooth a process is.</summary>
internal enum Smoothness
{
    /// <summary>R = exp(−r²/2): as smooth as a polynomial.</summary>
    Gaussian,

    /// <summary>R = (1 + s + s²/3)·exp(−s) with s = √5·r: twice differentiable.</summary>
    Matern,
}

/// <summary>
/// k(u, v) = 1 + u·v/9 + b·R(r) + η·[u is v], with r² = Σ ((uᵢ − vᵢ)/ℓᵢ)²: a random plane, a smooth departure from it, and noise.
/// It is the covariance, up to a factor, of y = s·asinh(g/s), which keeps the sign of g and tames its large values.
/// </summary>
internal sealed class Covariance
{
    // Over three standard deviations, the plane is expected to change by as much as its height at the origin.
    private const double PlaneWeight = 1.0 / 9;

    // exp(−200) is as good as 0, and far beyond it the exponential leaves its vector path.
    private const double LargestExponent = 200;

    /// <param name="smoothness">The family of R.</param>
    /// <param name="logs">ln ℓ for each of the first features (the rest are only in the plane), then ln b, ln(η/(1 + b)) and ln s.</param>
    public Covariance(Smoothness smoothness, double[] logs)
    {
        Smoothness = smoothness;
        Logs = logs;
        InverseSquareLengths = Array.ConvertAll(logs[..DeparturePlace], log => Math.Exp(-2 * log));
        Departure = Math.Exp(logs[DeparturePlace]);
        Noise = Math.Exp(logs[NoisePlace]) * (1 + Departure);
        Knee = Math.Exp(logs[KneePlace]);
    }

    /// <summary>Where b is among the <see cref="Logs"/>.</summary>
    public static Index DeparturePlace => ^3;

    /// <summary>Where η is.</summary>
    public static Index NoisePlace => ^2;

    /// <summary>Where s is.</summary>
    public static Index KneePlace => ^1;

    public Smoothness Smoothness { get; }

    public double[] Logs { get; }

    public double[] InverseSquareLengths { get; }

    /// <summary>b.</summary>
    public double Departure { get; }

    /// <summary>η.</summary>
    public double Noise { get; }

    /// <summary>s.</summary>
    public double Knee { get; }

    /// <summary>y = s·asinh(g/s).</summary>
    public double Transformed(double g) => Knee * Math.Asinh(g / Knee);

    public double Between(double[] u, double[] v) => Between(u, v, out _, out _);

    /// <summary>k(u, v) without the noise, with R and −2·∂R/∂r².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Between(double[] u, double[] v, out double correlation, out double decay)
    {
        var squared = 0.0;
        for (var i = 0; i < InverseSquareLengths.Length; i++)
            squared += (u[i] - v[i]) * (u[i] - v[i]) * InverseSquareLengths[i];
        var product = Vectors.Dot(u, v);

        if (Smoothness == Smoothness.Gaussian)
        {
            correlation = decay = Math.Exp(-squared / 2);
        }
        else
        {
            var s = Math.Sqrt(5 * squared);
            var exponential = Math.Exp(-s);
            correlation = (1 + s + (s * s / 3)) * exponential;
            decay = 5 * (1 + s) * exponential / 3;
        }

        return 1 + (PlaneWeight * product) + (Departure * correlation);
    }

    /// <summary>k(u, v) for eight points u at once, a vector to each coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Between(Vector512<double>[] u, double[] v)
    {
        var squared = Vector512<double>.Zero;
        var product = Vector512<double>.Zero;
        var one = Vector512<double>.One;
        for (var i = 0; i < InverseSquareLengths.Length; i++)
        {
            var apart = u[i] - Vector512.Create(v[i]);
            squared += apart * apart * InverseSquareLengths[i];
        }

        for (var i = 0; i < u.Length; i++)
            product += u[i] * v[i];
        var isGaussian = Smoothness == Smoothness.Gaussian;
        var s = isGaussian ? squared * 0.5 : Vector512.Sqrt(squared * 5);
        var exponential = Vector512.Exp(-Vector512.Min(s, Vector512.Create(LargestExponent)));
        var correlation = isGaussian ? exponential : (one + s + (s * s / 3)) * exponential;
        return one + (product * PlaneWeight) + (correlation * Departure);
    }

    /// <summary>k(u, u) with the noise, given |u|².</summary>
    public double Variance(double squaredNorm) => 1 + (PlaneWeight * squaredNorm) + Departure + Noise;
}
