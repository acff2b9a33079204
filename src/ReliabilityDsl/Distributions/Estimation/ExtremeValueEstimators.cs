using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>For a family in which <paramref name="sign"/>·X has a Gumbel distribution.</summary>
internal sealed class GumbelEstimator(int sign) : Estimator
{
    /// <summary>The likelihood equations, with w = exp(−x/scale): scale = mean − Σ w·x/Σ w, and location = −scale·ln(mean of w).</summary>
    public static (double Location, double Scale) Solve(Sample sample)
    {
        var excess = Array.ConvertAll(sample.Values, x => x - sample.Least);
        var mean = excess.Average();
        var scale = Roots.Find(Residual, 1e-9 * mean, 1.01 * mean);
        var location = sample.Least - scale * Math.Log(excess.Average(x => Math.Exp(-x / scale)));
        return (location, scale);

        double Residual(double s) => s - mean + excess.Sum(x => x * Math.Exp(-x / s)) / excess.Sum(x => Math.Exp(-x / s));
    }

    public override IEnumerable<double[]> Starts(FitModel model, Sample sample)
    {
        var (location, scale) = Solve(sample.Select(x => sign * x));
        return [model.Pick(("location", sign * location), ("scale", scale))];
    }
}

/// <summary>For a family in which <paramref name="sign"/>·ln(X − shift) has a Gumbel distribution.</summary>
internal sealed class LogGumbelEstimator(int sign) : Estimator
{
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample)
    {
        var shift = model.Held("shift") ?? 0;
        var (logScale, inverseShape) = GumbelEstimator.Solve(sample.Select(x => sign * Math.Log(x - shift)));
        return [model.Pick(("shape", 1 / inverseShape), ("scale", Math.Exp(sign * logScale)))];
    }

    // A Weibull density rises from its shift as y^(shape − 1). Up to a shape of 2 the information on the shift is infinite.
    public override bool IsShiftRegular(FitModel model, double[] values) =>
        sign > 0 || (model.Held("shape") ?? model.ValueOf("shape", values)) > 2;

    // sign·X has a GEV distribution with ξ = sign/shape, and 1 + V² = Γ(1 − 2ξ)/Γ(1 − ξ)².
    protected override double CovAboveShift(FitModel model, SampleMoments moments)
    {
        const double NearestGumbel = 1e-4;
        var furthest = sign > 0 ? TailIndexEstimator.HighestXi : GevEstimator.LowestMatchedXi;
        var xi = moments.MatchSkewness(model.Family, each => sign * GevEstimator.Skewness(each), sign * NearestGumbel, furthest);
        return Math.Sqrt(Special.Expm1(Special.LogGammaSpread(-xi)));
    }

    // ln(X − shift) has the location ln(scale) and the scale 1/shape.
    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation)
    {
        if (model.Held("shape") is not null)
            return base.ByBayes(model, sample, cancellation);
        Distribution standard = sign > 0 ? new Gumbel(0, 1) : new GumbelMin(0, 1);
        double? location = model.Held("scale") is { } scale ? Math.Log(scale) : null;
        return new LocationScaleForm(standard, location, Scale: null, model.Held(FitModel.Shift) ?? 0).Posterior(sample, cancellation);
    }
}

/// <summary>For a family with a tail index ξ, which bounds it above where ξ is negative.</summary>
internal abstract class TailIndexEstimator : Estimator
{
    /// <summary>From ξ = ⅓ on there is no skewness.</summary>
    public const double HighestXi = 0.333333;

    // At ξ = −1 and below, the likelihood is unbounded at the end of the support. A search that comes this near is heading there.
    private const double LowestXi = -0.995;

    public override bool EstimatesBounds => true;

    public override bool MayCollapse => true;

    public override string? Divergence(FitModel model, double[] values) =>
        model.ValueOf("xi", values) < LowestXi ? "they end so abruptly at their greatest value that xi falls to −1" : null;

