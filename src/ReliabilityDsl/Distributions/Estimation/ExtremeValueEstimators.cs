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
}

/// <summary>For a family with a tail index ξ, which bounds it above where ξ is negative.</summary>
internal abstract class TailIndexEstimator : Estimator
{
    /// <summary>From ξ = ⅓ on there is no skewness.</summary>
    protected const double HighestXi = 0.333333;

    public override bool EstimatesBounds => true;

    public override DistributionException NoMaximum(FitModel model) =>
        NoMaximum(model, "they are too few, or end too abruptly, to settle xi");
}

internal sealed class GevEstimator : TailIndexEstimator
{
    // F(location) = 1/e for any ξ. A start must have all the data in its support, so ever wider ones are tried.
    public override IEnumerable<double[]> Starts(FitModel model, Sample sample) =>
        from xi in (double[])[0, 0.5, -0.3]
        from scale in (double[])[sample.RobustSd, sample.PopulationSd, sample.Greatest - sample.Least]
        select model.Pick(("location", sample.Quantile(0.37)), ("scale", scale), ("xi", xi));

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments)
    {
        var xi = moments.MatchSkewness(model.Family, Skewness, -10, HighestXi);
        return moments.MatchMeanAndSd(new GEV(0, 1, xi));
    }

    // With rₖ = Γ(1 − kξ)/Γ(1 − ξ)ᵏ − 1. The terms cancel near ξ = 0, where the skewness is as good as a straight line.
    private static double Skewness(double xi)
    {
        const double Near = 1e-4;
        if (Math.Abs(xi) < Near)
            return double.Lerp(Skewness(-Near), Skewness(Near), (xi / Near + 1) / 2);
        var r2 = Special.Expm1(Special.LogGammaSpread(-xi));
        var r3 = Special.Expm1(Special.LogGamma1p(-3 * xi) - 3 * Special.LogGamma1p(-xi));
        return Math.Sign(xi) * (r3 - 3 * r2) / Math.Pow(r2, 1.5);
    }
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
        var held = new Dictionary<string, double>(model.Given) { ["location"] = sample.Least };
        var rest = base.ByLikelihood(new FitModel(model.Family, held), sample, cancellation);
        return new([sample.Least, .. rest.Values], [double.NaN, .. rest.StandardErrors]);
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
}
