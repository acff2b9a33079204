using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>A variable's density, with its value at the design point marked.</summary>
internal static class DensityPlot
{
    // About one step to a pixel, and as many bars as can be told apart.
    private const int Steps = 160;
    private const int MostAtoms = 60;

    // The plot covers the normal scores ±3.1 (99.8%), but no more than three widths of the body, ±1.3 (80%), on either side of that.
    private const double Reach = 3.1;
    private const double BodyReach = 1.3;
    private const double MostBodyWidths = 3;

    // Room on either side, as a share of the range.
    private const double Padding = 0.06;

    private static readonly int[] RoundMultiples = [1, 2, 5, 10, 20, 50];

    /// <summary>Null for a constant, and for a conditional variable that no analysis uses.</summary>
    /// <param name="summary">The variable.</param>
    /// <param name="problem">An analysis that uses it, which supplies the variables that it is conditional on.</param>
    /// <param name="u">The design point of that analysis, if it has one.</param>
    /// <param name="size">How many stand in a row.</param>
    public static Figure? Of(VariableSummary summary, Problem? problem, double[]? u, FigureSize size)
    {
        var variable = summary.Variable;
        var unit = summary.Variable.Unit;
        if (problem is not null && RunsAProgram(problem))
            problem = null;
        var index = problem?.Names.ToList().IndexOf(variable.Name) ?? -1;
        var predictive = variable.Law.Predictive;
        var distribution = predictive is not null ? Predictive.ForDrawing(predictive)
            : index < 0 ? variable.Law.Fixed
            : LawIn(problem!, index, u ?? new double[problem!.Dimension]);
        if (distribution is null || distribution.IsConstant)
            return null;
        double? mark = index >= 0 && u is not null ? problem!.ToPhysical(u)[index] : null;
        var (from, to) = Range(distribution, mark);
        if (!double.IsFinite(to - from) || to - from <= 1e-12 * Math.Abs(to))
            return null;

        var title = DesignOutline.WithUnit(Chart.Label(summary.Name, 20), unit.Symbol);
        var horizontal = Chart.Linear(title, unit.FromSI(from), unit.FromSI(to));
        var vertical = Chart.Linear(distribution.IsDiscrete ? "probability" : "density", 0);
        var chart = new Chart(horizontal, vertical);
        horizontal.MajorStep = TickStep(horizontal, size);
        vertical.IntervalLength = 28;
        vertical.MaximumPadding = 0.1;
        if (distribution.IsDiscrete)
            DrawMasses(chart, distribution, unit.Factor, halfWidth: (to - from) / (2 * MostAtoms));
        else
            DrawDensity(chart, distribution, unit.Factor, from, to);
        if (mark is { } value)
            chart.Rule(LineAnnotationType.Vertical, unit.FromSI(value));

        var given = predictive is not null ? ", predictive"
            : summary.Given.Count == 0 ? ""
            : $" given {Words.List(summary.Given, most: 3)} at the {(u is null ? "median" : "design point")}";
        var member = summary.Name == variable.Name ? "" : $" of {variable.Name}";
        var marked = mark is null ? "" : $"; design point{member} {Digits.Quantity(unit.FromSI(mark.Value), unit.Symbol, 4)}";
        return chart.ToFigure("density-" + summary.Name, $"{summary.Name}: {summary.Distribution}{given}{marked}", size, 150);
    }

    // A distribution's parameter may be the output of an external model, and no figure is worth a run of that.
    private static bool RunsAProgram(Problem problem) =>
        GraphWalk.InOrder(problem.Space.Physical).Exists(node => node.Op == Op.Call && node.Function.IsExpensive);

    private static Distribution? LawIn(Problem problem, int index, double[] u)
    {
        var law = problem.LawOf(problem.Variables[index]);
        return law.Fixed ?? law.Given(new ScalarProgram(problem.Space.Express(law.Operands), problem.Dimension).EvaluateAll(u));
    }

    // The least round step at which the labels stay apart. OxyPlot spaces ticks without regard to the length of their labels.
    private static double TickStep(Axis axis, FigureSize size)
    {
        const double Margins = 84, DigitWidth = 7, Gap = 8;
        var range = axis.Maximum - axis.Minimum;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(range)) - 1);
        return RoundMultiples.Select(multiple => multiple * decade).FirstOrDefault(Fits, 100 * decade);

        bool Fits(double step) => step / range * (Chart.WidthOf(size) - Margins) >= Gap + DigitWidth * Math.Max(3, Longest(step));

        int Longest(double step) => new[] { Math.Ceiling(axis.Minimum / step), Math.Floor(axis.Maximum / step) }
            .Max(tick => axis.LabelFormatter!(tick * step).Length);
    }

    // A heavy tail is cut where it would squeeze the body of the density into a sliver.
    private static (double From, double To) Range(Distribution distribution, double? mark)
    {
        var low = distribution.FromNormal(-BodyReach);
        var high = distribution.FromNormal(BodyReach);
        var body = distribution.HasAtoms ? double.PositiveInfinity : MostBodyWidths * (high - low);
        var from = Math.Min(Math.Max(distribution.FromNormal(-Reach), low - body), mark ?? double.PositiveInfinity);
        var to = Math.Max(Math.Min(distribution.FromNormal(Reach), high + body), mark ?? double.NegativeInfinity);
        var room = Padding * (to - from);
        return (from - room, to + room);
    }

    // A density that is infinite at an end of its support is cut at a few times its height in the body.
    private static void DrawDensity(Chart chart, Distribution distribution, double factor, double from, double to)
    {
        var points = Enumerable.Range(0, Steps + 1)
            .Select(step => from + (to - from) * step / Steps)
            .Select(x => new DataPoint(x / factor, distribution.Pdf(x) * factor))
            .ToList();
        chart.Band(points.Select(point => (point.X, 0.0, point.Y))).Line(points, Palette.Blue, width: 1.5);
        var heights = points.Select(point => point.Y).Where(double.IsFinite).OrderDescending().ToList();
        if (heights.Count > 4 && heights[4] > 0)
            chart.Model.Axes[1].Maximum = 1.1 * Math.Min(heights[0], 4 * heights[4]);
    }

    private static void DrawMasses(Chart chart, Distribution distribution, double factor, double halfWidth)
    {
        var values = distribution.Atoms(MostAtoms)?.Select(atom => atom.Value)
            ?? Enumerable.Range(0, MostAtoms + 1).Select(step => distribution.FromNormal(Reach * (2.0 * step / MostAtoms - 1))).Distinct();
        chart.Columns(values.Select(x => ((x - halfWidth) / factor, (x + halfWidth) / factor, distribution.Pdf(x))));
    }
}
