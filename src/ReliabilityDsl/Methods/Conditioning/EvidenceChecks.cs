using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>Whether the model could well have produced the evidence. The likelihood cannot tell, as each value shrinks it.</summary>
/// <remarks>
/// If the model is right, a draw of the posterior is a draw of the prior, and the observations are draws of their distributions there.
/// So both have standard normal scores. The p-value of those scores is averaged over the posterior, and a right model gives an average
/// below a with a probability of at most 2a, however many observations there are.
/// </remarks>
internal static class EvidenceChecks
{
    // Data 4 standard deviations from the prior pass the first. The second is lower, since real scatter is never quite as stated.
    private const double UnlikelyPrior = 1e-4;
    private const double UnlikelyScatter = 1e-6;

    private const int Draws = 24;

    public static IEnumerable<ResultWarning> Of(Posterior posterior, JointProbability z)
    {
        var isLikely = posterior.Evidence.Observations.Count == 0 && z.Result.Pf > UnlikelyPrior;
        if (isLikely || z.SamplesOrAny(Draws) is not [_, ..] drawn)
            yield break;
        List<WeightedPoint> sample = [.. drawn.Zip(WeightedPoint.Shares(drawn), (point, share) => point with { Weight = share })];
        if (Misfit(posterior.Evidence, z.Problem, sample) is { } misfit)
            yield return misfit;
        if (z.Problem.LimitState.IsExpensive || InformedSpace.Of(posterior.Problem, withConditions: true) is not { Dimension: > 0 } space)
            yield break;
        var p = sample.Sum(draw => draw.Weight * PValue(space.Project(z.Problem.PriorCoordinates(draw.U))));
        if (p < UnlikelyPrior)
            yield return EvidenceWarnings.FarFromPrior(p, z.Problem, sample.MaxBy(draw => draw.Weight)!.U, posterior.Auxiliary);
    }

    private static ResultWarning? Misfit(Evidence evidence, Problem problem, List<WeightedPoint> sample)
    {
        var observations = evidence.Observations;
        if (observations.Count == 0)
            return null;
        var operands = new ScalarProgram(problem.Space.Express([.. observations.SelectMany(each => each.Law.Operands)]), problem.Dimension);
        var p = 0.0;
        double[] scores = [];
        foreach (var draw in sample)
        {
            scores = Scores(observations, observations.Any(each => each.Law.Operands.Length > 0) ? operands.EvaluateAll(draw.U) : []);
            p += draw.Weight * PValue(scores);
            if (!(p < UnlikelyScatter))
                return null;
        }

        var worst = scores.Index().MaxBy(score => Math.Abs(score.Item));
        var (value, unit) = observations.SelectMany(each => each.Values.Select(x => (x, each.Unit))).ElementAt(worst.Index);
        var rootMeanSquare = Vectors.Norm(scores) / Math.Sqrt(scores.Length);
        return EvidenceWarnings.Misfit(rootMeanSquare, unit.FromSI(value), unit.Symbol, Math.Abs(worst.Item));
    }

    private static double[] Scores(IReadOnlyList<Observation> observations, double[] operands)
    {
        var scores = new List<double>();
        var first = 0;
        foreach (var (values, law, _) in observations)
        {
            var distribution = law.Given(operands.AsSpan(first, law.Operands.Length));
            first += law.Operands.Length;
            scores.AddRange(values.Select(x => distribution is null ? 0 : Score(distribution, x)));
        }

        return [.. scores];
    }

    // An atom spans a range of scores, and gets the one nearest to 0.
    private static double Score(Distribution distribution, double x)
    {
        var score = distribution.ToNormal(x);
        if (distribution.HasAtoms)
            score = Math.Clamp(0, Math.Min(score, distribution.ToNormal(Math.BitDecrement(x))), score);
        return double.IsFinite(score) ? score : 0;
    }

    // The smaller of two tests, doubled: χ² on the sum of squares, and Bonferroni's on the largest score.
    private static double PValue(double[] scores)
    {
        var together = IncompleteGamma.Tails(scores.Length / 2.0, Vectors.Dot(scores, scores) / 2).Above;
        var alone = 2 * scores.Length * StandardNormal.Sf(scores.Max(Math.Abs));
        return scores.Length == 1 ? alone : Math.Min(1, 2 * Math.Min(together, alone));
    }
}
