using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// A normal density q and a bound M such that φ·L ≤ M·q at all the points that matter. A draw of q that is kept with probability
/// φ·L/(M·q) is then a draw of the posterior, and the least M wastes fewest.
/// </summary>
internal sealed record PosteriorCover(FittedNormal Normal, double LogBound)
{
    // One step multiplies a variance by a factor between these.
    private const double LeastWidening = 1.01;
    private const double MostWidening = 2;

    // Widening ends when it could save no more than this in ln M.
    private const double LeastSaving = 0.02;

    // The steps are limited by their number, and by the products that they take in all.
    private const int MostSteps = 400;
    private const double MostProducts = 1e8;

    public static PosteriorCover By(FittedNormal normal, IReadOnlyList<Particle> points) => new(normal, points.Max(normal.LogWeight));

    /// <summary>The tightest cover found by widening a density, step by step, towards the point that it covers worst.</summary>
    public static PosteriorCover ByWidening(FittedNormal start, IReadOnlyList<Particle> points, double boundToBeat)
    {
        var standardised = points.Select(point => start.Standardised(point.Y)).ToList();
        var highest = points.Max(point => point.LogPosterior);
        var logDeterminant = start.LogDeterminant;
        var steps = new List<(double[] Direction, double Stretch)>();
        var best = (Steps: 0, LogBound: double.PositiveInfinity);
        var mostSteps = Math.Min(MostSteps, MostProducts / (points.Count * start.Mean.Length));
        while (steps.Count <= mostSteps)
        {
            var (worst, logBound) = Worst(points, standardised);
            logBound += logDeterminant;
            if (logBound < best.LogBound)
                best = (steps.Count, logBound);

            // No wider density can have a bound below its weight at the peak.
            var floor = highest + logDeterminant;
            if (floor > Math.Min(best.LogBound, boundToBeat) - LeastSaving)
                break;

            // The worst point's |t|²/2 is to lose half of what its weight is above that.
            var halfSquare = 0.5 * Dot(worst, worst);
            var factor = Math.Clamp(1 / Math.Max(0, 1 - (0.5 * (logBound - floor) / halfSquare)), LeastWidening, MostWidening);
            var direction = Normalised(worst);
            steps.Add((direction, Math.Sqrt(factor)));
            logDeterminant += 0.5 * Math.Log(factor);
            foreach (var t in standardised)
                Accumulate(t, ((1 / Math.Sqrt(factor)) - 1) * Dot(direction, t), direction);
        }

        return best.LogBound < boundToBeat ? By(Widened(start, steps[..best.Steps]), points) : new(start, double.PositiveInfinity);
    }

    private static (double[] T, double LogWeight) Worst(IReadOnlyList<Particle> points, List<double[]> standardised)
    {
        var worst = (T: standardised[0], LogWeight: double.NegativeInfinity);
        for (var i = 0; i < points.Count; i++)
        {
            var logWeight = points[i].LogPosterior + (0.5 * Dot(standardised[i], standardised[i]));
            if (logWeight > worst.LogWeight)
                worst = (standardised[i], logWeight);
        }

        return worst;
    }

    // Each step multiplies A, which starts as S, by I + (s − 1)·e·eᵀ. The covariance is A·Aᵀ.
    private static FittedNormal Widened(FittedNormal start, List<(double[] Direction, double Stretch)> steps)
    {
        if (steps.Count == 0)
            return start;
        var rows = Array.ConvertAll(start.Root, row => row.ToArray());
        foreach (var (direction, stretch) in steps)
        {
            foreach (var row in rows)
                Accumulate(row, (stretch - 1) * Dot(row, direction), direction);
        }

        return FittedNormal.WithCovariance(start.Mean, Array.ConvertAll(rows, left => Array.ConvertAll(rows, right => Dot(left, right))));
    }
}
