using ReliabilityDsl.Distributions.Bayes;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The extremes. The standard error is that of the least or greatest of n uniform values.</summary>
internal sealed class UniformEstimator : Estimator
{
    public override bool EstimatesBounds => true;

    public override bool TakesCensored => false;

    public override bool AllowsValuesOnBounds => true;

    public override ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var n = (double)sample.Count;
        var width = (model.Held("upper") ?? sample.Greatest) - (model.Held("lower") ?? sample.Least);
        var error = width / (n + 1) * Math.Sqrt(n / (n + 2));
        return new(model.Pick(("lower", sample.Least), ("upper", sample.Greatest)), model.Pick(("lower", error), ("upper", error)));
    }

    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        Priors.OfBounds(model, sample, cancellation);
}

/// <summary>The median, and the mean distance from it. The information on each is n/scale².</summary>
internal sealed class LaplaceEstimator : Estimator
{
    public override bool TakesCensored => false;

    public override ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var location = model.Held("location") ?? sample.Median;
        var scale = model.Held("scale") ?? sample.Values.Average(x => Math.Abs(x - location));
        var error = scale / Math.Sqrt(sample.Count);
        return new(model.Pick(("location", location), ("scale", scale)), model.Pick(("location", error), ("scale", error)));
    }
}
