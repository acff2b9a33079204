using System.Collections.Concurrent;

namespace ReliabilityDsl.Numerics;

/// <summary>The rising nodes and the weights of a quadrature rule. Rules are shared: do not write to the arrays.</summary>
internal sealed record GaussRule(double[] Nodes, double[] Weights)
{
    private static readonly ConcurrentDictionary<int, GaussRule> LegendreRules = new();
    private static readonly ConcurrentDictionary<int, GaussRule> HermiteRules = new();

    /// <summary>∫ f over [−1, 1] ≈ Σ wᵢ f(xᵢ).</summary>
    public static GaussRule Legendre(int points) => LegendreRules.GetOrAdd(points, BuildLegendre);

    /// <summary>E f(Z) ≈ Σ wᵢ f(zᵢ) for a standard normal Z, so the weights sum to 1. Up to 300 points.</summary>
    public static GaussRule Hermite(int points) => HermiteRules.GetOrAdd(points, BuildHermite);

    /// <summary>A rule on [−1, 1], applied to [a, b].</summary>
    public double Integrate(Func<double, double> f, double a, double b)
    {
        var half = b / 2 - a / 2;
        var sum = 0.0;
        for (var i = 0; i < Nodes.Length; i++)
            sum += Weights[i] * f(Nodes[i] < 0 ? a + half * (1 + Nodes[i]) : b - half * (1 - Nodes[i]));
        return half * sum;
    }

    // Newton's method on Pₙ, with wᵢ = 2/((1 − xᵢ²)·Pₙ′(xᵢ)²). Math.NET's rules have only ten digits outside its table of orders.
    private static GaussRule BuildLegendre(int points)
    {
        var nodes = new double[points];
        var weights = new double[points];
        for (var i = 0; i < points; i++)
        {
            var x = -double.CosPi((i + 0.75) / (points + 0.5));
            var slope = 0.0;
            for (var step = 0; step < 6; step++)
            {
                var previous = 0.0;
                var current = 1.0;
                for (var k = 0; k < points; k++)
                    (previous, current) = (current, ((2 * k + 1) * x * current - k * previous) / (k + 1));
                slope = points * (previous - x * current) / (1 - x * x);
                x -= current / slope;
            }

            nodes[i] = x;
            weights[i] = 2 / ((1 - x * x) * slope * slope);
        }

        return new(nodes, weights);
    }

    // The zeros of Heₙ are about π/√n apart at their closest, so steps of 1/√n bracket each one. wᵢ = 1/(n·hₙ₋₁(zᵢ)²).
    private static GaussRule BuildHermite(int points)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(points, 300);
        var step = 1 / Math.Sqrt(points);
        var positive = new List<double>();
        for (var z = step / 2; positive.Count < points / 2; z += step)
        {
            if (Orthonormal(points, z) < 0 != Orthonormal(points, z + step) < 0)
                positive.Add(Roots.Find(x => Orthonormal(points, x), z, z + step));
        }

        double[] nodes = [.. positive.Select(z => -z).Reverse(), .. new double[points % 2], .. positive];
        return new(nodes, Array.ConvertAll(nodes, z => 1 / (points * Math.Pow(Orthonormal(points - 1, z), 2))));
    }

    // hₙ = Heₙ/√(n!).
    private static double Orthonormal(int degree, double z)
    {
        var previous = 0.0;
        var current = 1.0;
        for (var k = 0; k < degree; k++)
            (previous, current) = (current, (z * current - Math.Sqrt(k) * previous) / Math.Sqrt(k + 1));
        return current;
    }
}
