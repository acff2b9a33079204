using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The doubts that FORM on a system can have.</summary>
internal static class SystemWarnings
{
    private static readonly Code Unsolved = new(
        "mode-not-solved",
        "FORM on a system needs the design point of every mode, and found none for one. Run `form` on that mode alone to see why, " +
        "or use `solve`, which needs no design points.");

    private static readonly Code Constant = new(
        "mode-keeps-sign",
        "The search for a mode's design point found it safe everywhere, or failed everywhere, and the system was solved on that " +
        "assumption. A small failure region can escape such a search; `solve` looks harder.");

    private static readonly Code Approximate = new(
        "system-approximation",
        "FORM replaces each mode of a system by the plane through its own design point. That can be far off where curved modes " +
        "must fail together, away from their own design points, and here no short sample could settle it. `solve` assumes no planes.");

    private static readonly Code Integral = new(
        "system-probability",
        "The probability of a system's linearised modes is a multinormal integral, found numerically. It came out as 0 or 1, or less " +
        "accurate than usual. `solve` works on the modes themselves.");

    public static ResultWarning ModeFailed(string mode, SearchFailure failure) => Unsolved.Warning(failure switch
    {
        SearchFailure.None => $"Mode {mode} has a design point, but no second-order probability there. Use `solve`.",
        SearchFailure.IterationLimit =>
            $"The search for the design point of mode {mode} ran out of iterations. Raise `maxIterations`, or use `solve`.",
        _ => $"Mode {mode} has no design point that FORM can find. `form` on it alone says why; `solve` needs none.",
    });

    public static ResultWarning NoCrossing(IEnumerable<string> modes) =>
        Constant.Warning($"No change of sign was found in mode {Words.List(modes, most: 4)}, so it is taken to have none.");

    public static ResultWarning InMode(string mode, ResultWarning warning) =>
        warning with { Message = $"In mode {mode}, taken alone: {warning.Message}" };

    public static ResultWarning CurvedIntersection() => Approximate.Warning(
        "Curved modes must fail together here, but each is linearised at its own design point. Check with `solve`.");

    public static ResultWarning Rough(double cov) =>
        Integral.Warning($"The probability of the linearised system is known only to about {Words.Percent(cov)}.");

    public static ResultWarning NoProbability(double pf, double cov) => Integral.Warning(
        (pf == 1 ? "The linearised system always fails" : pf == 0 ? "No way was found for the linearised modes to fail the system"
            : $"The probability of the linearised system is known only to {Words.Percent(cov)}") + ", so FORM has no answer. Use `solve`.");
}
