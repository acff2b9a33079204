using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>Which variables matter, from samples of failure, so that it holds for any number and shape of regions.</summary>
internal static class VariableImportance
{
    private const int MostCoordinates = 4_000_000;

    /// <summary>
    /// Shares of m² + (v − 1)²/(v + 1), where m and v are the mean and variance of a variable's normal score given failure. For one plane
    /// far from the origin they are FORM's α²; a variable that fails at both its ends shows in v. Null if there are too few samples.
    /// </summary>
    public static double[]? Of(Problem problem, IReadOnlyList<WeightedPoint> failures)
    {
        var points = failures.Take(MostCoordinates / problem.Dimension / (problem.Space.Links.Count > 0 ? problem.Dimension / 20 + 1 : 1))
            .ToList();
        var evidence = WeightedPoint.EffectiveCount(points);
        if (evidence < 10)
            return null;
        var (means, squares) = (new double[problem.Dimension], new double[problem.Dimension]);
        foreach (var (point, share) in points.Zip(WeightedPoint.Shares(points)))
        {
            var scores = problem.Space.Links.Count > 0 ? problem.ToScores(point.U) : point.U;
            for (var i = 0; i < scores.Length; i++)
                (means[i], squares[i]) = (means[i] + (share * scores[i]), squares[i] + (share * scores[i] * scores[i]));
        }

        // Noise alone gives each variable about 2/n, which among thousands would drown the few that matter.
        double[] effects = [.. means.Zip(squares, (mean, square) => Math.Max(0, Effect(mean, square - (mean * mean)) - (4 / evidence)))];
        var total = effects.Sum();
        return total > 0 ? Array.ConvertAll(effects, effect => effect / total) : null;
    }

    private static double Effect(double mean, double variance) => (mean * mean) + (Math.Pow(variance - 1, 2) / (variance + 1));
}
