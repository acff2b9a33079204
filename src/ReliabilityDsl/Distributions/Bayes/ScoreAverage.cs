using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// The mean, over up to three standard normal scores, of something positive that is read from the distribution at those scores.
/// The trapezoidal rule gains digits as the square with each halving of its step where that is smooth, and its distributions can be
/// kept. A kink or a jump is left to adaptive quadrature, which three scores cannot afford.
/// </summary>
internal sealed class ScoreAverage
{
    private const double Reach = ScoreTable.Reach;
    private const double FirstStep = 0.5;

    // A third score only shifts the distribution, and gently, so its step is long and stays as it is.
    private const double ThirdStep = 0.75;

    // With three scores there is no answer unless the two grids agree to this.
    private const double LeastAgreement = 0.05;

    // When two grids agree to this, the finer is good to about its square.
    private const double Agreement = 1e-5;

    // Scores that make no distribution may be passed over where they are rarer than this.
    private const double Negligible = 1e-20;

    // For the adaptive rule, along each score.
    private const double Tolerance = 1e-7;
    private const int MostSplits = 14;
    private static readonly double[] Breaks = [-Reach, -5, 0, 5, Reach];

    private readonly Func<double[], Distribution?> given;
    private readonly int dimension;

    // The nodes that each halving adds, with the normal density there.
    private readonly Lazy<(double Density, Distribution? Member)[]>[] grids;

    public ScoreAverage(Func<double[], Distribution?> given, int dimension)
    {
        this.given = given;
        this.dimension = dimension;
        var levels = dimension switch { 1 => 6, 2 => 3, _ => 2 };
        grids = [.. Enumerable.Range(0, levels).Select(level => new Lazy<(double, Distribution?)[]>(() => [.. NewNodes(level)]))];
    }

    /// <summary>By the coarsest grid alone: quick, and good to a few digits.</summary>
    public double Rough(Func<Distribution, double> read) => Sum(0, read) * Volume(0);

    public double Of(Func<Distribution, double> read)
    {
        var sum = 0.0;
        var previous = double.NaN;
        for (var level = 0; level < grids.Length; level++)
        {
            sum += Sum(level, read);
            var average = sum * Volume(level);
            if (!double.IsFinite(average) || Math.Abs(average - previous) <= Agreement * average)
                return average;
            if (dimension == 3 && level > 0)
                return Math.Abs(average - previous) <= Math.Max(LeastAgreement * average, Negligible) ? average : double.NaN;
            previous = average;
        }

        return Adaptive([], read);
    }

    private static double StepOf(int level) => FirstStep / (1 << level);

    private static double Term(double density, Distribution? member, Func<Distribution, double> read) =>
        member is not null ? density * read(member) : density < Negligible ? 0 : double.NaN;

    private double Volume(int level) => dimension == 3 ? Math.Pow(StepOf(level), 2) * ThirdStep : Math.Pow(StepOf(level), dimension);

    private double Sum(int level, Func<Distribution, double> read)
    {
        var sum = 0.0;
        foreach (var (density, member) in grids[level].Value)
            sum += Term(density, member, read);
        return sum;
    }

    private IEnumerable<(double, Distribution?)> NewNodes(int level)
    {
        var step = StepOf(level);
        var most = (int)(Reach / step);
        for (var i = -most; i <= most; i++)
        {
            var mostAcross = dimension == 1 ? 0 : (int)Math.Sqrt(most * most - i * i);
            for (var j = -mostAcross; j <= mostAcross; j++)
            {
                if (level > 0 && i % 2 == 0 && j % 2 == 0)
                    continue;
                var mostAlong = dimension < 3 ? 0 : (int)(Math.Sqrt(most * most - i * i - j * j) * step / ThirdStep);
                for (var k = -mostAlong; k <= mostAlong; k++)
                {
                    var scores = ((double[])[i * step, j * step, k * ThirdStep])[..dimension];
                    yield return (Density(scores), given(scores));
                }
            }
        }
    }

    private double Adaptive(double[] scores, Func<Distribution, double> read) => scores.Length == dimension
        ? Term(Density(scores), given(scores), read)
        : Quadrature.Integrate(score => Adaptive([.. scores, score], read), Breaks, Tolerance, MostSplits).Value;

    private static double Density(double[] scores) => scores.Aggregate(1.0, (density, score) => density * StandardNormal.Pdf(score));
}
