using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>A method's result at one value of a constant, as a search for a target β reads it.</summary>
internal sealed class SizingTrial
{
    // SORM may fail far from the target. Where the first-order β is off by more than this, it still shows the way.
    private const double FarFromTarget = 2;

    /// <param name="value">In SI.</param>
    /// <param name="result">The method's result there.</param>
    /// <param name="target">The β that is sought.</param>
    public SizingTrial(double value, AnalysisResult result, double target)
    {
        Value = value;
        Result = result;
        var beta = result switch
        {
            SormResult { Converged: false, FormBeta: { } first } when Math.Abs(first - target) > FarFromTarget => first,
            FormResult form => Form.ExtendedBeta(form),
            SamplingResult { Pf: null, Ci95: { } bound } when bound.High < StandardNormal.Sf(target) => double.PositiveInfinity,
            { Converged: true } => result.Beta ?? (result.Pf is { } pf ? -StandardNormal.Quantile(pf) : double.NaN),
            _ => double.NaN,
        };
        Excess = beta - target;
        if (result is SamplingResult { Cov: { } cov } && double.IsFinite(beta))
            StandardError = cov / StandardNormal.Hazard(beta);
    }

    public double Value { get; }

    public AnalysisResult Result { get; }

    /// <summary>β less the target; infinite where failure is impossible or certain, NaN where there is no answer.</summary>
    public double Excess { get; }

    /// <summary>Of β, for a method that samples.</summary>
    public double StandardError { get; }

    public bool IsValid => !double.IsNaN(Excess);

    public double Miss => Math.Abs(Excess);

    public bool IsOpposite(SizingTrial other) => IsValid && other.IsValid && (Excess < 0) != (other.Excess < 0);
}
