using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.RareEvents;

internal static class NormalMass
{
    /// <summary>Φ(b) − Φ(a), through the nearer tail; 0 where b is not above a.</summary>
    public static double Between(double a, double b)
    {
        if (a >= b)
            return 0;
        return a > 0 ? StandardNormal.Sf(a) - StandardNormal.Sf(b) : StandardNormal.Cdf(b) - StandardNormal.Cdf(a);
    }
}
