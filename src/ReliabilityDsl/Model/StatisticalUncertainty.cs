using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// A Bayesian fit is a law that is conditional on hidden variables: the normal scores of its posterior. They are operands of all
/// that is made from the fit, which therefore shares them. This finds what such a law is with the scores integrated out.
/// </summary>
internal static class StatisticalUncertainty
{
    public const string Label = "statistical uncertainty";

    /// <summary>The hidden variables among a law's operands.</summary>
    public static List<RandomVariable> In(Law law) =>
        [.. law.Operands.Select(HiddenAt).OfType<RandomVariable>().Distinct()];

    /// <summary>Null unless all that is random in the law's operands is hidden, and little enough to integrate over.</summary>
    public static Distribution? PredictiveOf(Law law)
    {
        var hidden = In(law);
        var operands = law.Operands;
        var isFeasible = hidden.Count is 1 or 2 || hidden.DistinctBy(variable => variable.Posterior).Count() == 1;
        if (!isFeasible || operands.Any(operand => !operand.IsConstant && HiddenAt(operand) is null))
            return null;
        var places = Array.ConvertAll(operands, operand => HiddenAt(operand) is { } variable ? hidden.IndexOf(variable) : -1);
        return new Predictive(law.Name, Given, hidden.Count, hidden.Min(variable => variable.Posterior!.TailOrder));

        Distribution? Given(double[] scores) => law.Given([.. places.Select((place, i) => place < 0 ? operands[i].Value : scores[place])]);
    }

    private static RandomVariable? HiddenAt(Node operand) => operand.Symbol is RandomVariable { IsHidden: true } variable ? variable : null;
}
