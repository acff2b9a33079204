using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Text;
using Axis = ReliabilityDsl.Distributions.Bayes.NativePosterior.Axis;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>The posteriors that a family's <see cref="Estimator"/> chooses among, each with its prior.</summary>
internal static class Priors
{
    /// <summary>Whether all that is free is a location and a scale, in a family that has that form.</summary>
    public static bool IsLocationAndScale(FitModel model) =>
        model.Family.StandardForms.HasFlag(StandardForms.LocationAndScale) && model.Free.All(p => p.Name is "location" or "scale");

    /// <summary>X = location + scale·Y, with the shape held.</summary>
    public static ParameterPosterior OfLocationAndScale(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var set = model.Family.ParameterSets[0];
        var standard = new DistributionArguments();
        foreach (var (name, value) in model.Given.Where(held => held.Key is not ("location" or FitModel.Shift)))
            standard[name] = value;
        standard["scale"] = 1;
        var hasLocation = set.Find("location") is not null;
        if (hasLocation)
            standard["location"] = 0;
        var location = hasLocation ? model.Held("location") : model.Held(FitModel.Shift) ?? 0;
        return new LocationScaleForm(set.Create(standard), location, model.Held("scale")).Posterior(sample, cancellation);
    }

    /// <summary>Flat on the logarithm of each parameter. As a shape nears 0 the tail grows so heavy that no moment is left.</summary>
    public static ParameterPosterior OfPositiveParameters(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var start = model.Family.Estimator.Starts(model, sample.Pooled).First();
        return new NativePosterior(model, sample, [.. model.Free.Select((p, i) => Axis.Logarithmic(p.Name, start[i]))], cancellation)
        {
            Flat = Words.List(model.Free.Select(parameter => $"the logarithm of {parameter.Name}")),
            Order = model.Held("scale") is null ? 0 : double.PositiveInfinity,
        };
    }

    /// <summary>
    /// Flat on the logarithm of the scale, and on ξ from −1 to 1. Below that range the likelihood is unbounded, and above it the
    /// peaks have no mean.
    /// </summary>
    public static ParameterPosterior OfPeaks(FitModel model, Sample sample, CancellationToken cancellation)
    {
        if (model.Held("location") is not { } threshold)
            throw new DistributionException(
                null, $"A Bayesian fit of {model.Family.Name} needs the threshold.", "Give it as `location`, or give `xi`.");
        Axis[] axes = [new("xi", xi => xi, 0, Reach: 1), Axis.Logarithmic("scale", 2 * (sample.Pooled.Greatest - threshold))];
        var prior = model.Free.Count == 1 ? "xi from −1 to 1" : "xi from −1 to 1 and the logarithm of the scale";
        return new NativePosterior(model, sample, axes[..model.Free.Count], cancellation) { Flat = prior, Order = 1 };
    }

    /// <summary>
    /// Flat on the location and on the logarithm of the width, which is 1/width over the two bounds. Each bound's coordinate is the
    /// logarithm of its gap to the data.
    /// </summary>
    public static ParameterPosterior OfBounds(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var range = sample.Greatest - sample.Least;
        var start = -Math.Log(sample.Count);
        Axis[] axes =
        [
            new("lower", gap => sample.Least - range * Math.Exp(-gap), -start),
            new("upper", gap => sample.Greatest + range * Math.Exp(gap), start),
        ];
        var free = axes.Where(axis => model.IndexOf(axis.Name) >= 0).ToList();
        var prior = free.Count == 1 ? "the logarithm of the width" : "the location and the logarithm of the width";
        return new NativePosterior(model, sample, free, cancellation, LogPrior) { Flat = prior, Order = sample.Count + 1 - free.Count };

        double LogPrior(double[] gaps, Distribution member) =>
            gaps.Select((gap, i) => free[i] == axes[0] ? -gap : gap).Sum() - Math.Log(member.Upper - member.Lower);
    }
}
