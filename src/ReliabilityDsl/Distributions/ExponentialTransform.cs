using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>
/// X = location + scale·y(w), where w is the logarithm of a unit exponential. The extreme-value families are all of this form:
/// P(X &gt; x) = exp(−eʷ) where y rises, and P(X ≤ x) = exp(−eʷ) where it falls.
/// </summary>
internal abstract class ExponentialTransform(double location, double scale, bool rising) : ClosedForm
{
    protected double Location { get; } = location;

    protected double Scale { get; } = scale;

    private double Direction => rising ? 1 : -1;

    internal sealed override double FromNormal(double z) => Location + Scale * Reduced(LogExponential(Direction * z));

    internal sealed override double LogCdf(double x) => x > Lower && x < Upper ? LogTail(x, !rising) : Math.Log(Cdf(x));

    internal sealed override double LogSf(double x) => x > Lower && x < Upper ? LogTail(x, rising) : Math.Log(Sf(x));

    internal sealed override double NormalSlope(double z, double x)
    {
        var w = LogExponential(Direction * z);
        return Scale * Math.Exp(LogSlope(w)) * Rate(Direction * z, w);
    }

    // w″ = w′·(h − z − w′), with h the normal hazard.
    internal sealed override double NormalCurvature(double z, double x, double slope)
    {
        z *= Direction;
        var w = LogExponential(z);
        return Direction * slope * (StandardNormal.Hazard(z) - z + (Bend(w) - 1) * Rate(z, w));
    }

    /// <summary>y(w).</summary>
    protected abstract double Reduced(double w);

    /// <summary>w(y).</summary>
    protected abstract double Exponent(double y);

    /// <summary>ln |y′(w)|.</summary>
    protected abstract double LogSlope(double w);

    /// <summary>y″(w)/y′(w).</summary>
    protected abstract double Bend(double w);

    protected sealed override double LogDensity(double x)
    {
        // At an end of the support w is infinite; a huge finite w gives the density's limit there.
        var w = Math.Max(ExponentAt(x), -1e200);
        return w > 700 ? double.NegativeInfinity : w - LogSlope(w) - Math.Exp(w) - Math.Log(Scale);
    }

    protected sealed override double Below(double x) => Tail(x, !rising);

    protected sealed override double Above(double x) => Tail(x, rising);

    protected sealed override double Inverse(double p, double q)
    {
        var (survival, rest) = rising ? (q, p) : (p, q);
        return Location + Scale * Reduced(Math.Log(survival < rest ? -Math.Log(survival) : -Special.Log1p(-rest)));
    }

    // w(z) = ln(−ln Φ(−z)), which is ln Φ(z) to the last digit far below the median.
    private static double LogExponential(double z) => z < -9 ? StandardNormal.LogCdf(z) : Math.Log(-StandardNormal.LogCdf(-z));

    // w′(z).
    private static double Rate(double z, double w) => z < -9 ? StandardNormal.Hazard(-z) : StandardNormal.Hazard(z) * Math.Exp(-w);

    private double ExponentAt(double x) => Exponent((x - Location) / Scale);

    private double LogTail(double x, bool survival) =>
        ExponentAt(x) is var w && survival ? -Math.Exp(w) : w < -40 ? w : Special.Log1mExp(-Math.Exp(w));

    private double Tail(double x, bool survival) =>
        survival ? Math.Exp(-Math.Exp(ExponentAt(x))) : -Special.Expm1(-Math.Exp(ExponentAt(x)));
}
