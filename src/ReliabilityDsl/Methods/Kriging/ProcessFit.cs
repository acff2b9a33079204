namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Keeps the most probable covariance for values that arrive a batch at a time. The values should be of order 1.</summary>
internal sealed class ProcessFit(int dimension)
{
    // Steps of descent from the priors' centres (cold), and from the last fit (warm).
    private const int ColdSteps = 40;
    private const int WarmSteps = 12;

    // A few more points hardly move the optimum, so each kind of descent waits until they have grown by a factor.
    private const double GrowthForCold = 1.5;
    private const double GrowthForWarm = 1.08;

    // A cold start has noise enough that the matrix always has a factor.
    private const double StartingNoise = 1e-6;

    // Rprop's strides, on the logarithms. One grows while its slope keeps its sign, and shrinks when that turns.
    // The descent ends when no parameter moves by more than 2%.
    private const double FirstStride = 0.2;
    private const double LongestStride = 1.5;
    private const double ShortestStride = 0.02;
    private const double StrideGrowth = 1.3;
    private const double StrideShrinkage = 0.5;

    private readonly Dictionary<Smoothness, Covariance> latest = [];
    private int sizeWhenCold;
    private int sizeWhenTuned;

    // In the order of Covariance.Logs. Distances in standard normal space grow as √d, and so do the lengths.
    // The least noise keeps the matrix within reach of double precision.
    private readonly Prior[] priors =
    [
        .. Enumerable.Repeat(Prior.Of(median: 3 * Math.Sqrt(dimension), spread: 2, least: 0.15, most: 300), dimension), // ℓ of each axis
        Prior.Of(median: 8, spread: 1.5, least: 0.5, most: 300), // ℓ along the ridge
        Prior.Of(median: 1, spread: 5, least: 1e-6, most: 1e4), // b, the departure from a plane
        Prior.Of(median: 1e-9, spread: 6, least: 1e-12, most: 0.1), // η/(1 + b), the noise
        Prior.Of(median: 10, spread: 3, least: 0.05, most: 1e3), // s, the knee of the transform
    ];

    /// <summary>The most probable process through the values, of either smoothness.</summary>
    public GaussianProcess To(double[][] points, double[] values)
    {
        var isCold = points.Length >= GrowthForCold * sizeWhenCold;
        var isDue = points.Length >= GrowthForWarm * sizeWhenTuned;
        if (isCold)
            sizeWhenCold = points.Length;
        if (isDue)
            sizeWhenTuned = points.Length;

        var fits = new List<GaussianProcess>();
        foreach (var smoothness in Enum.GetValues<Smoothness>())
        {
            var warm = latest.TryGetValue(smoothness, out var last) ? Descend(last, isDue ? WarmSteps : 0, points, values) : null;
            var cold = isCold || warm is null ? Descend(Neutral(smoothness), ColdSteps, points, values) : null;
            fits.Add(new[] { warm, cold }.OfType<GaussianProcess>().MinBy(Cost)!);
            latest[smoothness] = fits[^1].Covariance;
        }

        return fits.MinBy(Cost)!;
    }

    private Covariance Neutral(Smoothness smoothness)
    {
        var logs = Array.ConvertAll(priors, prior => prior.Centre);
        logs[Covariance.NoisePlace] = Math.Log(StartingNoise);
        return new Covariance(smoothness, logs);
    }

    // Rprop (Riedmiller and Braun, 1993) uses only the signs of the gradient, which survive a nearly singular matrix where a line search
    // stalls.
    private GaussianProcess? Descend(Covariance start, int steps, double[][] points, double[] values)
    {
        var current = GaussianProcess.Given(start, points, values);
        var best = current;
        var strides = Array.ConvertAll(priors, _ => FirstStride);
        var signs = new int[priors.Length];
        for (var step = 0; step < steps && current is not null && strides.Max() > ShortestStride; step++)
        {
            var logs = (double[])current.Covariance.Logs.Clone();
            var slopes = current.MisfitGradient();
            AddPrior(logs, slopes);
            for (var i = 0; i < logs.Length; i++)
            {
                var sign = slopes[i] > 0 ? 1 : -1;
                var isHeld = logs[i] == (sign > 0 ? priors[i].Least : priors[i].Most);
                var hasTurned = sign == -signs[i];
                if (isHeld || hasTurned)
                    strides[i] *= StrideShrinkage;
                else if (sign == signs[i])
                    strides[i] = Math.Min(LongestStride, strides[i] * StrideGrowth);
                signs[i] = hasTurned ? 0 : sign;
                logs[i] = Math.Clamp(logs[i] - (signs[i] * strides[i]), priors[i].Least, priors[i].Most);
            }

            current = GaussianProcess.Given(new Covariance(start.Smoothness, logs), points, values);
            if (current is not null && Cost(current) < Cost(best!))
                best = current;
        }

        return best;
    }

    private double Cost(GaussianProcess process) => process.Misfit + AddPrior(process.Covariance.Logs, new double[priors.Length]);

    // −ln of the prior, whose gradient is added to the slopes. The lengths are also drawn to their own mean, so that a few points
    // cannot convince the fit that a variable does not matter.
    private double AddPrior(double[] logs, double[] slopes)
    {
        var cost = 0.0;
        var meanLength = logs.Take(dimension).Average();
        for (var i = 0; i < logs.Length; i++)
        {
            var standard = (logs[i] - priors[i].Centre) / priors[i].Spread;
            var share = i < dimension ? 1.0 / dimension : 1;
            var apart = i < dimension ? logs[i] - meanLength : 0;
            cost += ((share * standard * standard) + (apart * apart)) / 2;
            slopes[i] += (share * standard / priors[i].Spread) + apart;
        }

        return cost;
    }

    /// <summary>A normal prior on the logarithm of a parameter, with hard bounds.</summary>
    private readonly record struct Prior(double Centre, double Spread, double Least, double Most)
    {
        public static Prior Of(double median, double spread, double least, double most) =>
            new(Math.Log(median), spread, Math.Log(least), Math.Log(most));
    }
}
