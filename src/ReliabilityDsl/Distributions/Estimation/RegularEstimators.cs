using ReliabilityDsl.Distributions.Families;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>Searches for the greatest likelihood from the distribution with the data's mean and sd.</summary>
internal class MomentStartEstimator : Estimator
{
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        [model.Pick(Match(model, new(sample.Mean, sample.PopulationSd, Skewness: 0, ExcessKurtosis: 0)))];
}

/// <summary>The likelihood is greatest at the mean and the sd of the data.</summary>
internal sealed class NormalEstimator : Estimator
{
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        [model.Pick(("mean", sample.Mean), ("sd", sample.PopulationSd))];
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
}

internal sealed class GammaEstimator : MomentStartEstimator
{
    public override double? LowerBound(FitModel model) => 0;
}

/// <summary>mean = shift + 1/rate.</summary>
internal sealed class ExponentialEstimator : MomentStartEstimator
{
    public override bool AllowsValuesOnBounds => true;

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments) =>
        new Exponential(moments.Mean - model.Held("shift")!.Value, 0).Parameters;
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

    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        [model.Pick(("df", 5), ("location", sample.Median), ("scale", sample.RobustSd))];

    public override DistributionException NoMaximum(FitModel model) =>
        NoMaximum(model, $"{LightTails}, or many values are the same", "Fit Normal, or give df.");

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments) =>
        moments.ExcessKurtosis > 0
            ? moments.MatchMeanAndSd(new StudentT(4 + 6 / moments.ExcessKurtosis, 0, 1))
            : throw new DistributionException(null, $"No StudentT has the data's kurtosis: {LightTails}.", "Fit Normal.");
}
