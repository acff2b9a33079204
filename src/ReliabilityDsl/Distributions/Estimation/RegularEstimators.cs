using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Distributions.Families;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>Searches for the greatest likelihood from the distribution with the data's mean and sd.</summary>
internal class MomentStartEstimator : Estimator
{
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        [model.Pick(Match(model, new(sample.Mean, sample.PopulationSd, Skewness: 0, ExcessKurtosis: 0)))];

    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        Priors.IsLocationAndScale(model)
            ? Priors.OfLocationAndScale(model, sample, cancellation)
            : Priors.OfPositiveParameters(model, sample, cancellation);

    public override bool HasPrior(FitModel model) => true;
}

/// <summary>The likelihood is greatest at the mean and the sd of the data.</summary>
internal sealed class NormalEstimator : Estimator
{
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        [model.Pick(("mean", sample.Mean), ("sd", sample.PopulationSd))];

    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        new LocationScaleForm(new Normal(0, 1), model.Held("mean"), model.Held("sd")).Posterior(sample, cancellation);
}

/// <summary>The likelihood is greatest at the mean and the sd of ln(x − shift).</summary>
internal sealed class LogNormalEstimator : Estimator
{
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample)
    {
        var shift = model.Held("shift") ?? 0;
        var logs = sample.Select(x => Math.Log(x - shift));
        return [model.Pick(("muLn", logs.Mean), ("sigmaLn", logs.PopulationSd))];
    }

    // The skewness is 3V + V³.
    protected override double CovAboveShift(FitModel model, SampleMoments moments)
    {
        const double LeastCov = 1e-4;
        const double GreatestCov = 100;
        return moments.MatchSkewness(model.Family, cov => cov * (3 + cov * cov), LeastCov, GreatestCov);
    }

    // With sigmaLn known and no closed form, e to the muLn is simply a scale.
    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var shift = model.Held(FitModel.Shift) ?? 0;
        var form = sample.IsCensored && model.Held("sigmaLn") is { } sigma
            ? new LocationScaleForm(new LogNormal(0, sigma, 0), shift, Scale: null)
            : new LocationScaleForm(new Normal(0, 1), model.Held("muLn"), model.Held("sigmaLn"), shift);
        return form.Posterior(sample, cancellation);
    }
}

internal sealed class GammaEstimator : MomentStartEstimator
{
    public override double? LowerBound(FitModel model) => 0;
}

/// <summary>mean = shift + 1/rate.</summary>
internal sealed class ExponentialEstimator : MomentStartEstimator
{
    public override bool AllowsValuesOnBounds => true;

    // The likelihood rises with the shift until that reaches the least value. The least of n values has the sd 1/(n·rate).
    public override ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation)
    {
        if (!model.EstimatesShift)
            return base.ByLikelihood(model, sample, cancellation);
        var rest = model.Held("rate") is null
            ? base.ByLikelihood(model.Holding(FitModel.Shift, sample.Least), sample, cancellation)
            : new([], []);
        var rate = model.Held("rate") ?? rest.Values[0];
        return rest.With(model.IndexOf(FitModel.Shift), sample.Least, 1 / (sample.Pooled.Count * rate));
    }

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments)
    {
        var shift = model.Held(FitModel.Shift) ?? moments.Mean - moments.Sd;
        return new Exponential(moments.Mean - shift, shift).Parameters;
    }

    public override string? WhyImproper(FitModel model) => null;

    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        new LocationScaleForm(new Exponential(1, 0), model.Held(FitModel.Shift), 1 / model.Held("rate")).Posterior(sample, cancellation);
}

/// <summary>mean = scale·√(π/2).</summary>
internal sealed class RayleighEstimator : MomentStartEstimator
{
    public override double? LowerBound(FitModel model) => 0;

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments) =>
        new Rayleigh(moments.Mean / Math.Sqrt(Math.PI / 2)).Parameters;
}

/// <summary>The excess kurtosis is 6/(df − 4).</summary>
internal sealed class StudentTEstimator : Estimator
{
    private const string LightTails = "their tails are no heavier than a normal's";

    // Past this many degrees of freedom a t distribution is a normal one for any sample that can be had.
    private const double NormalDf = 1e4;

    public override bool MayCollapse => true;

    protected override string Remedy => "Fit Normal, or give df.";

    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        [model.Pick(("df", 5), ("location", sample.Median), ("scale", sample.RobustSd))];

    public override string? Divergence(FitModel model, double[] values) => model.ValueOf("df", values) > NormalDf ? LightTails : null;

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments) =>
        moments.ExcessKurtosis > 0
            ? moments.MatchMeanAndSd(new StudentT(4 + 6 / moments.ExcessKurtosis, 0, 1))
            : throw new DistributionException(null, $"No StudentT has the data's kurtosis: {LightTails}.", "Fit Normal.");

    public override string? WhyImproper(FitModel model) =>
        model.Held("df") is null ? "as `df` grows, its likelihood levels off at a normal's instead of falling. Give `df`" : null;
}
