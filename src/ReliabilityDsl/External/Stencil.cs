namespace ReliabilityDsl.External;

/// <summary>Central differences of an external output about one point, from one batch of runs.</summary>
/// <remarks>
/// Six printed digits leave an error ε of up to 5e-6·|y|. If y varies by c·|y| over one standard deviation (c ≈ 0.1), a step of h standard
/// deviations errs by ε/(h·c) in a slope and 4ε/(h²·c) in a curvature, against a truncation of order h²/6 and h²/12. Steps of 0.1 and 0.3
/// keep both near 1e-3, where the customary √(machine ε) would see no change at all.
/// </remarks>
internal sealed class Stencil
{
    private const double SlopeStep = 0.1;
    private const double CurvatureStep = 0.3;

    private readonly double[] centre;
    private readonly double[] above;
    private readonly double[] below;
    private readonly Dictionary<(int I, int J, int Side), double> values;

    /// <param name="output">The function.</param>
    /// <param name="point">Its inputs.</param>
    /// <param name="spreads">The local standard deviation of each input; negative for a constant.</param>
    /// <param name="isSecondOrder">Whether curvatures are wanted: n² + n runs, where slopes take 2n.</param>
    public Stencil(ExternalOutput output, double[] point, double[] spreads, bool isSecondOrder)
    {
        var deck = output.Model.Deck;
        centre = [.. point.Select((x, i) => deck.AsWritten(i, x))];
        above = [.. point.Select((_, i) => Neighbour(i, 1))];
        below = [.. point.Select((_, i) => Neighbour(i, -1))];

        var varying = Enumerable.Range(0, point.Length).Where(i => !(spreads[i] < 0)).ToList();
        var pairs = varying.SelectMany(i => varying.Where(j => j == i || (isSecondOrder && j > i)).Select(j => (I: i, J: j)));
        List<(int I, int J, int Side)> moves =
            [(0, 0, 0), .. pairs.SelectMany(pair => new[] { (pair.I, pair.J, 1), (pair.I, pair.J, -1) })];
        values = moves.Zip(output.Values(moves.ConvertAll(Moved))).ToDictionary();

        // The step that the program really sees: it is widened until the deck's format shows it. An input with no spread here
        // (a discrete variable, a square at its minimum) is stepped by its size.
        double Neighbour(int i, int side)
        {
            var spread = spreads[i] > 0 && double.IsFinite(spreads[i]) ? spreads[i] : 0.01 * (point[i] == 0 ? 1 : Math.Abs(point[i]));
            var step = (isSecondOrder ? CurvatureStep : SlopeStep) * spread;
            while (deck.AsWritten(i, centre[i] + (side * step)) == centre[i] && double.IsFinite(step) && step > 0)
                step *= 2;
            return deck.AsWritten(i, centre[i] + (side * step));
        }

        double[] Moved((int I, int J, int Side) move) =>
            [.. point.Select((x, k) => move.Side == 0 || (k != move.I && k != move.J) ? x : move.Side > 0 ? above[k] : below[k])];
    }

    private double Middle => values[(0, 0, 0)];

    /// <summary>The slope of the parabola through three points; one-sided where the run on the other side failed.</summary>
    public double Slope(int i)
    {
        var up = Quotient(i, 1);
        var down = Quotient(i, -1);
        if (double.IsNaN(up) || double.IsNaN(down))
            return double.IsNaN(up) ? down : up;
        return ((Step(i, 1) * down) - (Step(i, -1) * up)) / (above[i] - below[i]);
    }

    /// <summary>∂²y/∂x[i]∂x[j] for i ≤ j. The first-order errors of the two mixed quotients cancel.</summary>
    public double Curvature(int i, int j) =>
        i == j ? 2 * (Quotient(i, 1) - Quotient(i, -1)) / (above[i] - below[i]) : (Mixed(i, j, 1) + Mixed(i, j, -1)) / 2;

    private double Step(int i, int side) => (side > 0 ? above[i] : below[i]) - centre[i];

    private double Quotient(int i, int side) => (values[(i, i, side)] - Middle) / Step(i, side);

    private double Mixed(int i, int j, int side) =>
        (values[(i, j, side)] - values[(i, i, side)] - values[(j, j, side)] + Middle) / (Step(i, side) * Step(j, side));
}
