using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>An OxyPlot model in the report's one style. Points that are not finite break a line and are otherwise left out.</summary>
internal sealed class Chart
{
    public Chart(Axis horizontal, Axis vertical)
    {
        horizontal.Position = AxisPosition.Bottom;
        vertical.Position = AxisPosition.Left;
        horizontal.AxisTitleDistance = 5;
        vertical.AxisTitleDistance = 7;
        horizontal.IntervalLength = 44;
        vertical.IntervalLength = 32;
        Model.Axes.Add(horizontal);
        Model.Axes.Add(vertical);
    }

    public PlotModel Model { get; } = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = SvgText.MeasuredFont,
        DefaultFontSize = 11,
        TextColor = Palette.Ink,
        Background = OxyColors.White,
        PlotAreaBorderColor = Palette.Grey,
        Padding = new OxyThickness(4, 8, 16, 4),
    };

    public static Axis Linear(string title, double least = double.NaN, double most = double.NaN) =>
        Styled(new LinearAxis { Minimum = least, Maximum = most, MinimumPadding = 0.04, MaximumPadding = 0.04 }, title);

    public static Axis Logarithmic(string title, double least = double.NaN, double most = double.NaN) => Styled(
        new LogarithmicAxis { Minimum = least, Maximum = most, MinimumPadding = 0.04, MaximumPadding = 0.04, LabelFormatter = Decade },
        title);

    /// <summary>A script's text as a label: cut short, and with nothing that OxyPlot would read as a subscript.</summary>
    public static string Label(string text, int longest = 44) =>
        Visible.Text(text.Length <= longest ? text : text[..(longest - 1)] + "…").Replace('{', '(').Replace('}', ')');

    public Chart Line(IEnumerable<DataPoint> points, OxyColor colour, LineStyle style = LineStyle.Solid, double width = 1.8)
    {
        var line = new LineSeries { Color = colour, LineStyle = style, StrokeThickness = width, MinimumSegmentLength = 0.5 };
        line.Dashes = style == LineStyle.Dash ? [5, 4] : null;
        line.Points.AddRange(points.Select(point => IsFinite(point) ? point : DataPoint.Undefined));
        return Add(line, line.Points.Exists(IsFinite));
    }

    public Chart Markers(IEnumerable<DataPoint> points, MarkerType shape, OxyColor colour, double size)
    {
        var markers = new ScatterSeries { MarkerType = shape, MarkerSize = size, MarkerFill = colour, MarkerStroke = colour };
        markers.MarkerStrokeThickness = shape is MarkerType.Cross or MarkerType.Plus ? 1.1 : 0;
        markers.Points.AddRange(points.Where(IsFinite).Select(point => new ScatterPoint(point.X, point.Y)));
        return Add(markers, markers.Points.Count > 0);
    }

    /// <summary>A line with markers if they are few, and a title for the <see cref="Key"/>.</summary>
    public Chart Curve(IEnumerable<DataPoint> points, OxyColor colour, MarkerType shape, string? title, int mostMarkers, double width = 1.8)
    {
        var line = new LineSeries { Title = title, Color = colour, StrokeThickness = width, MarkerFill = colour, MarkerSize = 3.2 };
        line.Points.AddRange(points.Select(point => IsFinite(point) ? point : DataPoint.Undefined));
        line.MarkerType = line.Points.Count <= mostMarkers ? shape : MarkerType.None;
        return Add(line, line.Points.Exists(IsFinite));
    }

    /// <summary>Lists the curves beside the plot.</summary>
    public Chart Key(string? title, LegendPosition position)
    {
        Model.Legends.Add(new Legend
        {
            LegendTitle = title is null ? null : UnitType.Within(title),
            LegendTitleFontWeight = FontWeights.Normal,
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = position,
            LegendOrientation = position == LegendPosition.RightTop ? LegendOrientation.Vertical : LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendLineSpacing = 4,
        });
        return this;
    }

    public Chart Band(IEnumerable<(double X, double Low, double High)> spans)
    {
        var band = new AreaSeries { Fill = Palette.PaleBlue, Color = Palette.PaleBlue, Color2 = Palette.PaleBlue, StrokeThickness = 1 };
        foreach (var (x, low, high) in spans.Where(span => double.IsFinite(span.X + span.Low + span.High)))
        {
            band.Points.Add(new(x, high));
            band.Points2.Add(new(x, low));
        }

        return Add(band, band.Points.Count > 0);
    }

    public Chart Columns(IEnumerable<(double From, double To, double Height)> columns)
    {
        var bars = new RectangleBarSeries
        {
            FillColor = Palette.SoftBlue,
            StrokeColor = Palette.Blue,
            StrokeThickness = 0.5,
            LabelFormatString = null,
        };
        foreach (var (from, to, height) in columns.Where(column => column.Height > 0))
            bars.Items.Add(new RectangleBarItem(from, 0, to, height));
        return Add(bars, bars.Items.Count > 0);
    }

    /// <summary>A dashed line right across the plot, at a value of x or of y.</summary>
    public Chart Rule(LineAnnotationType direction, double at, string? text = null, bool labelAtRight = false)
    {
        Model.Annotations.Add(new LabelledRule(text, labelAtRight)
        {
            Type = direction,
            X = at,
            Y = at,
            Color = Palette.Vermilion,
            StrokeThickness = 1.4,
            LineStyle = LineStyle.LongDash,
        });
        return this;
    }

    public Figure ToFigure(string name, string caption, FigureSize size, double height) =>
        new(name, caption, SvgText.Of(Model, WidthOf(size), height, UnitType.Within(caption)), size);

    /// <summary>In CSS pixels, of the 680 that an A4 page has between its margins.</summary>
    public static double WidthOf(FigureSize size) =>
        size switch { FigureSize.Quarter => 180, FigureSize.Third => 220, FigureSize.Half => 334, _ => 680 };

    private static Axis Styled(Axis axis, string title)
    {
        axis.Title = UnitType.Within(title);
        axis.TitleFontSize = 12;
        axis.ClipTitle = false;
        axis.TicklineColor = Palette.Grey;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Grid;
        axis.LabelFormatter ??= value => Words.Number(value, 9);
        return axis;
    }

    private static string Decade(double value) =>
        value is >= 0.01 and < 1000 ? Words.Number(value) : value.ToString("0.##e0", CultureInfo.InvariantCulture);

    private static bool IsFinite(DataPoint point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private Chart Add(Series series, bool hasPoints)
    {
        if (hasPoints)
            Model.Series.Add(series);
        return this;
    }

    // OxyPlot's own label would sit on the line.
    private sealed class LabelledRule(string? label, bool atRight) : LineAnnotation
    {
        public override void Render(IRenderContext rc)
        {
            base.Render(rc);
            var area = PlotModel.PlotArea;
            var corner = Type == LineAnnotationType.Vertical
                ? new ScreenPoint(XAxis!.Transform(X) + 4, area.Top + 15)
                : new ScreenPoint(atRight ? area.Right - 5 : area.Left + 5, YAxis!.Transform(Y) - 4);
            if (label is not null)
            {
                var side = atRight ? HorizontalAlignment.Right : HorizontalAlignment.Left;
                rc.DrawText(corner, label, Palette.Ink, ActualFont, ActualFontSize, FontWeights.Normal, 0, side, VerticalAlignment.Bottom);
            }
        }
    }
}
