using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>How a family's parameters are estimated from data. A family that says nothing gets these general rules.</summary>
internal class Estimator
{
    /// <summary>Whether a fit can put an end of the support next to the data.</summary>
    public virtual bool EstimatesBounds => false;

    /// <summary>Whether a value may lie on an end of the support.</summary>
    public virtual bool AllowsValuesOnBounds => false;

    /// <summary>Whether it describes only the values above a threshold, and so cannot be ranked with other families.</summary>
    public virtual bool NeedsThreshold => false;

    /// <summary>Whether <see cref="ByLikelihood"/> takes account of censored values.</summary>
    public virtual bool TakesCensored => true;

    /// <summary>Whether its likelihood grows without limit as the density narrows to a spike on a value that is often repeated.</summary>
    public virtual bool MayCollapse => false;

    /// <summary>What to try when the likelihood has no maximum.</summary>
    protected virtual string Remedy => "Give one of its parameters, or try another family.";

    /// <summary>The lower end of the support, where no free parameter moves it.</summary>
    public virtual double? LowerBound(FitModel model) => model.Held("shift") ?? model.Held("lower");

    /// <exception cref="DistributionException">The likelihood has no maximum.</exception>
    public virtual ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation) =>
        model.EstimatesShift ? ShiftProfile.Search(model, sample, cancellation) : MaximumLikelihood.Search(model, sample, cancellation);

    /// <summary>Why no data make the posterior of these free parameters proper, and what to do; null if some do.</summary>
    public virtual string? WhyImproper(FitModel model) => model.EstimatesShift
        ? "its likelihood does not fall as the shift goes far below the data, and may be unbounded at the least value. Give `shift`"
        : null;

    /// <summary>Whether a Bayesian fit is worth suggesting.</summary>
    public virtual bool HasPrior(FitModel model) => model.Family.StandardForms != StandardForms.None;

    /// <summary>Whether the prior has bounds that keep the posterior proper where the likelihood has no maximum.</summary>
    public virtual bool BoundsPrior(FitModel model) => false;

    /// <summary>The posterior of the free parameters, under the family's own prior.</summary>
    /// <exception cref="DistributionException">There is no such prior, or the posterior is not proper.</exception>
    public virtual ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        Priors.IsLocationAndScale(model)
            ? Priors.OfLocationAndScale(model, sample, cancellation)
            : throw new DistributionException(
                "method",
                $"A Bayesian fit of {model.Family.Name} has no prior for {Words.List(model.Free.Select(parameter => parameter.Name))}.",
                model.Family.StandardForms.HasFlag(StandardForms.LocationAndScale) ? "Give its shape." : "Try another family.");

    /// <summary>Values of the free parameters to search from, best first. By default the family's examples, scaled to the data.</summary>
    public virtual IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        model.Family.Examples.SelectMany(example => Rescaled(model, model.Family.Create(example), sample));

    /// <summary>If a search at these values is on its way out of the family, what it is in the data that leads it there.</summary>
    public virtual string? Divergence(FitModel model, double[] values) => null;

    /// <summary>Whether the usual theory gives standard errors at these values.</summary>
    public virtual bool IsRegular(FitModel model, double[] values) => true;

    /// <summary>The same for an estimated shift.</summary>
    public virtual bool IsShiftRegular(FitModel model, double[] values) => true;

    /// <summary>What to say when no search finds a maximum.</summary>
    public DistributionException NoMaximum(FitModel model, string reason, string? hint = null) =>
        new(null, $"The likelihood of {model.Family.Name} has no maximum for these data: {reason}.", hint ?? Remedy);

    /// <summary>Whether <see cref="Match"/> can keep this parameter at a given value.</summary>
    public virtual bool MatchCanHold(FitModel model, string name) =>
        name is "shift" or "lower" or "upper" && model.Family.ParameterSets[0].Find(name)?.Default is not null;

    /// <summary>The native parameters of the distribution with these moments.</summary>
    /// <exception cref="DistributionException">There is none.</exception>
    public virtual IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments)
    {
        var arguments = new DistributionArguments { ["mean"] = moments.Mean, ["sd"] = moments.Sd };
        foreach (var name in model.Given.Keys.Where(name => MatchCanHold(model, name)))
            arguments[name] = model.Given[name];
        if (model.EstimatesShift)
            arguments[FitModel.Shift] = moments.Mean - moments.Sd / CovAboveShift(model, moments);
        if (!model.Family.ParameterSets.Any(set => set.Accepts(arguments.Names)))
            throw new DistributionException(null, $"{model.Family.Name} cannot be stated by its moments.", "Use method = \"mle\".");
        return model.Family.Create(arguments).Parameters;
    }

    /// <summary>sd/(mean − shift) of the member with the data's skewness, on which the shift has no effect.</summary>
    protected virtual double CovAboveShift(FitModel model, SampleMoments moments) =>
        throw new DistributionException(FitModel.Shift, $"Moments do not give the shift of {model.Family.Name}.", "Use method = \"mle\".");

    private static IEnumerable<double[]> Rescaled(FitModel model, Distribution example, Sample sample)
    {
        var known = example.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value);
        var toMedian = sample.Median / example.Quantile(0.5);
        var toSpread = 2 * sample.Sd / (example.Quantile(0.84) - example.Quantile(0.16));
        double[] factors = [toMedian, toSpread, 1];
        return factors
            .Where(factor => factor > 0 && model.Free.All(p => known.ContainsKey(p.Name)))
            .Select(factor => model.Free.Select(p => known[p.Name] * Math.Pow(factor, p.UnitPower)).ToArray());
    }
}
