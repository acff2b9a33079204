namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>Where a log-density has its peak, and points outwards from there to where it has become negligible or ends.</summary>
/// <param name="Height">The log-density at the peak, roughly.</param>
/// <param name="Breaks">Rising; the gaps between them grow away from the peak.</param>
internal sealed record PeakRange(double Height, IReadOnlyList<double> Breaks)
{
    /// <summary>The range ends where the log-density has fallen by this to twice this. A normal's falls by 72 at a score of 12.</summary>
    public const double Depth = 85;

    // The peak is found when a step either way loses less than this.
    private const double Level = 0.2;

    // The first break lies where the fall is about that of two sds of a normal, and each further one so many times as far out.
    private const double FirstFall = 3;
    private const double Growth = 3;

    // So many halvings exhaust the digits of a double; so many growing steps show that a density does not fall.
    private const int MostSteps = 52;
    private const int MostClimbs = 300;

    /// <summary>Null if the density is 0 at every start.</summary>
    /// <exception cref="DistributionException">The density does not fall away, and so has no finite integral.</exception>
    public static PeakRange? Of(Func<double, double> logDensity, IEnumerable<double> starts, double step)
    {
        var (start, height) = starts.Select(x => (x, Height: logDensity(x))).MaxBy(point => point.Height);
        if (!double.IsFinite(height))
            return null;
        var (peak, top) = Climb(logDensity, start, height, step);
        double[] breaks = [.. Outwards(Fall, peak, -step), peak, .. Outwards(Fall, peak, step)];
        return new(top, [.. breaks.Distinct().Order()]);

        double Fall(double x) => top - logDensity(x);
    }

    private static (double Peak, double Height) Climb(Func<double, double> logDensity, double x, double height, double step)
    {
        for (var climb = 0; climb < MostClimbs && x + step != x; climb++)
        {
            var ahead = logDensity(x + step);
            if (ahead > height)
            {
                x += step;
                height = ahead;
                step *= 2;
                continue;
            }

            var behind = logDensity(x - step);
            if (behind <= height && height - Math.Min(ahead, behind) < Level)
                break;
            step /= behind > height ? -1 : 3;
        }

        return (x, height);
    }

    private static List<double> Outwards(Func<double, double> fall, double peak, double step)
    {
        for (var halving = 0; halving < MostSteps && fall(peak + step) is > FirstFall and < double.PositiveInfinity; halving++)
            step /= 2;
        var breaks = new List<double>();
        var inside = peak;
        for (var count = 0; count < MostSteps; count++, step *= Growth)
        {
            var x = peak + step;
            var fallen = fall(x);
            if (fallen >= Depth)
                return [.. breaks, fallen <= 2 * Depth ? x : End(fall, inside, x)];
            if (fallen > FirstFall / (Growth * Growth))
                breaks.Add(x);
            inside = x;
        }

        throw new DistributionException(
            null, "The posterior is not proper: these data leave a parameter free to take any value.", "Give one of the parameters.");
    }

    private static double End(Func<double, double> fall, double inside, double outside)
    {
        for (var halving = 0; halving < MostSteps; halving++)
        {
            var middle = inside / 2 + outside / 2;
            var fallen = fall(middle);
            if (fallen is >= Depth and <= 2 * Depth)
                return middle;
            if (fallen < Depth)
                inside = middle;
            else
                outside = middle;
        }

        return inside;
    }
}
