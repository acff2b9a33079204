namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Keeps the most probable covariance for values that arrive a batch at a time. The values should be of order 1.</summary>
internal sealed class ProcessFit(int dimension)
{
    private const int ColdSteps = 40;
    private const int WarmSteps = 12;

    private readonly Dictionary<Smoothness, Covariance> latest = [];
    private int sizeWhenCold;
    private int sizeWhenTuned;

    // Normal priors on the logarithms, with hard bounds: the lengths, that of the ridge, b, η and s.
    // The least noise keeps the matrix within reach of double precision.
    private readonly (double Centre, double Spread, double Least, double Most)[] priors =
    [
        .. Enumerable.Repeat((Math.Log(3 * Math.Sqrt(dimension)), 2.0, Math.Log(0.15), Math.Log(300.0)), dimension),
        (Math.Log(8.0), 1.5, Math.Log(0.5), Math.Log(300.0)),
        (0, 5, Math.Log(1e-6), Math.Log(1e4)),
        (Math.Log(1e-9), 6, Math.Log(1e-12), Math.Log(0.1)),
        (Math.Log(10.0), 3, Math.Log(0.05), Math.Log(1e3)),
    ];

    /// <summary>Tunes the covariance when there are 8% more points, and starts afresh as well when there are half as many again.</summary>
    public GaussianProcess To(double[][] points, double[] values)
    {
        var (isCold, isDue) = (points.Length >= 1.5 * sizeWhenCold, points.Length >= 1.08 * sizeWhenTuned);
        (sizeWhenCold, sizeWhenTuned) = (isCold ? points.Length : sizeWhenCold, isDue ? points.Length : sizeWhenTuned);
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

    // With noise enough that the matrix always has a factor.
    private Covariance Neutral(Smoothness smoothness) =>
        new(smoothness, [.. priors.Select((prior, i) => i == priors.Length - 2 ? Math.Log(1e-6) : prior.Centre)]);

    // Rprop (Riedmiller and Braun, 1993) uses only the signs of the gradient, which survive a nearly singular matrix where a line search
    // stalls.
    private GaussianProcess? Descend(Covariance start, int steps, double[][] points, double[] values)
    {
        var current = GaussianProcess.Given(start, points, values);
        var (best, strides, signs) = (current, Array.ConvertAll(priors, _ => 0.2), new int[priors.Length]);
        for (var step = 0; step < steps && current is not null && strides.Max() > 0.02; step++)
        {
            var (logs, slopes) = ((double[])current.Covariance.Logs.Clone(), current.MisfitGradient());
            AddPrior(logs, slopes);
            for (var i = 0; i < logs.Length; i++)
            {
                var sign = slopes[i] > 0 ? 1 : -1;
                var isHeld = logs[i] == (sign > 0 ? priors[i].Least : priors[i].Most);
                strides[i] = Math.Min(1.5, strides[i] * (isHeld || sign == -signs[i] ? 0.5 : sign == signs[i] ? 1.3 : 1));
                signs[i] = sign == -signs[i] ? 0 : sign;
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
        var (cost, meanLength) = (0.0, logs.Take(dimension).Average());
        for (var i = 0; i < logs.Length; i++)
        {
            var (standard, share) = ((logs[i] - priors[i].Centre) / priors[i].Spread, i < dimension ? 1.0 / dimension : 1);
            var apart = i < dimension ? logs[i] - meanLength : 0;
            cost += ((share * standard * standard) + (apart * apart)) / 2;
            slopes[i] += (share * standard / priors[i].Spread) + apart;
        }

        return cost;
    }
}
