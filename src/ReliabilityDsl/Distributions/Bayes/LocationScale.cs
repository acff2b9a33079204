using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// X = location + scale·Y, or ln(X − logShift) = location + scale·Y. Unlike a family's own parameters, these do not overflow
/// at the vast scales that a posterior from three values reaches.
/// </summary>
internal sealed class LocationScale(Distribution standard, double location, double scale, double? logShift) : Distribution
{
    public override string Name => standard.Name;

    public override IReadOnlyList<ParameterValue> Parameters => [];

    /// <summary>Whether Y has the tail of a power, so that no moment of its exponential exists.</summary>
    public bool HasPowerTail { get; init; }

    public override double Lower => ValueAt(standard.Lower);

    public override double Upper => ValueAt(standard.Upper);

    public override double Mean => logShift is null ? ValueAt(standard.Mean) : HasPowerTail ? double.PositiveInfinity : base.Mean;

    public override double StandardDeviation =>
        logShift is null ? scale * standard.StandardDeviation : HasPowerTail ? double.PositiveInfinity : base.StandardDeviation;

    internal override bool HasQuickQuantile => standard.HasQuickQuantile;

    public override double Pdf(double x) => Math.Exp(LogPdf(x));

    public override double Cdf(double x) => standard.Cdf(Standardised(x));

    public override double Sf(double x) => standard.Sf(Standardised(x));

    public override double Quantile(double p) => ValueAt(standard.Quantile(p));

    public override double Isf(double p) => ValueAt(standard.Isf(p));

    internal override double LogPdf(double x) => x <= logShift
        ? double.NegativeInfinity
        : standard.LogPdf(Standardised(x)) - Math.Log(scale) - (logShift is { } shift ? Math.Log(x - shift) : 0);

    internal override double LogCdf(double x) => standard.LogCdf(Standardised(x));

    internal override double LogSf(double x) => standard.LogSf(Standardised(x));

    internal override LogTails TailsAt(double x) => standard.TailsAt(Standardised(x));

    internal override double FromNormal(double z) => ValueAt(standard.FromNormal(z));

    private double Standardised(double x) => ((logShift is { } shift ? Math.Log(Math.Max(x - shift, 0)) : x) - location) / scale;

    private double ValueAt(double y) => logShift is { } shift ? shift + Math.Exp(location + scale * y) : location + scale * y;
}
