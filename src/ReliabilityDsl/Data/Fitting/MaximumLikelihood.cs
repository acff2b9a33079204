using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Data;

/// <summary>The parameters under which the data are most likely, with standard errors from the observed information.</summary>
internal static class MaximumLikelihood
{
    // Past this many degrees of freedom a t distribution is a normal one for any sample that can be had.
    private const double NormalDf = 1e4;

    /// <exception cref="DistributionException">The likelihood has no maximum.</exception>
    public static Estimate Of(FitModel model, Sample sample, CancellationToken cancellation) => model.Family.Name switch
    {
        "Uniform" => IrregularFits.Uniform(model, sample),
        "Laplace" => IrregularFits.Laplace(model, sample),
        "Triangular" => IrregularFits.Triangular(model, sample),
        "GeneralizedPareto" when model.Held("location") is null => AboveLeast(model, sample, cancellation),
        _ => Regular(model, sample, cancellation),
    };

    private static Estimate Regular(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var isLog = model.Free.Select(p => p.Name is "scale" or "sd" or "shape" or "sigmaLn" or "rate" or "alpha" or "beta" or "df")
            .ToArray();
        foreach (var start in Starts(model, sample).Select(model.Pick))
        {
            isLog = [.. isLog.Select((log, i) => log && start[i] > 0)];
            var point = start.Select((value, i) => isLog[i] ? Math.Log(value) : value).ToArray();
            var scales = model.Free.Select((p, i) => Math.Pow(sample.Sd, isLog[i] ? 0 : p.UnitPower) / Math.Sqrt(sample.Count)).ToArray();
            if (LikelihoodPeak.Find(LogLikelihood, point, scales, IsLost) is not { } peak)
                continue;
            var values = Native(peak.Point);

            // Below ξ = −½ the end of the support is estimated faster than 1/√n, and the information is infinite.
            var isRegular = !(Value("xi", values) < -0.5);
            return new(
                values,
                [.. peak.Variances.Select((variance, i) => isRegular ? Math.Sqrt(variance) * (isLog[i] ? values[i] : 1) : double.NaN)]);
        }

        throw NoMaximum(model.Family.Name);

        double[] Native(double[] point) => [.. point.Select((value, i) => isLog[i] ? Math.Exp(value) : value)];

        double Value(string name, double[] values) => values.Where((_, i) => model.Free[i].Name == name).FirstOrDefault(double.NaN);

        bool IsLost(double[] point) => Value("df", Native(point)) > NormalDf || Value("xi", Native(point)) < -0.995;

        double LogLikelihood(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = Native(point);
            return Value("xi", values) <= -1 ? double.NegativeInfinity : model.LogLikelihood(values, sample);
        }
    }

    // The likelihood rises with the threshold until that reaches the least value.
    private static Estimate AboveLeast(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var rest = Regular(
            new(model.Family, new Dictionary<string, double>(model.Given) { ["location"] = sample.Least }), sample, cancellation);
        return new([sample.Least, .. rest.Values], [double.NaN, .. rest.StandardErrors]);
    }

    private static DistributionException NoMaximum(string family) => new(
        null,
        $"The likelihood of {family} has no maximum for these data" + family switch
        {
            "StudentT" => ": their tails are no heavier than a normal's, or many values are the same.",
            "GEV" or "GeneralizedPareto" => ": they are too few, or end too abruptly, to settle xi.",
            _ => ".",
        },
        family == "StudentT" ? "Fit Normal, or give df." : "Give one of its parameters, or try method = \"moments\".");

    // Where to search from: the maximum itself where that has a closed form, and otherwise estimates from moments or quantiles.
    private static IEnumerable<(string, double)[]> Starts(FitModel model, Sample sample)
    {
        var (mean, sd, spread) = (sample.Mean, sample.PopulationSd, sample.Quantile(0.75) - sample.Quantile(0.25));
        var robustSd = spread > 0 ? spread / 1.35 : sd;
        var (shift, sign) = (model.Held("shift") ?? 0, model.Family.Name is "GumbelMin" or "Weibull" ? -1 : 1);
        switch (model.Family.Name)
        {
            case "Normal":
                return [[("mean", mean), ("sd", sd)]];
            case "LogNormal":
                var logs = sample.Select(x => Math.Log(x - shift));
                return [[("muLn", logs.Mean), ("sigmaLn", logs.PopulationSd)]];
            case "Gumbel" or "GumbelMin":
                var (location, scale) = OfGumbel(sample.Select(x => sign * x));
                return [[("location", sign * location), ("scale", scale)]];
            case "Frechet" or "Weibull":
                var (logScale, inverseShape) = OfGumbel(sample.Select(x => sign * Math.Log(x - shift)));
                return [[("shape", 1 / inverseShape), ("scale", Math.Exp(sign * logScale))]];
            case "StudentT":
                return [[("df", 5), ("location", sample.Median), ("scale", robustSd)]];
            case "GEV":
                return from xi in (double[])[0, 0.5, -0.3]
                       from size in (double[])[robustSd, sd, sample.Greatest - sample.Least]
                       select ((string, double)[])[("location", sample.Quantile(0.37)), ("scale", size), ("xi", xi)];
            case "GeneralizedPareto":
                var threshold = model.Held("location") ?? 0;
                return ((double[])[mean, sample.Greatest]).Select(far => ((string, double)[])[("scale", far - threshold), ("xi", 0)]);
            default:
                return Catalogue.BuiltIn.Find(model.Family.Name) == model.Family
                    ? [[.. MethodOfMoments.Match(model, new(mean, sd, 0, 0)).Select(p => (p.Name, p.Value))]]
                    : model.Family.Examples.SelectMany(example => Rescaled(model, example, sample));
        }
    }

    // With w = exp(−x/scale): scale = mean − Σ w·x/Σ w, and location = −scale·ln(mean of w). The others are Gumbel in −x or ±ln x.
    private static (double Location, double Scale) OfGumbel(Sample sample)
    {
        var excess = Array.ConvertAll(sample.Values, x => x - sample.Least);
        var mean = excess.Average();
        var scale = Roots.Find(
            s => s - mean + excess.Sum(x => x * Math.Exp(-x / s)) / excess.Sum(x => Math.Exp(-x / s)), 1e-9 * mean, 1.01 * mean);
        return (sample.Least - scale * Math.Log(excess.Average(x => Math.Exp(-x / scale))), scale);
    }

    // An added family is searched from its examples, scaled to the data.
    private static IEnumerable<(string, double)[]> Rescaled(FitModel model, DistributionArguments example, Sample sample)
    {
        var distribution = model.Family.Create(example);
        var known = distribution.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value);
        double[] factors =
            [sample.Median / distribution.Quantile(0.5), 2 * sample.Sd / (distribution.Quantile(0.84) - distribution.Quantile(0.16)), 1];
        return factors.Where(factor => factor > 0 && model.Free.All(p => known.ContainsKey(p.Name)))
            .Select(factor => model.Free.Select(p => (p.Name, known[p.Name] * Math.Pow(factor, p.UnitPower))).ToArray());
    }
}
