using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Distributions.Derived;

/// <summary>Another distribution's values with other probabilities: x(z) = x₀(v(z)), so the derivatives follow by the chain rule.</summary>
internal abstract class Reweighted(Distribution inner) : InvertedByTails
{
    internal sealed override bool IsDiscrete => Inner.IsDiscrete;

    internal sealed override bool HasAtoms => Inner.HasAtoms;

    internal sealed override int Size { get; } = Require.Size(inner.Size + 1);

    internal sealed override double ScoreError => Inner.ScoreError;

    internal sealed override (double From, double To) Resolved => Reach(Inner.Resolved);

    protected Distribution Inner { get; } = inner;

    internal sealed override double NextValue(double x) =>
        x < Lower ? Lower : Inner.NextValue(x) is var next && next <= Upper ? next : double.PositiveInfinity;

    internal sealed override double NormalSlope(double z, double x)
    {
        var v = InnerNormal(z);
        return Inner.NormalSlope(v, x) * Rates(z, v).Slope;
    }

    internal sealed override double NormalCurvature(double z, double x, double slope)
    {
        var v = InnerNormal(z);
        var (rate, bend) = Rates(z, v);
        return Inner.NormalCurvature(v, x, Inner.NormalSlope(v, x)) * rate * rate + slope * bend;
    }

    internal sealed override ResultWarning? CautionAt(string variable, double z) => Inner.CautionAt(variable, InnerNormal(z));

    internal sealed override ResultWarning? AdviceAt(string variable, double z) => Inner.AdviceAt(variable, InnerNormal(z));

    /// <summary>The inner distribution's tails at the value where this one has the given tails.</summary>
    protected abstract LogTails InnerTails(LogTails tails);

    /// <summary>v′(z) and v″(z)/v′(z).</summary>
    protected abstract (double Slope, double Bend) Rates(double z, double v);

    protected override double Inverse(LogTails target) => Inner.FromNormal(InnerTails(target).ToNormal());

    private double InnerNormal(double z) => InnerTails(LogTails.AtNormal(z)).ToNormal();

    private (double, double) Reach((double From, double To) inner) => (Reach(inner.From, -1), Reach(inner.To, 1));

    private double Reach(double innerReach, int side) =>
        side * innerReach >= StandardNormal.Reach || side * InnerNormal(side * StandardNormal.Reach) <= side * innerReach
            ? side * StandardNormal.Reach
            : side * Math.Max(
                4, side * Roots.OfRising(z => InnerNormal(z) - innerReach, 0, 1, -StandardNormal.Reach, StandardNormal.Reach));
}
