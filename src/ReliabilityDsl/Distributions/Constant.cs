using ReliabilityDsl.Distributions.Families;

namespace ReliabilityDsl.Distributions;

/// <summary>All probability on one value: what any family becomes when it has no scatter.</summary>
internal sealed class Constant(double value) : Distribution
{
    public override IReadOnlyList<ParameterValue> Parameters => [new("value", value, 1)];

    public override double Lower => value;

    public override double Upper => value;

    public override double Mean => value;

    public override double StandardDeviation => 0;

    internal override bool IsDiscrete => true;

    internal override bool IsConstant => true;

    public override double Pdf(double x) => double.IsNaN(x) ? x : x == value ? 1 : 0;

    public override double Cdf(double x) => double.IsNaN(x) ? x : x >= value ? 1 : 0;

    public override double Sf(double x) => 1 - Cdf(x);

    public override double Quantile(double p) => p is >= 0 and <= 1 ? value : double.NaN;

    public override double Isf(double p) => Quantile(p);

    internal override double FromNormal(double z) => value;

    internal override Distribution WithMoments(double mean, double sd) => sd == 0 ? new Constant(mean) : new Normal(mean, sd);

    internal override IReadOnlyList<(double Value, double Probability)>? Atoms(int most) => [(value, 1)];
}
