using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>A probability on the surrogate, with the bounds that its own doubt allows.</summary>
/// <param name="Value">P(z &lt; 0).</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
/// <param name="Error">The standard error of the value from sampling.</param>
/// <param name="Undefined">The probability of the places whose nearest evaluation had no value.</param>
internal readonly record struct SurrogateEstimate(double Value, double Low, double High, double Error, double Undefined)
{
    /// <summary>Half the distance between the bounds, as a share of the value.</summary>
    public double Width => Value > 0 ? (High - Low) / (2 * Value) : double.PositiveInfinity;
}

/// <summary>An importance sample of the surrogate, less the points that surely lie on the common side.</summary>
/// <remarks>
/// A point fails with probability π = Φ(−z). However the errors are correlated, the mean of the worst 2.5% of the outcomes for pf is at
/// most E[min(1, π/0.025)], and likewise below. These bounds are a little wider than P(z &lt; ±2), and unlike those they notice a
/// large region that only just seems safe.
/// </remarks>
/// <param name="side">1 to measure failure; −1 to measure safety, where that is the rarer.</param>
internal sealed class SurrogateSample(int side)
{
    private const double Tail = 0.025;
    private const double Certain = 6;
    private const int MostKept = 60_000;

    private readonly List<(double[] Point, double Weight, double Score)> kept = [];
    private double sum;
    private double sumOfSquares;
    private double low;
    private double high;
    private double undefined;

    public int Side => side;

    public long Count { get; private set; }

    public SurrogateEstimate Estimate => new(
        sum / Count, low / Count, high / Count, Math.Sqrt(Math.Max(0, sumOfSquares - (sum * sum / Count))) / Count, undefined / Count);

    /// <summary>What a point with this score adds to the upper bound.</summary>
    public static double Plausibility(double z) => z < 1.9 ? 1 : Math.Min(1, StandardNormal.Sf(z) / Tail);

    /// <summary>What it adds to the gap between the bounds.</summary>
    public static double Doubt(double z) => Math.Abs(z) > Certain ? 0 : Plausibility(Math.Abs(z));

    /// <summary>Systematic resampling: positions in proportion to the weights; none if those are all zero.</summary>
    public static int[] Resample(double[] weights, int count, RandomStream random)
    {
        var chosen = new List<int>();
        var stride = weights.Sum() / count;
        var next = stride * random.NextUniform();
        for (var i = 0; i < weights.Length && stride > 0; i++)
        {
            for (next -= weights[i]; next < 0 && chosen.Count < count; next += stride)
                chosen.Add(i);
        }

        return [.. chosen];
    }

    public SurrogateSample Grow(Surrogate surrogate, SurrogateProposal proposal, int count, RandomStream random)
    {
        var points = proposal.Draw(count, random);
        foreach (var (i, score) in surrogate.Scores(points).Index())
        {
            if (side * score < Certain)
                Add(points[i], proposal.Weight(points[i]), side * score);
        }

        Count += count;
        return this;
    }

    /// <summary>
    /// Points in proportion to φ(u) times a function of the score. The <paramref name="clipped"/> largest weights are made equal
    /// (Koblents and Míguez, 2015), so that a poor proposal still yields that many different points.
    /// </summary>
    public double[][] Pick(Func<double, double> interest, int count, int clipped, RandomStream random)
    {
        double[] weights = [.. kept.Select(entry => entry.Weight * interest(entry.Score))];
        var ceiling = weights.Where(weight => weight > 0).OrderDescending().Take(clipped).LastOrDefault();
        return Array.ConvertAll(
            Resample(Array.ConvertAll(weights, weight => Math.Min(weight, ceiling)), count, random), i => kept[i].Point);
    }

    private void Add(double[] point, double weight, double score)
    {
        if (score < 0)
            (sum, sumOfSquares) = (sum + weight, sumOfSquares + (weight * weight));
        high += weight * Plausibility(score);
        low += score < 0 ? weight * (1 - Doubt(score)) : 0;
        undefined += score == 0 ? weight : 0;
        if (kept.Count < MostKept)
            kept.Add((point, weight, score));
    }
}
