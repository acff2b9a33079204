using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>The doubts of <c>sobol</c> and <c>shapley</c>, and their reasons for giving no answer.</summary>
internal static class VarianceWarnings
{
    private static readonly Code NoVariance = new(
        "no-variance",
        "`sobol` and `shapley` share out a variance, and the subject showed none: it is constant, or it is a condition that always or " +
        "never held. If a quantity varies only in rare cases, ask about the condition that it does.");

    private static readonly Code Unsettled = new(
        "unsettled-variance",
        "Much of the variance comes from single samples, or from a tail beyond them all, so it may be infinite. The shares and their " +
        "intervals may then be far off. Ask about the logarithm of the quantity, or about the condition that it passes a limit.");

    private static readonly Code Dependent = new(
        "dependent-inputs",
        "Sobol′ indices share out a variance only among independent inputs. `shapley` does so for dependent ones. Variables that " +
        "depend on each other may also count as one input, with `groups`.");

    private static readonly Code NoLaw = new(
        "no-conditional-law",
        "`shapley` needs the law of any inputs given the others. It is exact for correlated continuous variables and for a pair with " +
        "a copula. Otherwise it comes from Bayes' rule, for up to three variables at once that the given ones do not all but settle. " +
        "Variables that count as one input, with `groups`, need no such law.");

    private static readonly Code Rough = new(
        "rough-shares",
        "`sobol` or `shapley` stopped, at its cap or when interrupted, before the intervals were as narrow as `precision`, or could " +
        "not start within the cap. Without `samples` the cap is some seconds' work, or 2,000 runs of an external model. Fewer inputs, " +
        "with `groups`, need fewer evaluations.");

    public static ResultWarning Constant(Problem problem, string reason) =>
        NoVariance.Warning($"`{problem.Subject.Name}` {reason}, so it has no variance to share.");

    public static ResultWarning NoScatter(Problem problem, long samples, bool isWithinRounding) => NoVariance.Warning(
        $"`{problem.Subject.Name}` was the same{(isWithinRounding ? ", to within rounding," : "")} in all " +
        $"{Words.Count(samples, "sample")}, so there is no variance to share." +
        (problem.Subject.IsCondition ? " A rare event is sought only in a formula, with `samples` left out or well above 10,000." : ""));

    public static ResultWarning Infinite(Problem problem) =>
        Unsettled.Warning($"`{problem.Subject.Name}` was infinite or vast in some samples, so it has no variance to share.");

    public static ResultWarning RuledByOne(Problem problem, double share, long samples, bool isEvent) => Unsettled.Warning(
        $"One of {Words.Count(samples, "sample")} makes {Words.Percent(share)} of the variance of `{problem.Subject.Name}`, so " +
        (isEvent ? "" : "its tail is heavy and the variance may be infinite. ") +
        (isEvent ? "the" : "The") + " shares may be outside their intervals.");

    public static ResultWarning UnseenTail(Problem problem, IEnumerable<string> variables) => Unsettled.Warning(
        $"`{problem.Subject.Name}` grows so fast in the tail of {Words.List(variables, most: 6)} that part of its variance lies beyond " +
        "all the samples, and may be infinite. The shares are of the rest.");

    public static ResultWarning DependentInputs(IEnumerable<string> names) => Dependent.Warning(
        $"{Words.List(names, most: 6)} depend on each other, and Sobol′ indices need independent inputs. Use `shapley`, or count them " +
        "as one input with `groups`.");

    public static ResultWarning ConditionalField(string field, IEnumerable<string> given) => Dependent.Warning(
        $"The distribution of {field} is given {Words.List(given, most: 6)}. Here {field} stands only for its scatter within that " +
        "distribution. To share by its values, count them as one input with `groups`.");

    public static ResultWarning NoConditionalLaw(string reason) => NoLaw.Warning($"{reason} Count them as one input with `groups`.");

    public static ResultWarning OverBudget(int inputs, long needed) => Rough.Warning(
        $"Even rough shares of {Words.Count(inputs, "input")} take {Words.Count(needed, "evaluation")}, which is past the cap. " +
        "Raise `samples`, or count several variables as one input with `groups`.");

    public static ResultWarning NothingSampled(bool wasCut) =>
        Rough.Warning(wasCut ? "Interrupted before there was an estimate." : "The event was met in no sample. Raise `samples`.");

    public static ResultWarning Imprecise(double reached, double wanted, long evaluations, bool wasCut) => Rough.Warning(
        $"{(wasCut ? "Interrupted" : "Stopped")} after {Words.Count(evaluations, "evaluation")}, with intervals of up to " +
        $"±{Words.Number(reached, 2)} where ±{Words.Number(wanted, 2)} was wanted.{(wasCut ? "" : " `samples` raises the cap.")}");
}
