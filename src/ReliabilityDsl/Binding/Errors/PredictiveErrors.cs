using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Binding;

/// <summary>What cannot be read from a Bayesian fit.</summary>
internal static class PredictiveErrors
{
    private static readonly Code NotPredicted = new(
        "not-predicted",
        "Averaged over an uncertain scale, a distribution has heavy tails: a Bayesian LogNormal, Weibull, Frechet or Gamma has no mean, " +
        "and a Normal needs three values for a mean and four for an sd. Its quantiles always exist. They are computed over the " +
        "parameters of one fit; a variable may depend on any number of fits.");

    public static ScriptException NoMoment(Argument law, string moment, bool exists) => NotPredicted.Error(
        law.Span,
        exists
            ? $"The {moment} of `{law.Span.Excerpt}` could not be computed accurately over its uncertain parameters."
            : $"The {moment} of `{law.Span.Excerpt}` does not exist: the uncertain parameters make its tail too heavy.",
        exists ? "Use `simulate`." : "Use `median` and `quantile`, or bound it with `Truncated`.");

    public static ScriptException TooManyUnknowns(Argument law, string function) => NotPredicted.Error(
        law.Span,
        $"The `{function}` of `{law.Span.Excerpt}` is not known here: beside one Bayesian fit, " +
        "it depends on something else that is random.",
        "Declare a variable of it, and use `simulate`, or `solve` on a condition.");
}
