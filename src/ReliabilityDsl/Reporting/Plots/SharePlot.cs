using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Shares of a variance as bars with their intervals, the largest on top.</summary>
internal static class SharePlot
{
    private const int MostInputs = 12;

    // In pixels: the axis with its title, and one input.
    private const int AxisHeight = 56;
    private const int RowHeight = 28;

    // The part of a row that its bars fill, and the part of a bar's height that the ends of its interval have.
    private const double Filled = 0.72;
    private const double Whisker = 0.5;

    public static Figure? Of(VarianceResult result) => result switch
    {
        SobolResult { FirstOrder: { } first, Total: { } total } sobol => Draw(
            "sobol",
            "Each input's share of the variance alone (upper, dark) and in all (lower, pale)",
            [new(first, sobol.FirstOrderCi95!, Palette.Blue), new(total, sobol.TotalCi95!, Palette.SoftBlue)]),
        ShapleyResult { Shares: { } shares } shapley =>
            Draw("shapley", "Each input's share of the variance", [new(shares, shapley.SharesCi95!, Palette.SoftBlue)]),
        _ => null,
    };

    private static Figure Draw(string name, string caption, Bars[] kinds)
    {
        var ranking = kinds[^1].Shares;
        var inputs = ranking.Keys.OrderByDescending(input => ranking[input]).Take(MostInputs).ToList();
        var rows = new LinearAxis
        {
            Minimum = -0.5,
            Maximum = inputs.Count - 0.5,
            StartPosition = 1,
            EndPosition = 0,
            MajorStep = 1,
            MinorStep = 1,
            TickStyle = TickStyle.None,
            LabelFormatter = row => Chart.Label(inputs.ElementAtOrDefault((int)Math.Round(row)) ?? "", 18),
        };
        var widest = kinds.Max(kind => inputs.Max(input => kind.Intervals[input].High));
        var chart = new Chart(Chart.Linear("share of the variance", 0, 1.05 * widest), rows);
        var height = Filled / kinds.Length;
        foreach (var (place, kind) in kinds.Index())
        {
            var bars = new RectangleBarSeries { FillColor = kind.Colour, StrokeThickness = 0, LabelFormatString = null };
            chart.Model.Series.Add(bars);
            foreach (var (row, input) in inputs.Index())
            {
                var top = row - (Filled / 2) + (place * height);
                bars.Items.Add(new RectangleBarItem(0, top, Math.Max(0, kind.Shares[input]), top + height));
                chart.Line(ErrorBar(kind.Intervals[input], top + (height / 2), Whisker * height / 2), Palette.Ink, width: 1);
            }
        }

        var cut = inputs.Count < ranking.Count ? $" These are the largest {inputs.Count} of {Words.Count(ranking.Count)}." : "";
        return chart.ToFigure(name, $"{caption}, with 95% intervals.{cut}", FigureSize.Half, AxisHeight + (RowHeight * inputs.Count));
    }

    private static DataPoint[] ErrorBar(Interval interval, double y, double reach) =>
    [
        new(interval.Low, y - reach), new(interval.Low, y + reach), new(interval.Low, y),
        new(interval.High, y), new(interval.High, y - reach), new(interval.High, y + reach),
    ];

    private sealed record Bars(NamedValues Shares, IReadOnlyDictionary<string, Interval> Intervals, OxyColor Colour);
}
