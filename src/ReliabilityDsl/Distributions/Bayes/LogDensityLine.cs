using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// The integral and the quantiles of a density of one number, from its logarithm up to a constant. That logarithm is costly but
/// smooth, so it is interpolated on a few panels, and the integrals are taken of the interpolant.
/// </summary>
internal sealed class LogDensityLine
{
    private const int PointsOfPanel = 16;

    // The panel with the worst error in the log-density is halved until that is below this. Only a kink uses up the halvings.
    private const double Tolerance = 1e-9;
    private const int MostHalvings = 24;

    // Within a cell the log-density changes by about this at most, so that a short Gauss rule is exact.
    private const double FallOfCell = 4;
    private static readonly GaussRule Rule = GaussRule.Legendre(10);

    private readonly List<Cell> cells = [];

    // The mass below each cell's start, and above it, each summed from its own tail.
    private readonly double[] below;
    private readonly double[] above;

    private LogDensityLine(Func<double, double> logDensity, PeakRange range, int mostHalvings)
    {
        foreach (var panel in Panels(x => Math.Max(logDensity(x) - range.Height, -2 * PeakRange.Depth), range, mostHalvings))
            AddCells(panel);
        var masses = cells.ConvertAll(cell => cell.Mass(cell.From, cell.To));
        below = new double[cells.Count + 1];
        above = new double[cells.Count + 1];
        for (var i = 0; i < cells.Count; i++)
        {
            below[i + 1] = below[i] + masses[i];
            above[^(i + 2)] = above[^(i + 1)] + masses[^(i + 1)];
        }

        LogIntegral = range.Height + Math.Log(below[^1]);
    }

    public double LogIntegral { get; }

    /// <summary>Null if the density is 0 at every start.</summary>
    /// <param name="logDensity">Minus infinity outside the support.</param>
    /// <param name="starts">Where to look for the peak from.</param>
    /// <param name="step">About the width of the peak.</param>
    /// <param name="mostHalvings">The work to spend on kinks.</param>
    public static LogDensityLine? Of(
        Func<double, double> logDensity, IEnumerable<double> starts, double step, int mostHalvings = MostHalvings) =>
        PeakRange.Of(logDensity, starts, step) is { Breaks.Count: > 1 } range ? new(logDensity, range, mostHalvings) : null;

    /// <summary>The value with the probability Φ(z) below it.</summary>
    public double FromNormal(double z)
    {
        var tail = below[^1] * StandardNormal.Sf(Math.Abs(z));
        var i = z <= 0 ? Array.FindLastIndex(below, mass => mass <= tail) : Array.FindLastIndex(above, mass => mass > tail);
        var cell = cells[i];
        var x = z <= 0
            ? Roots.Find(end => below[i] + cell.Mass(cell.From, end) - tail, cell.From, cell.To)
            : Roots.Find(start => above[i + 1] + cell.Mass(start, cell.To) - tail, cell.From, cell.To);
        return !double.IsNaN(x) ? x : z <= 0 ? cell.To : cell.From;
    }

    private static IEnumerable<Panel> Panels(Func<double, double> logDensity, PeakRange range, int mostHalvings)
    {
        // A log-density that is a sum over many values is noisy in its last digits.
        var tolerance = Math.Max(Tolerance, 100 * Special.Ulp(range.Height));
        var panels = range.Breaks.Zip(range.Breaks.Skip(1), (from, to) => Panel.Of(logDensity, from, to, share: 1)).ToList();
        for (var halving = 0; halving < mostHalvings && panels.MaxBy(panel => panel.Error) is { } worst; halving++)
        {
            if (worst.Error <= tolerance)
                break;
            var nodes = worst.Points.Nodes;
            var middle = nodes[0] / 2 + nodes[^1] / 2;
            panels.Remove(worst);
            panels.Add(Panel.Of(logDensity, nodes[0], middle, worst.Share / 2));
            panels.Add(Panel.Of(logDensity, middle, nodes[^1], worst.Share / 2));
        }

        return panels.OrderBy(panel => panel.Points.Nodes[0]);
    }

    private void AddCells(Panel panel)
    {
        var nodes = panel.Points.Nodes;
        var count = 1 + (int)((panel.Values.Max() - panel.Values.Min()) / FallOfCell);
        for (var i = 0; i < count; i++)
            cells.Add(new(panel, double.Lerp(nodes[0], nodes[^1], (double)i / count), double.Lerp(nodes[0], nodes[^1], (i + 1.0) / count)));
    }

    private sealed record Panel(ChebyshevPoints Points, double[] Values, double Share, double Error)
    {
        // An error counts for less in a narrow panel and far down a tail, though there by less than the density itself.
        public static Panel Of(Func<double, double> logDensity, double from, double to, double share)
        {
            var points = new ChebyshevPoints(PointsOfPanel, from, to);
            var values = Array.ConvertAll(points.Nodes, x => logDensity(x));
            return new(points, values, share, points.Error(values) * share * Math.Exp(values.Max() / 4));
        }
    }

    private sealed record Cell(Panel Panel, double From, double To)
    {
        public double Mass(double from, double to) => Rule.Integrate(x => Math.Exp(Panel.Points.Interpolate(Panel.Values, x)), from, to);
    }
}
