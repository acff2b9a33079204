using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// A test of a finished surrogate on evaluations that it has not seen. They come in pairs, on either side of the likely parts of its
/// boundary, and so near to it that a shift of the boundary which changed pf by twice the interval would put one on the wrong side.
/// </summary>
/// <param name="Points">How many were made.</param>
/// <param name="Right">How many had the predicted sign.</param>
/// <param name="Wrong">How many had the other. The rest had no value.</param>
internal sealed record BoundaryTest(int Points, int Right, int Wrong)
{
    public const int Evaluations = 12;

    public bool IsEnough => Right + Wrong >= Evaluations / 2;

    public static BoundaryTest Of(KrigingRun run, long most, RandomStream random)
    {
        var (surrogate, sample) = (run.Learning!.Surrogate, run.Learning.Sample!);
        var pairs = (int)Math.Min(Evaluations, most) / 2;

        // Moving a plane at distance β by δ changes pf by a share of about β·δ.
        var shift = Math.Max(0.05, 2 * sample.Estimate.Width) / Math.Max(1, Math.Abs(run.Result.Beta!.Value));
        var rare = pairs == 0 ? [] : sample.Pick(z => z < 0 ? 1 : 0, pairs, clipped: 1, random);
        double[][] points = [.. rare.SelectMany(u => Straddle(surrogate, sample.Side, u, shift))];
        var outcomes = surrogate.Scores(points).Zip(surrogate.Evaluate(points)[0], (z, g) => double.IsNaN(g) ? (bool?)null : z < 0 == g < 0)
            .ToList();
        return new BoundaryTest(points.Length, outcomes.Count(isRight => isRight == true), outcomes.Count(isRight => isRight == false));
    }

    // The boundary is sought on the way to the nearest evaluation that lay on the common side.
    private static IEnumerable<double[]> Straddle(Surrogate surrogate, int side, double[] rare, double shift)
    {
        double[][] common = [.. surrogate.Points.Where((_, i) => side * surrogate.Values[i] > 0)];
        if (common.Where(u => Score(u) > 0).MinBy(u => Vectors.Norm(u) + Vectors.Distance(u, rare)) is not { } anchor)
            return [];
        var (direction, inside, outside) = (Vectors.Normalised(Vectors.Plus(anchor, -1, rare)), 0.0, Vectors.Distance(anchor, rare));
        while (outside - inside > shift / 16)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = Score(At(middle)) < 0 ? (middle, outside) : (inside, middle);
        }

        return new[] { Nearest(-1), Nearest(1) }.OfType<double[]>();

        double Score(double[] u) => side * surrogate.Scores([u])[0];

        double[] At(double distance) => Vectors.Plus(rare, distance, direction);

        // Further off where the surrogate admits to more doubt than that.
        double[]? Nearest(int way) => Enumerable.Range(0, 8)
            .Select(step => At(inside + (way * shift * Math.Pow(1.6, step))))
            .FirstOrDefault(u => way * Score(u) > ActiveLearning.Sure + 1);
    }
}
