using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>A sample always has moments, also of a variable that has none, as one from a Bayesian fit may not.</summary>
internal static class MissingMoments
{
    private static readonly Code Missing = new(
        "no-moments",
        "The uncertain parameters of a Bayesian fit give its variable so heavy a tail that it has no sd, and perhaps no mean. " +
        "A sample's moments then never settle. Go by the quantiles, or bound the distribution with `Truncated`.");

    /// <summary>For an analysis that gives moments. Null if every variable with uncertain parameters has an sd.</summary>
    public static ResultWarning? In(Problem problem)
    {
        var lacking = problem.Variables.Where(variable => LacksMoment(variable, 2)).Select(variable => variable.Name).ToList();
        return lacking.Count == 0 ? null : Missing.Warning(
            $"No sd exists for {Words.List(lacking, "or", most: 4)}, so the moments of what follows from that may not exist either.");
    }

    /// <summary>The summary less the moments that are known not to exist.</summary>
    public static QuantitySummary Pruned(QuantitySummary summary, Quantity quantity) => quantity.Node.Symbol is RandomVariable variable
        ? summary with
        {
            Mean = LacksMoment(variable, 1) ? null : summary.Mean,
            MeanError = LacksMoment(variable, 2) ? null : summary.MeanError,
            Sd = LacksMoment(variable, 2) ? null : summary.Sd,
            Skewness = LacksMoment(variable, 3) ? null : summary.Skewness,
        }
        : summary;

    private static bool LacksMoment(RandomVariable variable, int order) =>
        StatisticalUncertainty.In(variable.Law).Exists(hidden => hidden.Posterior!.TailOrder <= order)
        && !(variable.Law.Predictive is { } predictive && double.IsFinite(predictive.Upper - predictive.Lower));
}
