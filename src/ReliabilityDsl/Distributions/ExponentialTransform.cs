using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>
/// X = location + scale·Y for the extreme-value families. Each states the density, CDF and quantile of its standard variable Y.
/// </summary>
/// <remarks>
/// Where probabilities underflow, and for the derivatives of x(z), Y is taken as a function of w, the logarithm of a unit exponential:
/// P(Y &gt; y) = exp(−eʷ) where y(w) rises, and P(Y ≤ y) = exp(−eʷ) where it falls. By default y = ±w, as in Gumbel's distributions.
/// </remarks>
internal abstract class ExponentialTransform(double location, double scale, bool rising) : ClosedForm
{
    // Below this z, −ln(1 − Φ(z)) is Φ(z) to the last digit. Below this w, 1 − exp(−eʷ) is eʷ.
    private const double FarZ = -9;
    private const double FarW = -40;

    protected double Location { get; } = location;

    protected double Scale { get; } = scale;

    private double Direction => rising ? 1 : -1;

    internal sealed override double FromNormal(double z) => Location + Scale * YOfW(WOfZ(Direction * z));

    internal sealed override double LogCdf(double x) => x > Lower && x < Upper ? LogTail(x, !rising) : Math.Log(Cdf(x));

    internal sealed override double LogSf(double x) => x > Lower && x < Upper ? LogTail(x, rising) : Math.Log(Sf(x));

    internal sealed override double NormalSlope(double z, double x)
    {
        var w = WOfZ(Direction * z);
        return Scale * Math.Exp(LogJacobian(w)) * SlopeOfW(Direction * z, w);
    }

    // w″ = w′·(h − z − w′), with h the normal hazard.
    internal sealed override double NormalCurvature(double z, double x, double slope)
    {
        z *= Direction;
        var w = WOfZ(z);
        return Direction * slope * (StandardNormal.Hazard(z) - z + (LogJacobianSlope(w) - 1) * SlopeOfW(z, w));
    }

    /// <summary>ln f(y), for a finite y in the support or at one of its ends.</summary>
    protected abstract double StandardLogDensity(double y);

    /// <summary>P(Y ≤ y).</summary>
    protected abstract double StandardCdf(double y);

    /// <summary>P(Y &gt; y).</summary>
    protected abstract double StandardSf(double y);

    /// <summary>The y with probability p below it and q above it.</summary>
    protected abstract double StandardQuantile(double p, double q);

    protected virtual double YOfW(double w) => Direction * w;

    protected virtual double WOfY(double y) => Direction * y;

    /// <summary>ln |y′(w)|.</summary>
    protected virtual double LogJacobian(double w) => 0;

    /// <summary>The derivative of <see cref="LogJacobian"/>, y″(w)/y′(w).</summary>
    protected virtual double LogJacobianSlope(double w) => 0;

    protected sealed override double LogDensity(double x)
    {
        var y = Standardised(x);
        return double.IsInfinity(y) ? double.NegativeInfinity : StandardLogDensity(y) - Math.Log(Scale);
    }

    protected sealed override double CdfInSupport(double x) => StandardCdf(Standardised(x));

    protected sealed override double SfInSupport(double x) => StandardSf(Standardised(x));

    protected sealed override double QuantileInSupport(double p, double q) => Location + Scale * StandardQuantile(p, q);

    // w(z) = ln(−ln Φ(−z)).
    private static double WOfZ(double z) => z < FarZ ? StandardNormal.LogCdf(z) : Math.Log(-StandardNormal.LogCdf(-z));

    // w′(z).
    private static double SlopeOfW(double z, double w) => z < FarZ ? StandardNormal.Hazard(-z) : StandardNormal.Hazard(z) * Math.Exp(-w);

    private double Standardised(double x) => (x - Location) / Scale;

    // The logarithm of exp(−eʷ), which is the unit exponential's survival function, or of its complement.
    private double LogTail(double x, bool survival)
    {
        var w = WOfY(Standardised(x));
        if (survival)
            return -Math.Exp(w);
        return w < FarW ? w : Special.Log1mExp(-Math.Exp(w));
    }
}
