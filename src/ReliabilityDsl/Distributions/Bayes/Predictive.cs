using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>A distribution averaged over the posterior of its parameters: F(x) = ∫ F(x | u)·φ(u) du, for the scores u.</summary>
/// <param name="name">What to call it.</param>
/// <param name="given">The distribution at some scores; null where they make none.</param>
/// <param name="dimension">How many scores there are.</param>
/// <param name="tailOrder">See <see cref="ParameterPosterior.TailOrder"/>.</param>
internal sealed class Predictive(string name, Func<double[], Distribution?> given, int dimension, double tailOrder) : Distribution
{
    // Beyond this normal score, a probability of 4e-26, the scores that the quadrature leaves out begin to count.
    private const double ResolvedScore = 10.5;

    // A quantile is corrected until its normal score is good to this.
    private const double ScoreTolerance = 1e-10;
    private const int MostCorrections = 6;

    private readonly ScoreAverage average = new(given, dimension);
    private readonly PredictiveMoments moments = new(given, dimension);
    private readonly Lazy<double> lower = new(() => -Bound(given, dimension, member => -member.Lower));
    private readonly Lazy<double> upper = new(() => Bound(given, dimension, member => member.Upper));

    public override string Name => name;

    public override IReadOnlyList<ParameterValue> Parameters => [];

    public override double Lower => lower.Value;

    public override double Upper => upper.Value;

    public override double Mean => HasMoment(1) ? moments.Mean : double.PositiveInfinity;

    public override double StandardDeviation => HasMoment(2) ? moments.Sd : double.PositiveInfinity;

    private bool IsRough { get; init; }

    /// <summary>A predictive distribution to a few digits and quickly, by the coarsest grid alone; any other as it is.</summary>
    public static Distribution ForDrawing(Distribution distribution) => (distribution as Predictive)?.Rough() ?? distribution;

    public override double Pdf(double x) => Average(member => member.Pdf(x));

    public override double Cdf(double x) => Math.Min(1, Average(member => member.Cdf(x)));

    public override double Sf(double x) => Math.Min(1, Average(member => member.Sf(x)));

    public override double Quantile(double p) => p == 0 ? Lower : p == 1 ? Upper : FromNormal(StandardNormal.Quantile(p));

    public override double Isf(double p) => p == 0 ? Upper : p == 1 ? Lower : FromNormal(-StandardNormal.Quantile(p));

    // The root is sought on the rough grid, for a target that is corrected by that grid's error at the last root.
    internal override double FromNormal(double z)
    {
        if (!(Math.Abs(z) <= ResolvedScore) || given(new double[dimension]) is not { } middle)
            return double.NaN;
        var x = middle.FromNormal(z);
        var step = middle.FromNormal(1) - middle.FromNormal(0);
        var correction = 0.0;
        for (var round = 0; round < MostCorrections; round++)
        {
            var target = z - correction;
            x = Roots.OfRising(at => Score(average.Rough, at) - target, x, step > 0 ? step : Math.Abs(x) + 1, Lower, Upper);
            var error = IsRough ? 0 : Score(average.Of, x) - Score(average.Rough, x);
            if (double.IsNaN(error) && x > Lower && x < Upper && double.IsFinite(Score(average.Rough, x)))
                return double.NaN;
            if (!double.IsFinite(error) || Math.Abs(error - correction) < ScoreTolerance)
                break;
            correction = error;
        }

        return x;

        double Score(Func<Func<Distribution, double>, double> mean, double at) => z <= 0
            ? StandardNormal.Quantile(Math.Min(1, mean(member => member.Cdf(at))))
            : -StandardNormal.Quantile(Math.Min(1, mean(member => member.Sf(at))));
    }

    // An end of the support that still moves outwards with the parameters, far out in their tails, is none.
    private static double Bound(Func<double[], Distribution?> given, int dimension, Func<Distribution, double> end)
    {
        const double Near = 6;
        const double Far = 8;
        return Farthest(Far) > Farthest(Near) ? double.PositiveInfinity : Farthest(Near);

        double Farthest(double score)
        {
            var corners = Enumerable.Range(0, 1 << dimension)
                .Select(corner => Enumerable.Range(0, dimension).Select(axis => (corner >> axis & 1) == 0 ? score : -score).ToArray());
            return corners.Select(given).OfType<Distribution>().Select(end).DefaultIfEmpty(double.NaN).Max();
        }
    }

    private Predictive Rough() => new(name, given, dimension, tailOrder) { IsRough = true };

    private double Average(Func<Distribution, double> read) => IsRough ? average.Rough(read) : average.Of(read);

    private bool HasMoment(int order) => double.IsFinite(Upper - Lower) || (order < tailOrder && given(new double[dimension]) is { } middle
        && double.IsFinite(order == 1 ? middle.Mean : middle.StandardDeviation));
}
