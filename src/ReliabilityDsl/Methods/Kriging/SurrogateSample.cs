using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>An importance sample of the surrogate, less the points that surely lie on the common side.</summary>
/// <remarks>
/// A point fails with probability π = Φ(−z). However the errors are correlated, the mean of the worst 2.5% of the outcomes for pf is at
/// most E[min(1, π/0.025)], and likewise below. These bounds are a little wider than P(z &lt; ±2), and unlike those they notice a
/// large region that only just seems safe.
/// </remarks>
/// <param name="side">1 to measure failure; −1 to measure safety, where that is the rarer.</param>
internal sealed class SurrogateSample(int side)
{
    // The share of outcomes beyond each bound. Φ(−z) exceeds it up to z = 1.96, so it need not be computed below 1.9.
    private const double Tail = 0.025;
    private const double FullyPlausible = 1.9;

    // Beyond this score a wrong sign has a probability of 1e-9, which is neglected.
    private const double Certain = 6;

    // Points are kept only to pick from, and a few thousand are picked at most.
    private const int MostKept = 60_000;

    // A block comes sorted by component, so it is small beside the points that are kept, which may end partway through one.
    private const int BlockSize = 400;

    private readonly List<(double[] Point, double Weight, double Score)> kept = [];
    private double sum;
    private double sumOfSquares;
    private double low;
    private double high;
    private double undefined;

    public int Side => side;

    public long Count { get; private set; }

    public SurrogateEstimate Estimate => new(
        Value: sum / Count,
        Low: low / Count,
        High: high / Count,
        Error: Math.Sqrt(Math.Max(0, sumOfSquares - (sum * sum / Count))) / Count,
        Undefined: undefined / Count);

    /// <summary>What a point with this score adds to the upper bound.</summary>
    public static double Plausibility(double z) => z < FullyPlausible ? 1 : Math.Min(1, StandardNormal.Sf(z) / Tail);

    /// <summary>What it adds to the gap between the bounds.</summary>
    public static double Doubt(double z) => Math.Abs(z) > Certain ? 0 : Plausibility(Math.Abs(z));

    /// <summary>Adds so many draws from a proposal.</summary>
    public SurrogateSample Grow(Surrogate surrogate, MixtureDensity proposal, int count, RandomStream random)
    {
        var block = new PointBlock(surrogate.Dimension, BlockSize);
        var scratch = new MixtureDensity.Scratch(block.Lanes);
        var ends = new int[proposal.Count];
        for (var left = count; left > 0; left -= BlockSize)
        {
            block.Count = Math.Min(left, BlockSize);
            proposal.Draw(block, ends, scratch, random);
            var weights = proposal.Weights(block, scratch);
            double[][] points = [.. Enumerable.Range(0, block.Count).Select(block.Point)];
            foreach (var (i, score) in surrogate.Scores(points).Index())
            {
                if (side * score < Certain)
                    Add(points[i], weights[i], side * score);
            }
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
        var capped = Array.ConvertAll(weights, weight => Math.Min(weight, ceiling));
        var chosen = new SystematicResampler(count, random.NextUniform()).Choose(capped);
        return Array.ConvertAll(chosen, i => kept[i].Point);
    }

    private void Add(double[] point, double weight, double score)
    {
        if (score < 0)
        {
            sum += weight;
            sumOfSquares += weight * weight;
            low += weight * (1 - Doubt(score));
        }

        high += weight * Plausibility(score);
        if (score == 0)
            undefined += weight;
        if (kept.Count < MostKept)
            kept.Add((point, weight, score));
    }
}
