using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Data;

/// <summary>Which fits have a posterior, and the estimates that are shown beside it.</summary>
internal static class BayesianFit
{
    /// <summary>The posterior, and the member of greatest likelihood, by which the family is judged as in any other fit.</summary>
    /// <exception cref="DistributionException">The posterior is not proper, or the family has no prior.</exception>
    public static (ParameterPosterior Posterior, ParameterEstimate Best) Of(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var estimator = model.Family.Estimator;
        if (estimator.WhyImproper(model) is { } reason)
            throw new DistributionException("method", $"The posterior of {model.Family.Name} is not proper: {reason}.");
        ParameterEstimate best;
        try
        {
            best = estimator.ByLikelihood(model, sample, cancellation);
        }
        catch (DistributionException) when (estimator.BoundsPrior(model))
        {
            var bounded = estimator.ByBayes(model, sample, cancellation);
            return (bounded, new(bounded.Middle!, Array.ConvertAll(bounded.Middle!, _ => double.NaN)));
        }

        return (estimator.ByBayes(model, sample, cancellation), best);
    }

    /// <summary>What an ordinary fit says when it is used at a normal score. Only a fit that could be Bayesian points there.</summary>
    public static Func<string, double, ResultWarning?> Advice(FitModel model, Sample sample)
    {
        var knowsScale = model.Free is [{ Name: not ("sd" or "sigmaLn" or "shape") }];
        var couldBe = model.Family.Estimator.WhyImproper(model) is null && model.Family.Estimator.HasPrior(model);
        return (variable, z) => couldBe ? ShortRecord.At(variable, z, sample.Count, knowsScale) : null;
    }
}