    // Below ξ = −½ the end of the support is estimated faster than 1/√n, and the information is infinite.
    public override bool IsRegular(FitModel model, double[] values) => !(model.ValueOf("xi", values) < -0.5);
}

internal sealed class GevEstimator : TailIndexEstimator
{
    /// <summary>Its skewness is far beyond that of any sample.</summary>
    public const double LowestMatchedXi = -10;

    // F(location) = 1/e for any ξ. A start must have all the data in its support, so ever wider ones are tried.
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        from xi in (double[])[0, 0.5, -0.3]
        from scale in (double[])[sample.RobustSd, sample.PopulationSd, sample.Greatest - sample.Least]
        select model.Pick(("location", sample.Quantile(0.37)), ("scale", scale), ("xi", xi));

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments)
    {
        var xi = moments.MatchSkewness(model.Family, Skewness, LowestMatchedXi, HighestXi);
        return moments.MatchMeanAndSd(new GEV(0, 1, xi));
    }

    // With rₖ = Γ(1 − kξ)/Γ(1 − ξ)ᵏ − 1. The terms cancel near ξ = 0, where the skewness is as good as a straight line.
    public static double Skewness(double xi)
    {
        const double Near = 1e-4;
        if (Math.Abs(xi) < Near)
            return double.Lerp(Skewness(-Near), Skewness(Near), (xi / Near + 1) / 2);
        var r2 = Special.Expm1(Special.LogGammaSpread(-xi));
        var r3 = Special.Expm1(Special.LogGamma1p(-3 * xi) - 3 * Special.LogGamma1p(-xi));
        return Math.Sign(xi) * (r3 - 3 * r2) / Math.Pow(r2, 1.5);
    }

    public override bool BoundsPrior(FitModel model) => model.Free.Count == 3;

    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        BoundsPrior(model) ? new GevPosterior(model, sample, cancellation) : base.ByBayes(model, sample, cancellation);
}

internal sealed class GeneralizedParetoEstimator : TailIndexEstimator
{
    public override bool AllowsValuesOnBounds => true;

    public override bool NeedsThreshold => true;

    public override double? LowerBound(FitModel model) => model.Held("location");

    public override ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation)
    {
        if (model.Held("location") is not null)
            return base.ByLikelihood(model, sample, cancellation);

        // The likelihood rises with the threshold until that reaches the least value.
        var rest = base.ByLikelihood(model.Holding("location", sample.Least), sample, cancellation);
        return rest.With(model.IndexOf("location"), sample.Least, double.NaN);
    }

    public override IEnumerable<double[]> Starts(FitModel model, Sample sample)
    {
        var threshold = model.Held("location") ?? 0;
        return [model.Pick(("scale", sample.Mean - threshold), ("xi", 0)), model.Pick(("scale", sample.Greatest - threshold), ("xi", 0))];
    }

    public override bool MatchCanHold(FitModel model, string name) => name == "location";

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments)
    {
        if (model.Held("location") is { } threshold)
        {
            var excess = moments.Mean - threshold;
            var ratio = Math.Pow(excess / moments.Sd, 2);
            return new GeneralizedPareto(threshold, excess * (1 + ratio) / 2, (1 - ratio) / 2).Parameters;
        }

        var xi = moments.MatchSkewness(model.Family, Skewness, -20, HighestXi);
        return moments.MatchMeanAndSd(new GeneralizedPareto(0, 1, xi));
    }

    private static double Skewness(double xi) => 2 * (1 + xi) * Math.Sqrt(1 - 2 * xi) / (1 - 3 * xi);

    public override ParameterPosterior ByBayes(FitModel model, Sample sample, CancellationToken cancellation) =>
        model.Held("xi") is null ? Priors.OfPeaks(model, sample, cancellation) : base.ByBayes(model, sample, cancellation);

    public override bool BoundsPrior(FitModel model) => model.Held("xi") is null;
}
