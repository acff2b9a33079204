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
    /// <summary>Six pairs: few beside the evaluations that built the surrogate.</summary>
    public const int Evaluations = 12;

    // However close the bounds, the test looks for no error in pf smaller than this share of it.
    private const double LeastError = 0.05;

    // The boundary is found to this part of the shift.
    private const double BisectionTolerance = 1.0 / 16;

    // A test point moves away from the boundary by this factor, up to so many times, until the surrogate is clearly sure of its sign.
    private const double StepGrowth = 1.6;
    private const int MostSteps = 8;
    private const double ClearScore = ActiveLearning.Sure + 1;

    public bool IsEnough => Right + Wrong >= Evaluations / 2;

    public static BoundaryTest Of(KrigingRun run, long most, RandomStream random)
    {
        var surrogate = run.Learning!.Surrogate;
        var sample = run.Learning.Sample!;
        var pairs = (int)Math.Min(Evaluations, most) / 2;

        // Moving a plane at distance β by δ changes pf by a share of about β·δ.
        var error = Math.Max(LeastError, 2 * sample.Estimate.Width);
        var shift = error / Math.Max(1, Math.Abs(run.Result.Beta!.Value));
        var rare = pairs == 0 ? [] : sample.Pick(z => z < 0 ? 1 : 0, pairs, clipped: 1, random);
        double[][] points = [.. rare.SelectMany(u => Straddle(surrogate, sample.Side, u, shift))];

        var scores = surrogate.Scores(points);
        var values = surrogate.Evaluate(points)[0];
        var defined = Enumerable.Range(0, points.Length).Where(i => !double.IsNaN(values[i])).ToList();
        var right = defined.Count(i => (scores[i] < 0) == (values[i] < 0));
        return new BoundaryTest(points.Length, right, defined.Count - right);
    }

    // The boundary is sought on the way to the nearest evaluation that lay on the common side.
    private static IEnumerable<double[]> Straddle(Surrogate surrogate, int side, double[] rare, double shift)
    {
        double[][] common = [.. surrogate.Points.Where((_, i) => side * surrogate.Values[i] > 0)];
        if (common.Where(u => Score(u) > 0).MinBy(u => Vectors.Norm(u) + Vectors.Distance(u, rare)) is not { } anchor)
            return [];
        var direction = Vectors.Normalised(Vectors.Plus(anchor, -1, rare));
        var inside = 0.0;
        var outside = Vectors.Distance(anchor, rare);
        while (outside - inside > shift * BisectionTolerance)
        {
            var middle = (inside + outside) / 2;
            if (Score(At(middle)) < 0)
                inside = middle;
            else
                outside = middle;
        }

        return new[] { Nearest(-1), Nearest(1) }.OfType<double[]>();

        double Score(double[] u) => side * surrogate.Scores([u])[0];

        double[] At(double distance) => Vectors.Plus(rare, distance, direction);

        // Further off where the surrogate admits to more doubt than that.
        double[]? Nearest(int way) => Enumerable.Range(0, MostSteps)
            .Select(step => At(inside + (way * shift * Math.Pow(StepGrowth, step))))
            .FirstOrDefault(u => way * Score(u) > ClearScore);
    }
}
