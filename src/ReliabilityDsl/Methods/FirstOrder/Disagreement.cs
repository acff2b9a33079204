using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Compares FORM or SORM with a simulation of the same problem.</summary>
internal static class Disagreement
{
    // The 95% interval is widened to about 3.3 standard errors, so that chance raises this once in a thousand runs.
    private const double Widening = 1.7;
    private const double WorthSaying = 0.05;

    private static readonly Code Differ = new(
        "methods-disagree",
        "FORM or SORM differs from a simulation of the same limit state by more than 5% and by more than chance explains. The simulation " +
        "makes no assumption about the shape of the surface g = 0, so prefer it. The usual causes are curvature and other design points.");

    /// <summary>The warning that they disagree; null if they agree, or if either has no answer.</summary>
    public static ResultWarning? Between(FormResult approximate, SamplingResult sampled)
    {
        if (approximate is not { Converged: true, Pf: { } pf } || sampled is not { Converged: true, Pf: { } truth, Ci95: { } interval })
            return null;
        var isByChance = pf >= truth - (Widening * (truth - interval.Low)) && pf <= truth + (Widening * (interval.High - truth));
        if (isByChance || Math.Abs(pf - truth) <= WorthSaying * Math.Min(truth, 1 - truth))
            return null;

        var method = approximate is SormResult ? "SORM" : "FORM";
        var simulation = $"`{sampled.Name ?? sampled.Method}`";
        var comparison = truth == 0 ? $"but {simulation} saw no failure and puts pf below {Words.Number(interval.High, 2)}"
            : $"{Size(pf, truth)} the {Words.Number(truth, 3)} of {simulation} " +
              $"(95% interval {Words.Number(interval.Low, 3)} to {Words.Number(interval.High, 3)})";
        return Differ.Warning(
            $"{method} gives pf = {Words.Number(pf, 3)}, {comparison}. {method} is on the {(pf < truth ? "unsafe" : "safe")} side here.");
    }

    private static string Size(double pf, double truth)
    {
        if (pf > 2 * truth)
            return $"{Words.Number(pf / truth, 2)} times";
        if (pf < truth / 10)
            return "less than a tenth of";
        return $"{Words.Percent(Math.Abs(pf - truth) / truth)} {(pf < truth ? "below" : "above")}";
    }
}
