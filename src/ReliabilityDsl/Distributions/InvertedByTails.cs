using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>A distribution that is stated by the logarithms of its tails and their inverse, and so reaches any depth of tail.</summary>
internal abstract class InvertedByTails : Distribution
{
    public override double Pdf(double x) => Math.Exp(LogPdf(x));

    public override double Cdf(double x) => Math.Exp(LogCdf(x));

    public override double Sf(double x) => Math.Exp(LogSf(x));

    // 1 − p is known only to the last digit of p, which decides on which side of a step it falls.
    public sealed override double Quantile(double p) => Invert(p, HasAtoms && p is > 0.5 and < 1 ? 1 - p + Special.Epsilon / 4 : 1 - p);

    public sealed override double Isf(double p) => Invert(HasAtoms && p is > 0.5 and < 1 ? 1 - p - Special.Epsilon / 4 : 1 - p, p);

    internal sealed override double LogCdf(double x) => TailsAt(x).Below;

    internal sealed override double LogSf(double x) => TailsAt(x).Above;

    internal sealed override LogTails TailsAt(double x) =>
        x < Lower || double.IsNegativeInfinity(x) ? new(double.NegativeInfinity, 0)
        : x >= Upper ? new(0, double.NegativeInfinity)
        : double.IsNaN(x) ? new(x, x)
        : Tails(x);

    internal sealed override double FromNormal(double z) => Invert(LogTails.AtNormal(z));

    internal abstract override double LogPdf(double x);

    /// <summary>The tails at an x from <see cref="Distribution.Lower"/> up to, but not at, <see cref="Distribution.Upper"/>.</summary>
    protected abstract LogTails Tails(double x);

    /// <summary>The least x whose tails reach these, both of which are finite.</summary>
    protected abstract double Inverse(LogTails target);

    /// <summary>
    /// Whether F(x) has reached a target. The allowance makes a probability that is exactly a step's height belong to that step.
    /// </summary>
    protected bool Reaches(double x, LogTails target) =>
        target.Below <= target.Above ? LogCdf(x) >= target.Below - 1e-12 : LogSf(x) <= target.Above + 1e-12;

    private double Invert(double p, double q) => p >= 0 && q >= 0 ? Invert(LogTails.Of(p, q)) : double.NaN;

    private double Invert(LogTails target) =>
        double.IsNaN(target.Below) ? double.NaN
        : double.IsNegativeInfinity(target.Below) ? Lower
        : double.IsNegativeInfinity(target.Above) ? Upper
        : Math.Min(Math.Max(Inverse(target), Lower), Upper);
}
