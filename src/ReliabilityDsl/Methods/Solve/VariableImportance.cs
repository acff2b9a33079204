using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>Which variables matter, from samples of failure, so that it holds for any number and shape of regions.</summary>
internal static class VariableImportance
{
    // Keeps the work to a moment. With dependence a point's scores take a product with a matrix, as dear as a pass per 20 variables.
    private const int MostCoordinates = 4_000_000;
    private const int VariablesPerPass = 20;

    // With fewer effective samples a variance says nothing.
    private const double FewestSamples = 10;

    // Noise alone gives each variable about 2/n, which among thousands would drown the few that matter. That is taken off, and
    // as much again for its scatter, which over the k modes of a field grows as √k.
    private const double NoiseOfCoordinate = 2;

    // The noise is χ²₂/n, so what is left of it after that averages 2e⁻²/n. Shares of which half is such noise are not given.
    private const double NoiseLeft = 0.27;

    /// <summary>
    /// Shares of m² + (v − 1)²/(v + 1), where m and v are the mean and variance of a variable's normal score given failure. For one plane
    /// far from the origin they are FORM's α²; a variable that fails at both its ends shows in v. Null if there are too few samples.
    /// </summary>
    public static NamedValues? Of(Problem problem, IReadOnlyList<WeightedPoint> failures)
    {
        var isDependent = problem.Space.Links.Count > 0;
        var passes = isDependent ? (problem.Dimension / VariablesPerPass) + 1 : 1;
        var points = failures.Take(MostCoordinates / problem.Dimension / passes).ToList();
        var effectiveCount = WeightedPoint.EffectiveCount(points);
        if (effectiveCount < FewestSamples)
            return null;

        var means = new double[problem.Dimension];
        var squares = new double[problem.Dimension];
        foreach (var (point, share) in points.Zip(WeightedPoint.Shares(points)))
        {
            var scores = isDependent ? problem.ToScores(point.U) : point.U;
            for (var i = 0; i < scores.Length; i++)
            {
                means[i] += share * scores[i];
                squares[i] += share * scores[i] * scores[i];
            }
        }

        var wholes = problem.Wholes.ToList();
        var effects = wholes.ConvertAll(whole =>
        {
            var noise = NoiseOfCoordinate * (whole.Count() + Math.Sqrt(whole.Count())) / effectiveCount;
            return Math.Max(0, whole.Sum(i => Effect(means[i], squares[i] - (means[i] * means[i]))) - noise);
        });
        var total = effects.Sum();
        var standsOut = total > 2 * NoiseLeft * wholes.Count / effectiveCount;
        return standsOut ? new(wholes.ConvertAll(whole => whole.Key), effects.ConvertAll(effect => effect / total)) : null;
    }

    private static double Effect(double mean, double variance) => (mean * mean) + (Math.Pow(variance - 1, 2) / (variance + 1));
}
