namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>
/// The parameters that give the data's own moments, one moment for each parameter, with standard errors by the delta method.
/// </summary>
internal static class MethodOfMoments
{
    /// <exception cref="DistributionException">No member of the family has these moments.</exception>
    public static ParameterEstimate Of(FitModel model, Sample sample)
    {
        var estimator = model.Family.Estimator;
        if (model.Given.Keys.FirstOrDefault(name => !estimator.MatchCanHold(model, name)) is { } held)
            throw new DistributionException(held, $"A fit by moments cannot hold {held}.", "Use method = \"mle\".");

        // Everything is a function of the means of y, y², y³ and y⁴, for the standardised values y.
        var reduced = Array.ConvertAll(sample.Values, x => (x - sample.Mean) / sample.Sd);
        var powers = Enumerable.Range(1, 4).Select(k => reduced.Average(y => Math.Pow(y, k))).ToArray();
        var values = Solve(powers);
        var slopes = Enumerable.Range(0, 4).Select(Slopes).ToArray();
        return new(values, [.. values.Select((_, j) => Math.Sqrt(reduced.Sum(y => Math.Pow(Influence(j, y), 2))) / sample.Count)]);

        double[] Solve(double[] means) => model.Pick(estimator.Match(model, Central(means, sample)));

        double Influence(int j, double y) =>
            slopes[0][j] * (y - powers[0]) + slopes[1][j] * (y * y - powers[1]) + slopes[2][j] * (y * y * y - powers[2])
                + slopes[3][j] * (y * y * y * y - powers[3]);

        double[] Slopes(int k)
        {
            const double Step = 1e-5;
            try
            {
                return [.. Moved(Step).Zip(Moved(-Step), (up, down) => (up - down) / (2 * Step))];
            }
            catch (DistributionException)
            {
                return Array.ConvertAll(values, _ => double.NaN);
            }

            double[] Moved(double by) => Solve([.. powers.Select((mean, i) => i == k ? mean + by : mean)]);
        }
    }

    private static SampleMoments Central(double[] m, Sample sample)
    {
        var variance = m[1] - m[0] * m[0];
        var third = m[2] - 3 * m[0] * m[1] + 2 * Math.Pow(m[0], 3);
        var fourth = m[3] - 4 * m[0] * m[2] + 6 * m[0] * m[0] * m[1] - 3 * Math.Pow(m[0], 4);
        var sd = sample.Sd * Math.Sqrt(variance * sample.Count / (sample.Count - 1));
        return new(sample.Mean + sample.Sd * m[0], sd, third / Math.Pow(variance, 1.5), fourth / (variance * variance) - 3);
    }
}
