using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model.Processes;

/// <summary>The correlation ρ of a field's underlying normals, against the distance r in correlation lengths.</summary>
/// <param name="name">As a script spells it.</param>
/// <param name="correlation">ρ(r).</param>
/// <param name="scaleOfFluctuation">Vanmarcke's θ = 2∫₀^∞ ρ(r) dr, where it has a closed form.</param>
internal sealed class CorrelationKernel(string name, Func<double, double> correlation, double? scaleOfFluctuation = null)
{
    private const double Root3 = 1.7320508075688772;
    private const double Root5 = 2.23606797749979;

    // Distances are searched between these powers of 2, and the kernel is integrated out to so many times its reach.
    private const int WidestPower = 80;
    private const int FarthestIntegrated = 1 << 20;

    // The last doubling of the range may add this share of the integral.
    private const double SettledShare = 1e-5;

    public static readonly CorrelationKernel Gaussian = new("gaussian", r => Math.Exp(-r * r), Math.Sqrt(Math.PI));

    public static readonly CorrelationKernel Exponential = new("exponential", r => Math.Exp(-r), 2);

    public static readonly CorrelationKernel Matern32 = new("matern32", r => (1 + (Root3 * r)) * Math.Exp(-Root3 * r), 4 / Root3);

    public static readonly CorrelationKernel Matern52 =
        new("matern52", r => (1 + (Root5 * r) + (5 * r * r / 3)) * Math.Exp(-Root5 * r), 16 / (3 * Root5));

    public static readonly IReadOnlyList<CorrelationKernel> Named = [Gaussian, Exponential, Matern32, Matern52];

    public string Name => name;

    /// <summary>About the distance at which ρ first falls to 1/e; 1 for the named kernels, and for one that never does.</summary>
    public double Reach { get; } = scaleOfFluctuation is null ? FindReach(correlation) : 1;

    /// <summary>Whether the field has a slope. Near 0, 1 − ρ then grows as r², so doubling r multiplies it by nearly 4.</summary>
    public bool IsSmooth => 1 - At(2e-3 * Reach) > 3.9 * (1 - At(1e-3 * Reach));

    public double At(double r) => correlation(r);

    /// <summary>θ = 2∫₀^∞ ρ(r) dr; NaN where the integral does not settle.</summary>
    public double ScaleOfFluctuation()
    {
        if (scaleOfFluctuation is { } known)
            return known;
        var total = Quadrature.Integrate(correlation, 0, Reach);
        var last = total;
        for (var from = Reach; from < FarthestIntegrated * Reach; from *= 2)
        {
            last = Quadrature.Integrate(correlation, from, 2 * from);
            total += last;
        }

        return Math.Abs(last) < SettledShare * total ? 2 * total : double.NaN;
    }

    private static double FindReach(Func<double, double> correlation)
    {
        for (var r = Math.ScaleB(1, -WidestPower); r < Math.ScaleB(1, WidestPower); r *= Math.Sqrt(2))
        {
            if (correlation(r) <= 1 / Math.E)
                return r;
        }

        return 1;
    }
}
