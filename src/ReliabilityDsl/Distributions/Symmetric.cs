using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>X = location + scale·Y for a Y that is symmetric about 0, stated by its lower half.</summary>
internal abstract class Symmetric(double location, double scale) : InvertedByTails
{
    public sealed override IReadOnlyList<ParameterValue> Parameters => [new("location", location, 1), new("scale", scale, 1)];

    public sealed override double Mean => location;

    public sealed override double StandardDeviation => scale * ReducedSd;

    protected abstract double ReducedSd { get; }

    internal sealed override double LogPdf(double x) => LogDensity(-Math.Abs(x - location) / scale) - Math.Log(scale);

    internal sealed override double NormalSlope(double z, double x) => scale * Math.Exp(StandardNormal.LogPdf(z) - LogDensity(Reduced(z)));

    internal sealed override double NormalCurvature(double z, double x, double slope) =>
        slope * ((z > 0 ? 1 : z < 0 ? -1 : 0) * slope / scale * Score(Reduced(z)) - z);

    /// <summary>ln f(y) for y ≤ 0.</summary>
    protected abstract double LogDensity(double y);

    /// <summary>f′(y)/f(y) for y ≤ 0.</summary>
    protected abstract double Score(double y);

    /// <summary>ln F(y) for y ≤ 0.</summary>
    protected abstract double LogBelow(double y);

    /// <summary>The inverse of <see cref="LogBelow"/>.</summary>
    protected abstract double AtLogBelow(double logP);

    protected sealed override LogTails Tails(double x) =>
        x <= location ? LogTails.FromBelow(LogBelow((x - location) / scale)) : LogTails.FromAbove(LogBelow((location - x) / scale));

    protected sealed override double Inverse(LogTails target) =>
        target.Below <= target.Above ? location + scale * AtLogBelow(target.Below) : location - scale * AtLogBelow(target.Above);

    private double Reduced(double z) => AtLogBelow(StandardNormal.LogCdf(-Math.Abs(z)));
}
