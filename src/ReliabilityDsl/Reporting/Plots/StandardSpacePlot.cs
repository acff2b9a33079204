using OxyPlot;
using OxyPlot.Annotations;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>
/// The limit state in standard normal space: the plane of the two leading variables, laid through the nearest design point.
/// It evaluates g afresh, and so draws only the design point and its tangent for an expensive model.
/// </summary>
internal sealed class StandardSpacePlot
{
    // Enough dots to show the density without hiding the boundary, and a grid with cells of about five pixels.
    private const int Samples = 600;
    private const int Cells = 56;

    // The figure takes some thousands of evaluations, which a graph of more nodes would make slower than the analysis.
    private const int LargestGraph = 50_000;

    // Of the square, in pixels.
    private const double Side = 272;

    private readonly Problem problem;
    private readonly IReadOnlyList<double[]> points;
    private readonly ProvedParts? proved;
    private readonly double[] anchor;
    private readonly int across;
    private readonly int up;
    private readonly double reach;

    private StandardSpacePlot(Problem problem, IReadOnlyList<double[]> points, ProvedParts? proved)
    {
        this.proved = proved;
        this.problem = problem;
        this.points = points;
        anchor = points.Count > 0 ? points[0] : new double[problem.Dimension];
        var leading = Enumerable.Range(0, anchor.Length)
            .OrderByDescending(i => Math.Round(Math.Abs(anchor[i]), 6)).Take(2).Order().ToList();
        across = leading[0];
        up = leading[^1];
        var radii = points.Select(u => double.Hypot(u[across], across == up ? 0 : u[up])).DefaultIfEmpty(0).ToList();

        // A fifth past the nearest design point, and out to the others up to twice as far; always the ±4 that holds the samples.
        var shown = Math.Max(1.2 * radii[0], Math.Min(radii.Max(), 2 * radii[0]));
        reach = Math.Max(4, Math.Ceiling(shown + 0.8));
    }

    private bool CanEvaluate => !problem.LimitState.IsExpensive && problem.LimitState.Nodes.Count <= LargestGraph;

    /// <param name="problem">What was analysed.</param>
    /// <param name="points">Its design points, nearest first. With none, only one or two variables have a natural plane.</param>
    /// <param name="proved">What was proved of the space, if anything.</param>
    public static Figure? Of(Problem problem, IReadOnlyList<double[]> points, ProvedParts? proved)
    {
        if (problem.Dimension == 0 || (points.Count == 0 && problem.Dimension > 2))
            return null;
        var plot = new StandardSpacePlot(problem, points, proved);
        if (problem.Dimension == 1)
            return plot.CanEvaluate ? plot.Curve() : null;
        return plot.CanEvaluate || points.Count > 0 ? plot.Plane() : null;
    }

    private Figure Curve()
    {
        const string Caption = "The limit state over its one standard normal variable. Failure is below the line; ◆ is a design point.";
        var subject = problem.Subject;
        var title = DesignOutline.WithUnit(Chart.Label(subject.IsCondition ? "margin" : subject.Name, 30), subject.Unit.Symbol);
        var curve = Enumerable.Range(-100, 201).Select(i => reach * i / 100)
            .Select(u => new DataPoint(u, problem.LimitState.Value([u]) / subject.Unit.Factor));
        return new Chart(Chart.Linear(TitleOf(0), -reach, reach), Chart.Linear(title))
            .Line(curve, Palette.Blue)
            .Markers(points.Select(u => new DataPoint(u[0], 0)), MarkerType.Diamond, Palette.Ink, 5)
            .Rule(LineAnnotationType.Horizontal, 0)
            .ToFigure("standard-space", Caption, FigureSize.Half, 240);
    }

    private Figure Plane()
    {
        var chart = new Chart(Chart.Linear(TitleOf(across), -reach, reach), Chart.Linear(TitleOf(up), -reach, reach));

        // Fixed margins leave a square, so that the circle is round.
        chart.Model.PlotMargins = new OxyThickness(Chart.WidthOf(FigureSize.Half) - Side - 20, 0, 0, 38);
        chart.Model.Axes[1].IntervalLength = chart.Model.Axes[0].IntervalLength;
        foreach (var axis in chart.Model.Axes)
        {
            axis.MajorGridlineStyle = LineStyle.None;
            axis.ExtraGridlines = [0];
            axis.ExtraGridlineColor = OxyColor.FromAColor(90, Palette.Grey);
        }

        if (CanEvaluate)
            DrawFailure(chart);
        if (points.Count > 0)
            DrawDesignPoints(chart);
        return chart.ToFigure("standard-space", Caption(), FigureSize.Half, Side + 50);
    }

