using MathNet.Numerics;
using ReliabilityDsl.Methods.Budgets;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Points of the event that a mixture samples too seldom. The weight φ/q is about pf where the mixture is right; where it is far more,
/// the mixture has missed a region. So one point found by any other means can expose a region that a million samples would not.
/// </summary>
internal sealed class UndersampledPoints
{
    private const int BlockSize = 128;

    private readonly double limit;
    private readonly PointBlock[] blocks;
    private readonly double[] weights;
    private readonly Budget budget;

    /// <param name="points">Points of the event.</param>
    /// <param name="mixture">The mixture so far.</param>
    /// <param name="probability">The probability of the event; 0 if it is not known.</param>
    /// <param name="tolerance">The multiple of it above which a weight exposes its point.</param>
    /// <param name="budget">Pays for the weights.</param>
    public UndersampledPoints(IReadOnlyList<double[]> points, MixtureDensity mixture, double probability, double tolerance, Budget budget)
    {
        this.budget = budget;
        All = points;
        limit = tolerance * probability;
        budget.Charge(points.Sum(u => mixture.Cost + (3.0 * u.Length)));
        var exposed = points.Zip(mixture.Weights(points))
            .Where(pair => pair.Second > limit && CouldMatter(pair.First, probability))
            .OrderBy(pair => Dot(pair.First, pair.First))
            .ToList();
        Points = exposed.ConvertAll(pair => pair.First);
        weights = [.. exposed.Select(pair => pair.Second)];
        blocks = [.. Points.Chunk(BlockSize).Select(PointBlock.Of)];
    }

    /// <summary>Those that were exposed at the start, nearest the origin first.</summary>
    public IReadOnlyList<double[]> Points { get; }

    /// <summary>The exposed and the covered.</summary>
    public IReadOnlyList<double[]> All { get; }

    public bool IsExposed(int index) => weights[index] > limit;

    /// <summary>The weights as they would be with a further region.</summary>
    public double[] WeightsWith(ProposalRegion region)
    {
        var mixture = new MixtureDensity(region.Parts());
        budget.Charge(Points.Count * mixture.Cost);
        var own = blocks.SelectMany(block => mixture.Weights(block, new MixtureDensity.Scratch(block.Lanes)).Take(block.Count));
        return [.. own.Zip(weights, Math.Min)];
    }

    /// <summary>Whether new weights would cover a point, or at least bring it much nearer to that.</summary>
    public bool Helps(double[] newWeights, int index) => newWeights[index] <= Math.Max(limit, weights[index] / 10);

    public int CountHelped(double[] newWeights) => Enumerable.Range(0, weights.Length).Count(i => IsExposed(i) && Helps(newWeights, i));

    public void Accept(double[] newWeights) => newWeights.CopyTo(weights, 0);

    // Everything farther out than a little inside the point has too little probability to count.
    private static bool CouldMatter(double[] u, double probability) =>
        SpecialFunctions.GammaUpperRegularized(u.Length / 2.0, Math.Pow(Math.Max(0, Norm(u) - 1), 2) / 2) >= 1e-4 * probability;
}
