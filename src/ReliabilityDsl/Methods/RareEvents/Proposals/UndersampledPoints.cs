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
    // The work of putting one coordinate into a block and finding the point's distance.
    private const double WorkPerCoordinate = 3;

    // A region helps a point that it leaves exposed, if it lowers its weight by this factor.
    private const double HelpfulFactor = 10;

    // A point is ignored if all the space that is about as far out holds less than this share of the probability.
    private const double NegligibleShare = 1e-4;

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
        budget.Charge(points.Sum(u => mixture.Cost + (WorkPerCoordinate * u.Length)));
        var exposed = points.Zip(mixture.Weights(points))
            .Where(pair => pair.Second > limit && CouldMatter(pair.First, probability))
            .OrderBy(pair => Dot(pair.First, pair.First))
            .ToList();
        Points = exposed.ConvertAll(pair => pair.First);
        weights = [.. exposed.Select(pair => pair.Second)];
        blocks = [.. Points.Chunk(MixtureDensity.BlockSize).Select(PointBlock.Of)];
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
        return [.. mixture.Weights(blocks).Zip(weights, Math.Min)];
    }

    /// <summary>Whether new weights would cover a point, or at least bring it much nearer to that.</summary>
    public bool Helps(double[] newWeights, int index) => newWeights[index] <= Math.Max(limit, weights[index] / HelpfulFactor);

    public int CountHelped(double[] newWeights) => Enumerable.Range(0, weights.Length).Count(i => IsExposed(i) && Helps(newWeights, i));

    public void Accept(double[] newWeights) => newWeights.CopyTo(weights, 0);

    // |U|² is χ² with d degrees of freedom, which gives the probability beyond a radius one unit inside the point.
    private static bool CouldMatter(double[] u, double probability)
    {
        var radius = Math.Max(0, Norm(u) - 1);
        var beyond = SpecialFunctions.GammaUpperRegularized(u.Length / 2.0, radius * radius / 2);
        return beyond >= NegligibleShare * probability;
    }
}
