using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>X = shift + scale·Eᵗ for a unit exponential E, so that E[(X − shift)ⁿ] = scaleⁿ·Γ(1 + n·t).</summary>
internal abstract class PowerOfExponential(double power, double scale, double shift) : ExponentialTransform(shift, scale, rising: power > 0)
{
    public override double Lower => Location;

    public override double Mean => Location + MeanExcess;

    public override double StandardDeviation =>
        power > -0.5 ? MeanExcess * Math.Sqrt(Special.Expm1(Special.LogGammaSpread(power))) : double.PositiveInfinity;

    private double MeanExcess => power > -1 ? Scale * Math.Exp(Special.LogGamma1p(power)) : double.PositiveInfinity;

    /// <summary>
    /// The shape 1/|t| and the scale that give these moments, for t of the sign of <paramref name="bound"/> and within it.
    /// </summary>
    protected static (double Shape, double Scale) Solve(string family, double mean, double sd, double shift, double bound)
    {
        var excess = Require.MeanAbove(family, mean, shift);
        var cov = sd / excess;
        var target = Math.Sqrt(Special.Log1p(cov * cov));
        var guess = Math.Min(target * Math.Sqrt(6) / Math.PI, 0.9 * Math.Abs(bound));
        var sign = Math.Sign(bound);
        var t = Roots.OfRising(size => Math.Sqrt(Special.LogGammaSpread(sign * size)) - target, guess, 0.1 * guess, 0, Math.Abs(bound));
        return t > 0 && t < Math.Abs(bound)
            ? (1 / t, excess * Math.Exp(-Special.LogGamma1p(sign * t)))
            : throw new DistributionException(null, $"No {family} distribution has a cov of {Words.Number(cov)}.");
    }

    protected sealed override double YOfW(double w) => Math.Exp(power * w);

    protected sealed override double WOfY(double y) => Math.Log(y) / power;

    protected sealed override double LogJacobian(double w) => power * w + Math.Log(Math.Abs(power));

    protected sealed override double LogJacobianSlope(double w) => power;
}
