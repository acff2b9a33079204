using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>The edge cases that all continuous built-in distributions share, so that each states only its formulas.</summary>
internal abstract class ClosedForm : Distribution
{
    public override double Pdf(double x) => Math.Exp(LogPdf(x));

    public sealed override double Cdf(double x)
    {
        if (x > Lower && x < Upper)
            return CdfInSupport(x);
        return double.IsNaN(x) ? x : x <= Lower ? 0 : 1;
    }

    public sealed override double Sf(double x)
    {
        if (x > Lower && x < Upper)
            return SfInSupport(x);
        return double.IsNaN(x) ? x : x <= Lower ? 1 : 0;
    }

    public sealed override double Quantile(double p) => Invert(p, 1 - p);

    public sealed override double Isf(double p) => Invert(1 - p, p);

    internal sealed override double LogPdf(double x)
    {
        if (x < Lower || x > Upper || double.IsInfinity(x))
            return double.NegativeInfinity;
        return double.IsNaN(x) ? x : LogDensity(x);
    }

    /// <summary>ln of the density at an end of the support near which it goes as factor·distance^(shape − 1).</summary>
    protected static double LogDensityAtEnd(double shape, double factor) =>
        shape == 1 ? Math.Log(factor) : (1 - shape) * double.PositiveInfinity;

    /// <summary>ln p, taken from 1 − p where that has more digits.</summary>
    protected static double LogOf(double p, double complement) => p < complement ? Math.Log(p) : Special.Log1p(-complement);

    /// <summary>ln f(x), for a finite x in the support or at one of its ends.</summary>
    protected abstract double LogDensity(double x);

    /// <summary>P(X ≤ x), for x inside the support.</summary>
    protected abstract double CdfInSupport(double x);

    /// <summary>P(X &gt; x), for x inside the support.</summary>
    protected abstract double SfInSupport(double x);

    /// <summary>The x with probability p below it and q above it. Both are positive; the smaller has all its digits.</summary>
    protected abstract double QuantileInSupport(double p, double q);

    private double Invert(double p, double q)
    {
        if (!(p >= 0 && q >= 0))
            return double.NaN;
        if (p == 0)
            return Lower;
        if (q == 0)
            return Upper;
        return Math.Min(Math.Max(QuantileInSupport(p, q), Lower), Upper);
    }
}
