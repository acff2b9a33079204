using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>The doubts that a rare-event method can have.</summary>
internal static class RareWarnings
{
    private static readonly Code NothingFound = new(
        "no-failure-found",
        "A search for rare failures met none: not from the design-point search, not by following g downhill, and not by sampling far " +
        "out in the tails. Failure may be impossible, or the cap on evaluations too small. Check the sign of g: failure is g < 0.");

    private static readonly Code Unsettled = new(
        "unsettled-estimate",
        "The method stopped, at its cap or when interrupted, before it had enough samples for an estimate with a trustworthy error. " +
        "Raise `samples`, or use `solve`, which chooses a method that suits the problem.");

    private static readonly Code Heavy = new(
        "heavy-tail",
        "A few samples, lines or repeats carry most of the estimate, so its c.o.v. is itself a guess, and usually too small. The method " +
        "does not suit the shape of this failure region; `solve` tries others.");

    private static readonly Code Missed = new(
        "missed-region",
        "Another search found failure where this method hardly ever samples, so its estimate would be too low, with no sign of that " +
        "in its c.o.v. `solve` compares methods and looks for such regions.");

    private static readonly Code Imprecise = new(
        "precision-not-reached",
        "The method stopped, at its cap or when interrupted, before reaching the c.o.v. asked for. The estimate and its interval stand, " +
        "and are just wider. Without `samples` the cap is an amount of work, some seconds' worth; `samples` replaces it.");

    public static bool IsOfPrecision(ResultWarning warning) => warning.Code == Imprecise.Id;

    public static ResultWarning NoFailureFound(string message) => NothingFound.Warning(message);

    public static ResultWarning TooFewSamples(string title, RunningEstimate estimate, long evaluations) => Unsettled.Warning(
        $"After {Words.Count(evaluations, "evaluation")}, {title} has too little to go on" +
        (estimate.Pf > 0 ? $": its estimate of {Words.Number(estimate.Pf, 2)} could be far off." : ".") +
        " Raise `samples`, or use `solve`.");

    public static ResultWarning HeavyTail(string title, RunningEstimate estimate) => Heavy.Warning(
        $"One of the {Words.Count(estimate.Sums.Count, "contribution")} to {title} makes " +
        $"{Words.Percent(estimate.Sums.LargestVarianceShare)} of the variance, so the error of its estimate, " +
        $"{Words.Number(estimate.Pf, 2)}, is not known. Use `solve`.");

    public static ResultWarning Gap(RunningEstimate estimate) => Missed.Warning(
        $"Importance sampling gives {Words.Number(estimate.Pf, 3)}, but subset simulation found failures where it hardly ever samples, " +
        "so that may be too low. Use `solve`.");

    public static ResultWarning Contradicted(string title, RunningEstimate estimate, RunningEstimate check) => Missed.Warning(
        $"The estimate of {title}, {Words.Number(estimate.Pf, 3)}, is well below the {Words.Number(check.Pf, 3)} of a short check by " +
        "importance sampling, so it has missed part of the failure region. Use `solve`.");

    public static ResultWarning Unchecked(string title) => Unsettled.Warning(
        $"A short check by importance sampling did not settle, so {title} may have missed part of the failure region, and pf may be " +
        "above its interval. Raise `samples`, or use `solve`.");

    public static ResultWarning PrecisionNotReached(double reached, double wanted, long evaluations, bool wasCut) => Imprecise.Warning(
        $"{(wasCut ? "Interrupted" : "Stopped at the cap")} after {Words.Count(evaluations, "evaluation")}, " +
        $"with a c.o.v. of {Words.Percent(reached, 3)} where {Words.Percent(wanted, 3)} was wanted.");
}
