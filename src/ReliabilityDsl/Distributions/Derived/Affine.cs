using ReliabilityDsl.Results;

namespace ReliabilityDsl.Distributions.Derived;

/// <summary>offset + factor·X, for a positive factor.</summary>
internal sealed class Affine(Distribution inner, double offset, double factor) : Distribution
{
    public override string Name => $"rescaled {inner.Name}";

    public override IReadOnlyList<ParameterValue> Parameters => [new("offset", offset, 1), new("factor", factor, 0)];

    public override double Lower => Outer(inner.Lower);

    public override double Upper => Outer(inner.Upper);

    public override double Mean => Outer(inner.Mean);

    public override double StandardDeviation => factor * inner.StandardDeviation;

    internal override bool IsDiscrete => inner.IsDiscrete;

    internal override bool HasAtoms => inner.HasAtoms;

    internal override double ScoreError => inner.ScoreError;

    internal override (double From, double To) Resolved => inner.Resolved;

    public static Distribution WithMoments(Distribution inner, double mean, double sd)
    {
        if (!double.IsFinite(inner.StandardDeviation))
            throw new DistributionException(null, $"This {inner.Name} distribution has no standard deviation to change.");
        var factor = sd / inner.StandardDeviation;
        return sd == 0 ? new Constant(mean) : new Affine(inner, mean - factor * inner.Mean, factor);
    }

    public override double Pdf(double x) => Mass(x) is > 0 and var mass ? mass : inner.Pdf(Inner(x)) / factor;

    public override double Cdf(double x) => inner.Cdf(Inner(x));

    public override double Sf(double x) => inner.Sf(Inner(x));

    public override double Quantile(double p) => Outer(inner.Quantile(p));

    public override double Isf(double p) => Outer(inner.Isf(p));

    internal override double Mass(double x) => inner.Mass(Inner(x));

    internal override double FromNormal(double z) => Outer(inner.FromNormal(z));

    internal override double NormalSlope(double z, double x) => factor * inner.NormalSlope(z, inner.FromNormal(z));

    internal override double NormalCurvature(double z, double x, double slope) =>
        factor * inner.NormalCurvature(z, inner.FromNormal(z), slope / factor);

    internal override IReadOnlyList<(double Value, double Probability)>? Atoms(int most) =>
        inner.Atoms(most)?.Select(atom => (Outer(atom.Value), atom.Probability)).ToList();

    internal override ResultWarning? CautionAt(string variable, double z) => inner.CautionAt(variable, z);

    private double Outer(double x) => offset + factor * x;

    private double Inner(double x) => (x - offset) / factor;
}
