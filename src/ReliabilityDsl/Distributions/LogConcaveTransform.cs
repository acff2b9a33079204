using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>
/// X = x(t), rising, where t has a log-concave density g on the whole line. The logarithm of each tail of t is then concave too,
/// so Newton's method on it finds any quantile.
/// </summary>
internal abstract class LogConcaveTransform : ClosedForm
{
    internal sealed override double LogCdf(double x) => x > Lower && x < Upper ? Tails(Reduce(x)).Below : Math.Log(Cdf(x));

    internal sealed override double LogSf(double x) => x > Lower && x < Upper ? Tails(Reduce(x)).Above : Math.Log(Sf(x));

    internal sealed override double FromNormal(double z) => double.IsInfinity(z) ? (z < 0 ? Lower : Upper) : Restore(Solve(z));

    internal sealed override double NormalSlope(double z, double x)
    {
        var t = Solve(z);
        return Math.Exp(LogSlope(t) + StandardNormal.LogPdf(z) - LogKernel(t));
    }

    // t′ = φ(z)/g(t), and t″ = −t′·(z + t′·g′/g).
    internal sealed override double NormalCurvature(double z, double x, double slope)
    {
        var t = Solve(z);
        return slope * ((Bend(t) - Score(t)) * Math.Exp(StandardNormal.LogPdf(z) - LogKernel(t)) - z);
    }

    /// <summary>x(t).</summary>
    protected abstract double Restore(double t);

    /// <summary>t(x).</summary>
    protected abstract double Reduce(double x);

    /// <summary>ln x′(t).</summary>
    protected abstract double LogSlope(double t);

    /// <summary>x″(t)/x′(t).</summary>
    protected abstract double Bend(double t);

    /// <summary>ln g(t).</summary>
    protected abstract double LogKernel(double t);

    /// <summary>g′(t)/g(t).</summary>
    protected abstract double Score(double t);

    protected abstract LogTails Tails(double t);

    /// <summary>Roughly the t of z.</summary>
    protected abstract double Guess(double z);

    protected override double LogDensity(double x) => LogKernel(Reduce(x)) - LogSlope(Reduce(x));

    protected sealed override double Below(double x) => Math.Exp(Tails(Reduce(x)).Below);

    protected sealed override double Above(double x) => Math.Exp(Tails(Reduce(x)).Above);

    protected sealed override double Inverse(double p, double q) => FromNormal(StandardNormal.FromTails(p, q));

    /// <summary>ln of the density at an end of the support near which it goes as factor·distance^(shape − 1).</summary>
    protected static double LogDensityAtEnd(double shape, double factor) =>
        shape == 1 ? Math.Log(factor) : (1 - shape) * double.PositiveInfinity;

    private double Solve(double z)
    {
        var side = z <= 0 ? 1 : -1;
        var target = StandardNormal.LogCdf(side * z);
        var t = Guess(z);
        for (var step = 0; step < 20 && double.IsFinite(t); step++)
        {
            var tail = Tail(t);
            if (Math.Abs(tail - target) < 1e-15)
                return t;
            t -= side * (tail - target) * Math.Exp(tail - LogKernel(t));
            if (Math.Abs(tail - target) < 1e-8)
                return t;
        }

        // Extreme shapes, for which the guess is far out.
        return double.IsNaN(z) ? z : Roots.OfRising(at => side * (Tail(at) - target), Guess(0), 1);

        double Tail(double at) => side > 0 ? Tails(at).Below : Tails(at).Above;
    }
}
