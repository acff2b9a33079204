using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// pf given the evidence, from two independent estimates: A = P(F and Z) over P(Z); or, where failure is likely and 1 − pf would be
/// lost in their errors, A/(A + B) with B = P(not F and Z).
/// </summary>
/// <param name="Failure">A.</param>
/// <param name="Other">P(Z), or B.</param>
/// <param name="OtherIsSurvival">Whether it is B.</param>
internal sealed record PosteriorRatio(JointProbability Failure, JointProbability Other, bool OtherIsSurvival)
{
    // A map is exact but for the rounding of its matrix, which proved bounds must allow for.
    private const double RoundingOfMap = 1e-6;

    /// <summary>The bounds that follow from those of the two, where both come from <c>solve</c>.</summary>
    public Interval ProvedBounds
    {
        get
        {
            var a = ((SolveResult)Failure.Result).ProvedBounds;
            var other = ((SolveResult)Other.Result).ProvedBounds;
            var slack = Failure.Problem.Map is null ? 4 * Special.Epsilon : RoundingOfMap;
            var low = a.Low == 0 ? 0 : Pf(a.Low * (1 - slack) / other.High);
            var high = a.High == 0 ? 0 : Pf(a.High * (1 + slack) / other.Low);
            return new(low, high);
        }
    }

    /// <summary>An estimate of A, by any method, as one of pf.</summary>
    public T Applied<T>(T estimate)
        where T : SamplingResult
    {
        var history = estimate.History.Select(point =>
            new ConvergencePoint(point.Samples, Pf(point.Pf / OtherPf), Cov(point.Pf, point.Cov), Ci95(point.Pf, point.Ci95)));
        if (estimate.Pf is not { } a)
            return (T)(estimate with { History = [.. history], Ci95 = estimate.Ci95 is { } bound ? Ci95(0, bound) : null });
        var pf = Pf(a / OtherPf);
        return (T)(estimate with
        {
            Pf = pf,
            Beta = pf == 0 ? estimate.Beta : -StandardNormal.Quantile(pf),
            Cov = Cov(a, estimate.Cov),
            Ci95 = estimate.Ci95 is { } interval ? Ci95(a, interval) : null,
            History = [.. history],
        });
    }

    /// <summary>A range of A as one of pf, with no allowance for the other estimate's error.</summary>
    public Interval Applied(Interval range) => new(Pf(range.Low / OtherPf), Pf(range.High / OtherPf));

    private double OtherPf => Other.Result.Pf!.Value;

    // From the quotient of the two probabilities, each in its own M.
    private double Pf(double quotient)
    {
        var ratio = quotient * Math.Exp(Failure.LogScale - Other.LogScale);
        return OtherIsSurvival ? 1 / (1 + (1 / ratio)) : Math.Min(1, ratio);
    }

    // The squares of relative errors add up. Those of the odds A/B reach pf times 1 − pf.
    private double? Cov(double a, double? cov) =>
        cov is { } own ? double.Hypot(own, a > 0 ? Other.Result.Cov ?? 0 : 0) * (OtherIsSurvival ? 1 - Pf(a / OtherPf) : 1) : null;

    // Each end joins the two estimates' own distances to their ends, on the logarithm.
    private Interval Ci95(double a, Interval interval)
    {
        var other = Other.Result.Ci95 ?? new Interval(OtherPf, OtherPf);
        if (a == 0 || OtherPf == 0)
            return new(Pf(interval.Low / other.High), Pf(interval.High / other.Low));
        var below = double.Hypot(Math.Log(a / interval.Low), Math.Log(other.High / OtherPf));
        var above = double.Hypot(Math.Log(interval.High / a), Math.Log(OtherPf / other.Low));
        return new(Pf(a / OtherPf * Math.Exp(-below)), Pf(a / OtherPf * Math.Exp(above)));
    }
}
