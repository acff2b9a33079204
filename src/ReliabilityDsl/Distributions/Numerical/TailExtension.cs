using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>
/// A tail continued past the last probability that a formula resolves, as a generalised Pareto tail: exact for an exponential tail,
/// a power law, and a density that goes as a power of the distance to its bound.
/// </summary>
/// <param name="Level">The probability beyond <paramref name="Start"/>.</param>
/// <param name="Start">Where the continuation begins.</param>
/// <param name="Scale">dx/d(−ln probability) there; negative for a lower tail.</param>
/// <param name="Xi">The shape.</param>
internal sealed record TailExtension(double Level, double Start, double Scale, double Xi)
{
    // The three quantiles that fix the tail are this factor apart in probability.
    private const double Ratio = 16;

    /// <summary>Through the quantiles at the level and at two larger ones.</summary>
    public static TailExtension Through(Func<double, double> quantile, double level)
    {
        var x0 = quantile(level * Ratio * Ratio);
        var x1 = quantile(level * Ratio);
        var x2 = quantile(level);
        var xi = Math.Log((x2 - x1) / (x1 - x0)) / Math.Log(Ratio);
        return double.IsFinite(xi) ? new(level, x2, (x1 - x2) / Special.Expm1Over(xi, -Math.Log(Ratio)), xi) : new(level, x2, 0, 0);
    }

    public double Quantile(double probability) => Start + Scale * Special.Expm1Over(Xi, Math.Log(Level / probability));

    /// <summary>The probability beyond an x that is beyond <see cref="Start"/>.</summary>
    public double Beyond(double x) => Scale == 0 ? 0 : Level * Math.Exp(-Special.Log1pOver(Xi, (x - Start) / Scale));
}