    private void DrawFailure(Chart chart)
    {
        var u = (double[])anchor.Clone();
        var region = new ShadedArea(at => problem.LimitState.Value(InPlane(at)) < 0, reach, Cells);
        Shade(chart, region, Palette.PaleVermilion);
        if (proved is not null)
        {
            var slice = new UndecidedSlice(proved, anchor, [across, up]);
            Shade(chart, new ShadedArea(at => slice.Contains(InPlane(at)), reach, Cells), Palette.PaleGrey);
        }

        var random = new RandomStream(seed: 1);
        var drawn = Enumerable.Range(0, Samples).Select(_ =>
        {
            random.FillNormals(u);
            return (At: new DataPoint(u[across], u[up]), G: problem.LimitState.Value(u));
        }).ToList();
        chart.Markers(drawn.Where(sample => sample.G >= 0).Select(sample => sample.At), MarkerType.Circle, Palette.SoftBlue, 1.3)
            .Markers(drawn.Where(sample => sample.G < 0).Select(sample => sample.At), MarkerType.Cross, Palette.Vermilion, 2.8)
            .Line(region.Edge, Palette.Vermilion);

        double[] InPlane(DataPoint at)
        {
            u[across] = at.X;
            u[up] = at.Y;
            return u;
        }
    }

    private static void Shade(Chart chart, ShadedArea area, OxyColor colour)
    {
        foreach (var patch in area.Patches)
        {
            var polygon = new PolygonAnnotation { Fill = colour, Stroke = colour, StrokeThickness = 0.8 };
            polygon.Layer = AnnotationLayer.BelowAxes;
            polygon.MinimumSegmentLength = 0;
            polygon.Points.AddRange(patch);
            chart.Model.Annotations.Add(polygon);
        }
    }

    private void DrawDesignPoints(Chart chart)
    {
        var nearest = new DataPoint(anchor[across], anchor[up]);
        var radius = double.Hypot(nearest.X, nearest.Y);
        var circle = Enumerable.Range(0, 121).Select(i => Math.SinCos(Math.Tau * i / 120))
            .Select(angle => new DataPoint(radius * angle.Cos, radius * angle.Sin));
        chart.Line(circle, Palette.Ink, style: LineStyle.Dash, width: 1).Line([new(0, 0), nearest], Palette.Ink, width: 1);
        if (!CanEvaluate && radius > 0)
        {
            var along = new DataVector(-nearest.Y, nearest.X) * (3 * reach / radius);
            chart.Line([nearest + along, nearest - along], Palette.Vermilion);
        }

        chart.Markers(points.Select(u => new DataPoint(u[across], u[up])), MarkerType.Diamond, Palette.Ink, 4.5);
    }

    private string TitleOf(int coordinate) => $"u ({Chart.Label(problem.Names[coordinate], 24)})";

    private string Caption()
    {
        var distance = Digits.Fixed(Vectors.Norm(anchor), 2);
        var shading = proved is null
            ? "Failure is shaded"
            : "White is proved safe and orange is proved to fail; grey is undecided, and may be too thin to see beside the boundary";
        var region = CanEvaluate ? shading : "The line is the tangent to the limit state";
        var circle = problem.Dimension == 2 ? $"has the radius β = {distance}" : $"lies on the sphere of radius β = {distance}";
        var marks = points.Count == 0 ? "" : $"; ◆ is {(points.Count == 1 ? "the" : "a")} design point, and the dashed circle {circle}";
        var samples = CanEvaluate ? $" Of {Samples} samples drawn for this figure, dots are safe and crosses fail." : "";
        var projected = !CanEvaluate ? "" : $"; samples{(points.Count > 1 ? " and other design points" : "")} are projected onto it";
        var slice = problem.Dimension == 2
            ? ""
            : $" The plane holds {Words.Count(problem.Dimension - 2, "other variable")} at the design point{projected}.";
        return $"Standard normal space. {region}{marks}.{samples}{slice}";
    }
}
