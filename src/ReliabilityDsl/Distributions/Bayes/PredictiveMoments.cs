using ReliabilityDsl.Distributions.Derived;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// The mean and sd of a predictive distribution that has them, by Gauss–Hermite rules over the posterior's scores.
/// Each is NaN where two rules of different order do not agree, and over three scores, where they would take too long.
/// </summary>
internal sealed class PredictiveMoments(Func<double[], Distribution?> given, int dimension)
{
    private const int CoarsePoints = 28;
    private const int FinePoints = 40;

    // As a share of the sd of a typical member.
    private const double Agreement = 1e-4;

    // Nodes of less weight lie beyond the posterior's tables.
    private const double LeastWeight = 1e-28;

    private readonly Lazy<(double Mean, double Sd)> agreed = new(() => Agreed(given, dimension));

    public double Mean => agreed.Value.Mean;

    public double Sd => agreed.Value.Sd;

    private static (double, double) Agreed(Func<double[], Distribution?> given, int dimension)
    {
        if (dimension > 2 || given(new double[dimension]) is not { } middle)
            return (double.NaN, double.NaN);
        var tolerance = Agreement * middle.StandardDeviation;
        var coarse = Integrate(given, dimension, GaussRule.Hermite(CoarsePoints));
        var fine = Integrate(given, dimension, GaussRule.Hermite(FinePoints));
        return (
            Math.Abs(fine.Mean - coarse.Mean) <= tolerance ? fine.Mean : double.NaN,
            Math.Abs(fine.Sd - coarse.Sd) <= tolerance ? fine.Sd : double.NaN);
    }

    // Var X = E Var(X | u) + Var E(X | u).
    private static (double Mean, double Sd) Integrate(Func<double[], Distribution?> given, int dimension, GaussRule rule)
    {
        var axis = rule.Nodes.Zip(rule.Weights, (z, weight) => (Z: z, Weight: weight)).ToList();
        var nodes = dimension == 1
            ? axis.Select(node => (Scores: new[] { node.Z }, node.Weight))
            : axis.SelectMany(_ => axis, (first, second) => (Scores: new[] { first.Z, second.Z }, Weight: first.Weight * second.Weight));
        var terms = nodes.Where(node => node.Weight > LeastWeight).SelectMany(node => Terms(given(node.Scores), node.Weight)).ToList();
        var mean = terms.Sum(term => term.Weight * term.Mean);
        var variance = terms.Sum(term => term.Weight * (term.Sd * term.Sd + (term.Mean - mean) * (term.Mean - mean)));
        return (mean, Math.Sqrt(variance));

        // A distribution that is made from others has no quick moments, so its own score becomes one more axis.
        IEnumerable<(double Weight, double Mean, double Sd)> Terms(Distribution? member, double weight) => member switch
        {
            null => [(weight, double.NaN, double.NaN)],
            { Size: 1 } or Mixture { IsOfFamilies: true } => [(weight, member.Mean, member.StandardDeviation)],
            _ => axis.Where(own => weight * own.Weight > LeastWeight).Select(own => (weight * own.Weight, member.FromNormal(own.Z), 0.0)),
        };
    }
}
