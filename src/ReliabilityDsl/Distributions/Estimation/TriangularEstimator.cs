using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The likelihood peaks at a corner, with the mode on one of the values, so Newton's method does not apply.</summary>
internal sealed class TriangularEstimator : Estimator
{
    // Each mode that is tried costs a pass over the data. A round tries as many as this many values allow.
    private const int ValuesPerRound = 100_000;
    private const int FewestTries = 6;

    // The mode is found to one part in this many of the sample, far within its statistical error.
    private const int Resolution = 2_000;

    public override bool EstimatesBounds => true;

    public override bool TakesCensored => false;

    /// <summary>A large sample is tried at evenly spaced values, then ever closer round the best.</summary>
    public override ParameterEstimate ByLikelihood(FitModel model, Sample sample, CancellationToken cancellation)
    {
        var first = 0;
        var last = sample.Count - 1;
        var tries = Math.Max(FewestTries, ValuesPerRound / sample.Count);
        while (true)
        {
            var stride = Math.Max(1, (last - first) / tries);
            var count = model.Held("mode") is null ? (last - first) / stride + 1 : 0;
            var best = Enumerable.Range(0, count)
                .Select(k => first + k * stride)
                .Append(last)
                .Select(i => (Index: i, Values: WithMode(model, sample, model.Held("mode") ?? sample.Values[i])))
                .MaxBy(candidate => model.LogLikelihood(candidate.Values, sample));
            if (!double.IsFinite(model.LogLikelihood(best.Values, sample)))
                throw new DistributionException(null, "No Triangular distribution with the given parameters holds all the data.");
            if (stride <= Math.Max(1, sample.Count / Resolution))
                return new(best.Values, Array.ConvertAll(best.Values, _ => double.NaN));
            first = Math.Max(0, best.Index - stride);
            last = Math.Min(sample.Count - 1, best.Index + stride);
        }
    }

    public override IReadOnlyList<ParameterValue> Match(FitModel model, SampleMoments moments)
    {
        var mode = moments.MatchSkewness(model.Family, Skewness, 0, 1);
        return moments.MatchMeanAndSd(new Triangular(0, mode, 1));
    }

    // Of the distribution from 0 to 1 with its mode at c.
    private static double Skewness(double c) => Math.Sqrt(2) * (1 - 2 * c) * (1 + c) * (2 - c) / (5 * Math.Pow(1 - c + c * c, 1.5));

    private static double[] WithMode(FitModel model, Sample sample, double mode)
    {
        var left = sample.Values.Where(x => x < mode).Select(x => mode - x).ToArray();
        var right = sample.Values.Where(x => x > mode).Select(x => x - mode).ToArray();
        var rise = mode - (model.Held("lower") ?? sample.Least);
        var fall = (model.Held("upper") ?? sample.Greatest) - mode;
        var width = 0.0;
        for (var round = 0; round < 50 && Math.Abs(rise + fall - width) > 1e-9 * width; round++)
        {
            width = rise + fall;
            rise = model.Held("lower") is null ? Side(left, Math.Max(0, fall), sample.Count) : rise;
            fall = model.Held("upper") is null ? Side(right, Math.Max(0, rise), sample.Count) : fall;
        }

        return model.Pick(("lower", mode - rise), ("mode", mode), ("upper", mode + fall));
    }

    // The length u of one side, given the other's: Σ d/(u·(u − d)) = n/(u + other), over the distances d of its values from the mode.
    private static double Side(double[] distances, double other, int count)
    {
        if (distances.Length == 0)
            return 0;
        var furthest = Math.Max(distances[0], distances[^1]);
        return Roots.OfRising(u => count / RatioSum(u) - (u + other) / u, furthest, 0.1 * furthest, furthest);

        double RatioSum(double u)
        {
            var sum = 0.0;
            foreach (var distance in distances)
                sum += distance / (u - distance);
            return sum;
        }
    }
}
