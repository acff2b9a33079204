namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// Rosenblatt's transformation of a density of one or two coordinates: the first at its normal score, and the second at its own score
/// given the first. Both are polynomials on panels of the scores. A panel is built when it is first needed, and is the same whenever
/// that is.
/// </summary>
internal sealed class ScoreTable
{
    /// <summary>The panels cover the scores within this of 0, a probability of 2e-33. Straight lines go on from there.</summary>
    public const double Reach = 12;

    private const int PointsOfPanel = 16;
    private const double PanelWidth = 2;
    private const int Count = (int)(2 * Reach / PanelWidth);

    // Each point of the marginal density is an integral, so fewer halvings can be afforded.
    private const int MostMarginalHalvings = 10;

    private readonly ChebyshevPoints[] panels =
    [
        .. Enumerable.Range(0, Count)
            .Select(i => i * PanelWidth - Reach)
            .Select(from => new ChebyshevPoints(PointsOfPanel, from, from + PanelWidth)),
    ];

    private readonly Lazy<double[]>[] firsts;
    private readonly Lazy<double[][]>[][] seconds = [];

    /// <summary>For one coordinate.</summary>
    public ScoreTable(Func<double, double> logDensity, IEnumerable<double> starts, double step)
        : this(LogDensityLine.Of(logDensity, starts, step))
    {
    }

    /// <summary>For two. <paramref name="secondStarts"/> gives places to look for the second's peak from, given the first.</summary>
    public ScoreTable(
        Func<double, double, double> logDensity, IEnumerable<double> starts, Func<double, double[]> secondStarts, double step,
        CancellationToken cancellation)
        : this(first => LogDensityLine.Of(second => logDensity(first, second), secondStarts(first), step), starts, step, cancellation)
    {
    }

    private ScoreTable(Func<double, LogDensityLine?> given, IEnumerable<double> starts, double step, CancellationToken cancellation)
        : this(Marginal(given, starts, step, cancellation))
    {
        seconds = Array.ConvertAll(firsts, first =>
        {
            var lines = new Lazy<LogDensityLine?[]>(() => Array.ConvertAll(first.Value, x => given(x)));
            return Array.ConvertAll(panels, panel =>
                new Lazy<double[][]>(() => Array.ConvertAll(lines.Value, line => Quantiles(line, panel))));
        });
    }

    private ScoreTable(LogDensityLine? marginal)
    {
        if (marginal is null)
            throw new DistributionException(null, "No value of the parameters was found under which these data are possible.");
        firsts = Array.ConvertAll(panels, panel => new Lazy<double[]>(() => Quantiles(marginal, panel)));
    }

    public double First(double score)
    {
        if (!(Math.Abs(score) <= Reach))
            return Continued(First, score);
        var i = PanelOf(score);
        return panels[i].Interpolate(firsts[i].Value, score);
    }

    public double Second(double firstScore, double score)
    {
        if (!(Math.Abs(firstScore) <= Reach))
            return ContinuedInFirst(firstScore, score);
        if (!(Math.Abs(score) <= Reach))
            return ContinuedInSecond(firstScore, score);
        var i = PanelOf(firstScore);
        var j = PanelOf(score);
        Span<double> shares = stackalloc double[PointsOfPanel];
        Span<double> alongFirst = stackalloc double[PointsOfPanel];
        panels[j].Lagrange(score, shares);
        var rows = seconds[i][j].Value;
        for (var row = 0; row < PointsOfPanel; row++)
            alongFirst[row] = Numerics.Vectors.Dot(shares, rows[row]);
        return panels[i].Interpolate(alongFirst, firstScore);
    }

    private static LogDensityLine? Marginal(
        Func<double, LogDensityLine?> given, IEnumerable<double> starts, double step, CancellationToken cancellation)
    {
        return LogDensityLine.Of(LogDensity, starts, step, MostMarginalHalvings);

        double LogDensity(double first)
        {
            cancellation.ThrowIfCancellationRequested();
            return given(first)?.LogIntegral ?? double.NegativeInfinity;
        }
    }

    private static double[] Quantiles(LogDensityLine? line, ChebyshevPoints panel) =>
        Array.ConvertAll(panel.Nodes, z => line?.FromNormal(z) ?? double.NaN);

    private static int PanelOf(double score) => Math.Min((int)((score + Reach) / PanelWidth), Count - 1);

    private static double Continued(Func<double, double> within, double score)
    {
        if (double.IsNaN(score))
            return score;
        var side = Math.Sign(score);
        var atEnd = within(side * Reach);
        return atEnd + (Math.Abs(score) - Reach) * (atEnd - within(side * (Reach - 1)));
    }

    private double ContinuedInFirst(double firstScore, double score) => Continued(within => Second(within, score), firstScore);

    private double ContinuedInSecond(double firstScore, double score) => Continued(within => Second(firstScore, within), score);
}
