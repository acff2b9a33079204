using ReliabilityDsl.Dependence;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>
/// How β changes when one variable is given another distribution, to first order and without evaluating g:
/// δβ = −γᵢ·δxᵢ/xᵢ′(zᵢ) − β·γᵢ·Σⱼ γⱼ·δρᵢⱼ, where δx is the change in the quantile at the design point's score z, and δρ the
/// change in the normal correlation that keeps a Pearson correlation as stated.
/// </summary>
internal sealed class MomentSensitivity
{
    // The step along α over which the scores are differenced, and a variance that is zero within the error of that.
    private const double Step = 1e-5;
    private const double NoVariance = 1e-9;

    private readonly Problem problem;
    private readonly double beta;
    private readonly double[] gamma;
    private readonly double[] scores;
    private readonly Dictionary<RandomVariable, int> positions;
    private readonly ILookup<RandomVariable, (RandomVariable Other, double Stated)> correlations;
    private readonly Dictionary<(Distribution, Distribution, double), double> normalCorrelations = [];

    public MomentSensitivity(Problem problem, DesignPoint point, double[] gamma)
    {
        this.problem = problem;
        beta = point.Beta;
        this.gamma = gamma;
        scores = problem.ToScores(point.U);
        positions = ImportanceVector.Positions(problem);
        correlations = problem.Space.Links.OfType<CorrelationLink>().SelectMany(link => link.Pairs)
            .Where(link => link.Kind == CorrelationKind.Pearson && link.Stated != 0)
            .SelectMany(link => new[] { (Own: link.A, Other: link.B, link.Stated), (Own: link.B, Other: link.A, link.Stated) })
            .ToLookup(end => end.Own, end => (end.Other, end.Stated));
    }

    /// <summary>The first-order β as a function of one variable's distribution, less a constant.</summary>
    public Func<Distribution, double> BetaGiven(int index)
    {
        var variable = problem.Variables[index];
        var z = scores[index];
        var own = problem.LawOf(variable).Fixed!;
        var x = own.FromNormal(z);
        var slope = own.NormalSlope(z, x);
        return changed =>
        {
            var byQuantile = (changed.FromNormal(z) - x) / slope;
            var byCorrelations = correlations[variable].Sum(link =>
                gamma[positions[link.Other]] * NormalCorrelation(changed, problem.LawOf(link.Other).Fixed!, link.Stated));
            return -gamma[index] * (byQuantile + (beta * byCorrelations));
        };
    }

    /// <summary>
    /// β with a variable at its median, over β: 1/sd(α·u − γᵢzᵢ) for the linearised G. For an independent variable that is 1/√(1 − αᵢ²).
    /// </summary>
    public double[] OmissionFactors(DesignPoint point)
    {
        var covariances = problem.Space.Links.Count == 0
            ? point.Alpha
            : Vectors.Divided(Vectors.Plus(ScoresAt(Step), -1, ScoresAt(-Step)), 2 * Step);
        var variances = gamma.Zip(covariances, (g, c) => 1 - (2 * g * c) + (g * g));
        return [.. variances.Select(variance => variance > NoVariance ? 1 / Math.Sqrt(variance) : double.PositiveInfinity)];

        double[] ScoresAt(double depth) => problem.ToScores(Vectors.Plus(point.U, depth, point.Alpha));
    }

    private double NormalCorrelation(Distribution own, Distribution other, double stated)
    {
        if (normalCorrelations.TryGetValue((own, other, stated), out var known))
            return known;
        return normalCorrelations[(own, other, stated)] =
            Nataf.NormalCorrelation(CorrelationKind.Pearson, stated, own, other) ?? double.NaN;
    }
}
