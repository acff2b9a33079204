using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>
/// X = x(t), rising, where t has a log-concave density g on the whole line. The logarithm of each tail of t is then concave too,
/// so Newton's method on it finds any quantile.
/// </summary>
internal abstract class LogConcaveTransform : ClosedForm
{
    internal sealed override double LogCdf(double x) => x > Lower && x < Upper ? Tails(TOfX(x)).Below : Math.Log(Cdf(x));

    internal sealed override double LogSf(double x) => x > Lower && x < Upper ? Tails(TOfX(x)).Above : Math.Log(Sf(x));

    internal sealed override double FromNormal(double z) => double.IsInfinity(z) ? (z < 0 ? Lower : Upper) : XOfT(Solve(z));

    internal sealed override double NormalSlope(double z, double x)
    {
        var t = Solve(z);
        return Math.Exp(LogJacobian(t) + StandardNormal.LogPdf(z) - LogDensityOfT(t));
    }

    // t′ = φ(z)/g(t), and t″ = −t′·(z + t′·g′/g).
    internal sealed override double NormalCurvature(double z, double x, double slope)
    {
        var t = Solve(z);
        return slope * ((LogJacobianSlope(t) - Score(t)) * Math.Exp(StandardNormal.LogPdf(z) - LogDensityOfT(t)) - z);
    }

    protected abstract double XOfT(double t);

    protected abstract double TOfX(double x);

    /// <summary>ln x′(t).</summary>
    protected abstract double LogJacobian(double t);

    /// <summary>The derivative of <see cref="LogJacobian"/>, x″(t)/x′(t).</summary>
    protected abstract double LogJacobianSlope(double t);

    /// <summary>ln g(t).</summary>
    protected abstract double LogDensityOfT(double t);

    /// <summary>g′(t)/g(t).</summary>
    protected abstract double Score(double t);

    protected abstract LogTails Tails(double t);

    /// <summary>Roughly the t of z.</summary>
    protected abstract double Guess(double z);

    protected override double LogDensity(double x) => LogDensityOfT(TOfX(x)) - LogJacobian(TOfX(x));

    protected sealed override double CdfInSupport(double x) => Math.Exp(Tails(TOfX(x)).Below);

    protected sealed override double SfInSupport(double x) => Math.Exp(Tails(TOfX(x)).Above);

    protected sealed override double QuantileInSupport(double p, double q) => FromNormal(StandardNormal.FromTails(p, q));

    private double Solve(double z)
    {
        // Convergence is quadratic, so a step from a residual below 1e-8 ends at the last digit.
        var side = z <= 0 ? 1 : -1;
        var target = StandardNormal.LogCdf(side * z);
        var t = Guess(z);
        for (var step = 0; step < 20 && double.IsFinite(t); step++)
        {
            var tail = Tail(t);
            if (Math.Abs(tail - target) < 1e-15)
                return t;
            t -= side * (tail - target) * Math.Exp(tail - LogDensityOfT(t));
            if (Math.Abs(tail - target) < 1e-8)
                return t;
        }

        // Extreme shapes, for which the guess is far out.
        return double.IsNaN(z) ? z : Roots.OfRising(at => side * (Tail(at) - target), Guess(0), 1);

        double Tail(double at) => side > 0 ? Tails(at).Below : Tails(at).Above;
    }
}
