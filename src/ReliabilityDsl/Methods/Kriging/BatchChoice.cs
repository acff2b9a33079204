using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// Chooses where to evaluate next. AK-MCS takes the one point whose sign is most in doubt (Echard, Gayton and Lemaire, 2011). A batch of
/// such points would crowd together, so each is chosen here for how much of the doubtful probability it settles, given those before it.
/// </summary>
internal static class BatchChoice
{
    // The work goes with the square of the candidates. A large batch still needs several for each point that it takes.
    private const int FewestCandidates = 200;
    private const int CandidatesPerPoint = 4;

    // However uneven the weights, the candidates have this many different points among them.
    private const int FewestDistinct = 20;

    // Added to a variance before dividing by it, since that of a point already chosen is 0.
    private const double Nugget = 1e-4;

    /// <summary>Fewer than <paramref name="count"/> where little is in doubt.</summary>
    public static double[][] From(SurrogateSample sample, Surrogate surrogate, int count, RandomStream random)
    {
        var draws = Math.Max(FewestCandidates, CandidatesPerPoint * count);
        var drawn = sample.Pick(SurrogateSample.Doubt, draws, clipped: Math.Max(FewestDistinct, count), random)
            .CountBy(point => point)
            .ToList();
        double[][] candidates = [.. drawn.Select(entry => entry.Key)];
        double[] shares = [.. drawn.Select(entry => (double)entry.Value)];
        var covariance = surrogate.Correlations(candidates);
        var open = Enumerable.Range(0, candidates.Length).ToList();
        var chosen = new List<double[]>();
        while (chosen.Count < count && open.Count > 0)
        {
            var best = open.MaxBy(candidate => Gain(covariance, shares, candidate));
            open.Remove(best);
            chosen.Add(candidates[best]);
            Condition(covariance, best);
        }

        return [.. chosen];
    }

    // The doubtful probability near a point goes with its standard deviation, which a value at c lowers from √Cⱼⱼ to √(Cⱼⱼ − Cⱼc²/Ccc).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Gain(double[][] covariance, double[] shares, int c)
    {
        var gain = 0.0;
        var row = covariance[c];
        for (var j = 0; j < shares.Length; j++)
        {
            var before = Math.Max(0, covariance[j][j]);
            var after = Math.Max(0, before - (row[j] * row[j] / Pivot(row[c])));
            gain += shares[j] * (Math.Sqrt(before) - Math.Sqrt(after));
        }

        return gain;
    }

    // Cᵢⱼ ← Cᵢⱼ − Cᵢc·Cⱼc/Ccc: the covariance once the value at c is known.
    private static void Condition(double[][] covariance, int c)
    {
        var row = (double[])covariance[c].Clone();
        for (var i = 0; i < row.Length; i++)
            Numerics.Vectors.Accumulate(covariance[i], -row[i] / Pivot(row[c]), row);
    }

    private static double Pivot(double variance) => Math.Max(0, variance) + Nugget;
}
