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

    /// <summary>The lower end of the support, where no free parameter moves it.</summary>
    public virtual double? LowerBound(FitModel model) => model.Held("shift") ?? model.Held("lower");

    /// <exception cref="DistributionException">The likelihood has no maximum.</exception>
    public virtual ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation) =>
        MaximumLikelihood.Search(model, sample, cancellation);

    /// <summary>Values of the free parameters to search from, best first. By default the family's examples, scaled to the data.</summary>
    public virtual IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        model.Family.Examples.SelectMany(example => Rescaled(model, model.Family.Create(example), sample));

    /// <summary>What to say when no search finds a maximum.</summary>
    public virtual DistributionException NoMaximum(FitModel model) => NoMaximum(model, reason: null);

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
        if (!model.Family.ParameterSets.Any(set => set.Accepts(arguments.Names)))
            throw new DistributionException(null, $"{model.Family.Name} cannot be stated by its moments.", "Use method = \"mle\".");
        return model.Family.Create(arguments).Parameters;
    }

    protected static DistributionException NoMaximum(
        FitModel model, string? reason, string hint = "Give one of its parameters, or try method = \"moments\".") =>
        new(null, $"The likelihood of {model.Family.Name} has no maximum for these data{(reason is null ? "" : ": " + reason)}.", hint);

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
