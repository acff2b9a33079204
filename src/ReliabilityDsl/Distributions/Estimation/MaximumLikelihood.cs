using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The parameters under which the data are most likely, with standard errors from the observed information.</summary>
internal static class MaximumLikelihood
{
    // A density is a spike on a value if it is so many times that of all the probability spread from there to the other values.
    private const double Spike = 100;

    // A value that is rarer than this does not draw the fit to itself.
    private const double TiedShare = 0.1;

    // In a larger sample, a search that ends in a spike settles the matter. In a smaller one another start may find a local maximum.
    private const int SmallSample = 1_000;

    // With fewer observed values than this for each parameter, their number is the likeliest cause of a failure.
    private const int FewPerParameter = 5;

    /// <summary>By Newton's method, from each of the family's starts. Positive parameters are searched by their logarithms.</summary>
    /// <exception cref="DistributionException">The likelihood has no maximum.</exception>
    public static ParameterEstimate Search(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var estimator = model.Family.Estimator;
        var isLog = model.Free.Select(p => p.Name is "scale" or "sd" or "shape" or "sigmaLn" or "rate" or "alpha" or "beta" or "df")
            .ToArray();
        string? divergence = null;
        var hasCollapsed = false;
        foreach (var start in estimator.Starts(model, sample.Pooled))
        {
            isLog = [.. isLog.Select((log, i) => log && start[i] > 0)];
            var point = start.Select((value, i) => isLog[i] ? Math.Log(value) : value).ToArray();
            var scales = model.Free.Select((p, i) => Math.Pow(sample.Pooled.Sd, isLog[i] ? 0 : p.UnitPower) / Math.Sqrt(sample.Count));
            if (LikelihoodPeak.Find(LogLikelihood, point, [.. scales], HasDiverged) is { } peak)
                return EstimateAt(peak);
            if (hasCollapsed && sample.Count > SmallSample)
                break;
        }

        throw hasCollapsed ? Collapsed(model, sample) : estimator.NoMaximum(model, divergence ?? Unsettled(model, sample));

        double[] Native(double[] point) => [.. point.Select((value, i) => isLog[i] ? Math.Exp(value) : value)];

        ParameterEstimate EstimateAt(LikelihoodPeak peak)
        {
            var values = Native(peak.Point);
            var errors = peak.Variances.Select((variance, i) => Math.Sqrt(variance) * (isLog[i] ? values[i] : 1));
            return new(values, estimator.IsRegular(model, values) ? [.. errors] : Array.ConvertAll(values, _ => double.NaN));
        }

        bool HasDiverged(double[] point)
        {
            var values = Native(point);
            var reason = estimator.Divergence(model, values);
            var isSpike = estimator.MayCollapse && IsSpike(model.Create(values), sample);
            divergence ??= reason;
            hasCollapsed |= isSpike;
            return isSpike || reason is not null;
        }

        double LogLikelihood(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = Native(point);
            return model.ValueOf("xi", values) <= -1 ? double.NegativeInfinity : model.LogLikelihood(values, sample);
        }
    }

    private static bool IsSpike(Distribution fitted, Sample sample)
    {
        var tie = sample.Commonest;
        return tie.Count > Math.Max(1, TiedShare * sample.Count) && fitted.Pdf(tie.Value) * tie.Distance > Spike;
    }

    private static DistributionException Collapsed(FitModel model, Sample sample) => model.Family.Estimator.NoMaximum(
        model,
        $"{Words.Count(sample.Commonest.Count)} of the {Words.Count(sample.Count)} values are {model.Show(sample.Commonest.Value)}, " +
        "and the fit narrows to a spike there",
        "If that value stands for \"none\" or for a missing one, fit the others alone.");

    private static string Unsettled(FitModel model, Sample sample)
    {
        var names = Words.List(model.Free.Select(parameter => parameter.Name));
        return sample.Count < FewPerParameter * model.Free.Count
            ? $"with {Words.Count(sample.Count, "observed value")} they are too few to settle {names}"
            : $"no search for {names} came to rest";
    }
}
