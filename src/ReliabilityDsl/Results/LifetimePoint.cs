using ReliabilityDsl.Fields;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>What <c>lifetime</c> gives at the end of one step.</summary>
public sealed class LifetimePoint
{
    internal LifetimePoint(double time, double pf, double? cov, double? hazard, double? hazardCov)
    {
        Time = time;
        Pf = pf;
        Cov = cov;
        Hazard = hazard;
        HazardCov = hazardCov;
    }

    /// <summary>The end of the step, in the unit of <c>until</c>.</summary>
    public double Time { get; }

    /// <summary>The probability of failing before then.</summary>
    public double Pf { get; }

    /// <summary>−Φ⁻¹(pf).</summary>
    public double Beta => -StandardNormal.Quantile(Pf);

    /// <summary>The coefficient of variation of the estimate of pf; null where no failure was seen.</summary>
    public double? Cov { get; }

    /// <summary>The probability of failing within the step, given survival to its start; null where nothing survives that long.</summary>
    public double? Hazard { get; }

    /// <summary>The coefficient of variation of its estimate; null where no failure was seen.</summary>
    public double? HazardCov { get; }

    internal FieldSet Fields(Unit unit) => new()
    {
        { "time", Time, unit }, { "pf", Pf }, { "beta", Beta }, { "cov", Cov }, { "hazard", Hazard }, { "hazardCov", HazardCov },
    };
}
