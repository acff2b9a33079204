namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The parameters under which the data are most likely, with standard errors from the observed information.</summary>
internal static class MaximumLikelihood
{
    // Past this many degrees of freedom a t distribution is a normal one for any sample that can be had.
    private const double NormalDf = 1e4;

    // At ξ = −1 and below, the likelihood is unbounded at the end of the support. A search that comes this near is heading there.
    private const double LowestXi = -0.995;

    /// <summary>By Newton's method, from each of the family's starts. Positive parameters are searched by their logarithms.</summary>
    /// <exception cref="DistributionException">The likelihood has no maximum.</exception>
    public static ParameterEstimate Search(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var isLog = model.Free.Select(p => p.Name is "scale" or "sd" or "shape" or "sigmaLn" or "rate" or "alpha" or "beta" or "df")
            .ToArray();
        foreach (var start in model.Family.Estimator.Starts(model, sample))
        {
            isLog = [.. isLog.Select((log, i) => log && start[i] > 0)];
            var point = start.Select((value, i) => isLog[i] ? Math.Log(value) : value).ToArray();
            var scales = model.Free.Select((p, i) => Math.Pow(sample.Sd, isLog[i] ? 0 : p.UnitPower) / Math.Sqrt(sample.Count)).ToArray();
            if (LikelihoodPeak.Find(LogLikelihood, point, scales, HasDiverged) is not { } peak)
                continue;
            var values = Native(peak.Point);

            // Below ξ = −½ the end of the support is estimated faster than 1/√n, and the information is infinite.
            var isRegular = !(Value("xi", values) < -0.5);
            return new(
                values,
                [.. peak.Variances.Select((variance, i) => isRegular ? Math.Sqrt(variance) * (isLog[i] ? values[i] : 1) : double.NaN)]);
        }

        throw model.Family.Estimator.NoMaximum(model);

        double[] Native(double[] point) => [.. point.Select((value, i) => isLog[i] ? Math.Exp(value) : value)];

        double Value(string name, double[] values) => values.Where((_, i) => model.Free[i].Name == name).FirstOrDefault(double.NaN);

        bool HasDiverged(double[] point) => Value("df", Native(point)) > NormalDf || Value("xi", Native(point)) < LowestXi;

        double LogLikelihood(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = Native(point);
            return Value("xi", values) <= -1 ? double.NegativeInfinity : model.LogLikelihood(values, sample);
        }
    }
}
