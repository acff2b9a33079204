using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Data;

/// <summary>
/// Maximum likelihood for the families whose likelihood peaks at a corner or an edge, where Newton's method does not apply.
/// </summary>
internal static class IrregularFits
{
    /// <summary>The extremes. The standard error is that of the least or greatest of n uniform values.</summary>
    public static Estimate Uniform(FitModel model, Sample sample)
    {
        var n = (double)sample.Count;
        var error = ((model.Held("upper") ?? sample.Greatest) - (model.Held("lower") ?? sample.Least)) / (n + 1) * Math.Sqrt(n / (n + 2));
        return new(model.Pick(("lower", sample.Least), ("upper", sample.Greatest)), model.Pick(("lower", error), ("upper", error)));
    }

    /// <summary>The median, and the mean distance from it. The information on each is n/scale².</summary>
    public static Estimate Laplace(FitModel model, Sample sample)
    {
        var location = model.Held("location") ?? sample.Median;
        var scale = model.Held("scale") ?? sample.Values.Average(x => Math.Abs(x - location));
        var error = scale / Math.Sqrt(sample.Count);
        return new(model.Pick(("location", location), ("scale", scale)), model.Pick(("location", error), ("scale", error)));
    }

    /// <summary>The mode is one of the values. A large sample is tried at evenly spaced ones, then ever closer round the best.</summary>
    public static Estimate Triangular(FitModel model, Sample sample)
    {
        var (first, last, tries) = (0, sample.Count - 1, Math.Max(6, 100_000 / sample.Count));
        while (true)
        {
            var stride = Math.Max(1, (last - first) / tries);
            var best = Enumerable.Range(0, model.Held("mode") is null ? (last - first) / stride + 1 : 0).Select(k => first + k * stride)
                .Append(last)
                .Select(i => (Index: i, Values: WithMode(model, sample, model.Held("mode") ?? sample.Values[i])))
                .MaxBy(candidate => model.LogLikelihood(candidate.Values, sample));
            if (!double.IsFinite(model.LogLikelihood(best.Values, sample)))
                throw new DistributionException(null, "No Triangular distribution with the given parameters holds all the data.");
            if (stride <= Math.Max(1, sample.Count / 2_000))
                return new(best.Values, Array.ConvertAll(best.Values, _ => double.NaN));
            (first, last) = (Math.Max(0, best.Index - stride), Math.Min(sample.Count - 1, best.Index + stride));
        }
    }

    private static double[] WithMode(FitModel model, Sample sample, double mode)
    {
        var left = sample.Values.Where(x => x < mode).Select(x => mode - x).ToArray();
        var right = sample.Values.Where(x => x > mode).Select(x => x - mode).ToArray();
        var (rise, fall) = (mode - (model.Held("lower") ?? sample.Least), (model.Held("upper") ?? sample.Greatest) - mode);
        for (var (round, width) = (0, 0.0); round < 50 && Math.Abs(rise + fall - width) > 1e-9 * width; round++)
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
        return Roots.OfRising(u => count / Pull(u) - (u + other) / u, furthest, 0.1 * furthest, furthest);

        double Pull(double u)
        {
            var sum = 0.0;
            foreach (var distance in distances)
                sum += distance / (u - distance);
            return sum;
        }
    }
}
