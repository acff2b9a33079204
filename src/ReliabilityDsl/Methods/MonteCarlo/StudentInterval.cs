using MathNet.Numerics.Distributions;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>The 95% interval of a mean whose standard error comes from the spread of its own terms.</summary>
internal static class StudentInterval
{
    // Past this the first two terms of the series in 1/ν, z + (z³ + z)/4ν, are right to 1e-4, and need no root search.
    private const double ManyDegrees = 200;

    /// <summary>The 97.5% point of Student's t.</summary>
    public static double Quantile975(double freedom) =>
        freedom > ManyDegrees ? 1.959964 + (2.3723 / freedom) : StudentT.InvCDF(0, 1, Math.Max(1, freedom), 0.975);
}
