using ReliabilityDsl.Distributions.Estimation;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// Data as a few hundred weighted values that give the same likelihood, since a posterior needs it some 50,000 times.
/// A long run of neighbouring values is replaced by Chebyshev points, weighted so that the sum of any polynomial of a lower degree
/// is kept. Runs double in length from both ends and from the median, which is where a density may have a bound or a kink.
/// </summary>
internal sealed class CondensedSample(Sample sample, double centre)
{
    private const int PointsOfRun = 8;

    private readonly (double Value, double Weight)[] censored = Condensed(sample.CensoredTallies, centre);

    /// <summary>The observed values less the centre.</summary>
    public (double Value, double Weight)[] Observed { get; } = Condensed(sample.Tallies, centre);

    /// <summary>Σ ln f(y) over the observed and Σ ln(1 − F(y)) over the censored values, at y = slope·(x − centre) + intercept.</summary>
    public double LogLikelihood(Distribution distribution, double slope, double intercept)
    {
        var sum = 0.0;
        foreach (var (value, weight) in Observed)
            sum += weight * distribution.LogPdf(slope * value + intercept);
        foreach (var (value, weight) in censored)
            sum += weight * distribution.LogSf(slope * value + intercept);
        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    private static (double, double)[] Condensed((double Value, int Count)[] rising, double centre)
    {
        var count = rising.Length;
        var cuts = new SortedSet<int> { 0, count / 2, count };
        for (var length = PointsOfRun; length < count / 4; length *= 2)
            cuts.UnionWith([length, count / 2 - length, count / 2 + length, count - length]);
        var weighted = Array.ConvertAll(rising, tally => (tally.Value - centre, (double)tally.Count));
        return [.. cuts.Zip(cuts.Skip(1)).SelectMany(run => OfRun(weighted[run.First..run.Second]))];
    }

    // Each value hands its weight to the points by their Lagrange polynomials.
    private static (double, double)[] OfRun((double Value, double Weight)[] run)
    {
        if (run.Length <= 2 * PointsOfRun)
            return run;
        var points = new ChebyshevPoints(PointsOfRun, run[0].Value, run[^1].Value);
        var weights = new double[PointsOfRun];
        var shares = new double[PointsOfRun];
        foreach (var (value, weight) in run)
        {
            points.Lagrange(value, shares);
            for (var j = 0; j < PointsOfRun; j++)
                weights[j] += weight * shares[j];
        }

        return [.. points.Nodes.Zip(weights)];
    }
}
