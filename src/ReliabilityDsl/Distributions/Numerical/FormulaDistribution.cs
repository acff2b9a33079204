using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A distribution that is computed from one formula.</summary>
internal abstract class FormulaDistribution(CustomFormulas formulas) : ClosedForm
{
    public static readonly Code UnresolvedTail = new(
        "unresolved-tail",
        "An answer rests on a part of a custom distribution's tail that its formula cannot resolve. Numbers near 1 are 1e-16 apart, so " +
        "a cdf says little about probabilities of exceedance below 1e-12, and nothing below 1e-16; the tail is continued from where it " +
        "is still known. State the distribution by sf = (the probability of exceedance, written without 1 − …) or by pdf =.");

    public sealed override string Name => "Custom";

    public sealed override IReadOnlyList<ParameterValue> Parameters =>
        Array.FindAll<ParameterValue>(
            [new("lower", Formulas.Lower, 1), new("upper", Formulas.Upper, 1)], bound => double.IsFinite(bound.Value));

    // A tail counts as resolved while it has about three digits.
    internal sealed override double ScoreError => 1e-3;

    protected CustomFormulas Formulas { get; } = formulas;

    protected static ResultWarning Unresolved(string variable, double z, string formula, string remedy) => UnresolvedTail.Warning(
        $"The answer rests on the {(z < 0 ? "lower" : "upper")} tail of {variable} at a probability of " +
        $"{Words.Number(StandardNormal.Sf(Math.Abs(z)), 2)}, which its {formula} formula cannot resolve. {remedy}");

    /// <summary>x′(z) from differences of x(z), over a step long enough to outweigh the rounding in an unresolved tail.</summary>
    protected double SlopeByDifferences(double z) =>
        Math.Max(
            0, Derivative.Of(FromNormal, z, 0.125, Special.Ulp(FromNormal(z)) + 1e-9 * (FromNormal(z + 0.125) - FromNormal(z - 0.125))));
}
