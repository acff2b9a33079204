using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>X = location + scale·Y for a Y that is symmetric about 0, stated by its lower half.</summary>
internal abstract class Symmetric(double location, double scale) : InvertedByTails
{
    public sealed override IReadOnlyList<ParameterValue> Parameters => [new("location", location, 1), new("scale", scale, 1)];

    public sealed override double Mean => location;

    public sealed override double StandardDeviation => scale * StandardSd;

    protected abstract double StandardSd { get; }

    internal sealed override double LogPdf(double x) => StandardLogDensity(-Math.Abs(x - location) / scale) - Math.Log(scale);

    internal sealed override double NormalSlope(double z, double x) =>
        scale * Math.Exp(StandardNormal.LogPdf(z) - StandardLogDensity(LowerYOfZ(z)));

    internal sealed override double NormalCurvature(double z, double x, double slope) =>
        slope * ((z > 0 ? 1 : z < 0 ? -1 : 0) * slope / scale * Score(LowerYOfZ(z)) - z);

    /// <summary>ln f(y) for y ≤ 0.</summary>
    protected abstract double StandardLogDensity(double y);

    /// <summary>f′(y)/f(y) for y ≤ 0.</summary>
    protected abstract double Score(double y);

    /// <summary>ln F(y) for y ≤ 0.</summary>
    protected abstract double StandardLogCdf(double y);

    /// <summary>The inverse of <see cref="StandardLogCdf"/>.</summary>
    protected abstract double StandardQuantileOfLog(double logP);

    protected sealed override LogTails Tails(double x) =>
        x <= location
            ? LogTails.FromBelow(StandardLogCdf((x - location) / scale))
            : LogTails.FromAbove(StandardLogCdf((location - x) / scale));

    protected sealed override double Inverse(LogTails target) =>
        target.Below <= target.Above
            ? location + scale * StandardQuantileOfLog(target.Below)
            : location - scale * StandardQuantileOfLog(target.Above);

    private double LowerYOfZ(double z) => StandardQuantileOfLog(StandardNormal.LogCdf(-Math.Abs(z)));
}
