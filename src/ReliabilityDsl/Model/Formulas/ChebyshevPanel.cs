using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>A function on [−1, 1] from its values at 16 Chebyshev points. The ends are among them, so no jump goes unseen.</summary>
internal static class ChebyshevPanel
{
    public const int Size = 16;

    /// <summary>Rising from −1 to 1.</summary>
    public static readonly double[] Nodes = [.. Enumerable.Range(0, Size).Select(j => -Math.Cos(Math.PI * j / (Size - 1)))];

    // Row k gives the coefficient of Tₖ: a discrete cosine transform, with the first and last terms halved.
    private static readonly double[][] Transform =
    [
        .. Enumerable.Range(0, Size).Select(k => Enumerable.Range(0, Size)
            .Select(j => Half(k) * Half(j) * 2 / (Size - 1) * Math.Cos(Math.PI * k * (Size - 1 - j) / (Size - 1))).ToArray()),
    ];

    // Clenshaw–Curtis: ∫Tₖ = 2/(1 − k²) for even k.
    private static readonly double[] Weights =
        [.. Enumerable.Range(0, Size)
            .Select(j => Enumerable.Range(0, Size / 2).Sum(half => Transform[2 * half][j] * 2 / (1 - (4.0 * half * half))))];

    /// <summary>The integral, and the size of the last two terms of the series as its error.</summary>
    public static (double Integral, double Error) Integrate(ReadOnlySpan<double> values)
    {
        var weights = Weights;
        var last = Transform[Size - 1];
        var before = Transform[Size - 2];
        var integral = 0.0;
        var a = 0.0;
        var b = 0.0;
        for (var j = 0; j < Size; j++)
        {
            integral += weights[j] * values[j];
            a += last[j] * values[j];
            b += before[j] * values[j];
        }

        return (integral, Math.Abs(a) + Math.Abs(b));
    }

    /// <summary>How far past −1 the integral reaches <paramref name="area"/>.</summary>
    public static double Reach(ReadOnlySpan<double> values, double area)
    {
        // ∫Tₖ = Tₖ₊₁/(2(k + 1)) − Tₖ₋₁/(2(k − 1)).
        var series = new double[Size + 2];
        var integral = new double[Size + 1];
        for (var k = 0; k < Size; k++)
        {
            for (var j = 0; j < Size; j++)
                series[k] += Transform[k][j] * values[j];
        }

        for (var k = 1; k <= Size; k++)
            integral[k] = (((k == 1 ? 2 : 1) * series[k - 1]) - series[k + 1]) / (2 * k);
        var origin = Clenshaw(integral, -1);
        var whole = Clenshaw(integral, 1) - origin;
        return area >= whole ? 2 : Roots.Find(t => Clenshaw(integral, t - 1) - origin - area, 0, -area, 2, whole - area, 1e-15);
    }

    private static double Half(int index) => index is 0 or Size - 1 ? 0.5 : 1;

    private static double Clenshaw(double[] coefficients, double t)
    {
        var next = 0.0;
        var after = 0.0;
        for (var k = coefficients.Length - 1; k >= 1; k--)
            (next, after) = (coefficients[k] - after + (2 * t * next), next);
        return coefficients[0] - after + (t * next);
    }
}
