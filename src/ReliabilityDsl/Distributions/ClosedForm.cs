namespace ReliabilityDsl.Distributions;

/// <summary>The edge cases that all continuous built-in distributions share, so that each states only its formulas.</summary>
internal abstract class ClosedForm : Distribution
{
    public override double Pdf(double x) => Math.Exp(LogPdf(x));

    public sealed override double Cdf(double x) => x <= Lower ? 0 : x >= Upper ? 1 : double.IsNaN(x) ? x : Below(x);

    public sealed override double Sf(double x) => x <= Lower ? 1 : x >= Upper ? 0 : double.IsNaN(x) ? x : Above(x);

    public sealed override double Quantile(double p) => Invert(p, 1 - p);

    public sealed override double Isf(double p) => Invert(1 - p, p);

    internal sealed override double LogPdf(double x) =>
        x < Lower || x > Upper || double.IsInfinity(x) ? double.NegativeInfinity : double.IsNaN(x) ? x : LogDensity(x);

    /// <summary>ln f(x), for a finite x in the support or at one of its ends.</summary>
    protected abstract double LogDensity(double x);

    /// <summary>P(X ≤ x), for x inside the support.</summary>
    protected abstract double Below(double x);

    /// <summary>P(X &gt; x), for x inside the support.</summary>
    protected abstract double Above(double x);

    /// <summary>The x with probability p below it and q above it. Both are positive; the smaller has all its digits.</summary>
    protected abstract double Inverse(double p, double q);

    private double Invert(double p, double q) =>
        !(p >= 0 && q >= 0) ? double.NaN : p == 0 ? Lower : q == 0 ? Upper : Math.Min(Math.Max(Inverse(p, q), Lower), Upper);
}
