using ReliabilityDsl.Results;

namespace ReliabilityDsl.Distributions;

/// <summary>A continuous distribution in all respects, for a subclass to add one thing to.</summary>
internal abstract class Forwarding(Distribution inner) : Distribution
{
    public override string Name => inner.Name;

    public override IReadOnlyList<ParameterValue> Parameters => inner.Parameters;

    public override double Lower => inner.Lower;

    public override double Upper => inner.Upper;

    public override double Mean => inner.Mean;

    public override double StandardDeviation => inner.StandardDeviation;

    internal override double ScoreError => inner.ScoreError;

    internal override (double From, double To) Resolved => inner.Resolved;

    internal override bool IsNormal => inner.IsNormal;

    internal override bool HasQuickQuantile => inner.HasQuickQuantile;

    internal override int Convexity => inner.Convexity;

    public override double Pdf(double x) => inner.Pdf(x);

    public override double Cdf(double x) => inner.Cdf(x);

    public override double Sf(double x) => inner.Sf(x);

    public override double Quantile(double p) => inner.Quantile(p);

    public override double Isf(double p) => inner.Isf(p);

    internal override double LogPdf(double x) => inner.LogPdf(x);

    internal override double LogCdf(double x) => inner.LogCdf(x);

    internal override double LogSf(double x) => inner.LogSf(x);

    internal override double FromNormal(double z) => inner.FromNormal(z);

    internal override double ToNormal(double x) => inner.ToNormal(x);

    internal override double NormalSlope(double z, double x) => inner.NormalSlope(z, x);

    internal override double NormalCurvature(double z, double x, double slope) => inner.NormalCurvature(z, x, slope);

    internal override Distribution WithMoments(double mean, double sd) => inner.WithMoments(mean, sd);

    internal override ResultWarning? CautionAt(string variable, double z) => inner.CautionAt(variable, z);
}
