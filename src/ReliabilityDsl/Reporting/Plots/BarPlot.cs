using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>A bar for each variable, the longest on top.</summary>
internal static class BarPlot
{
    private const int MostBars = 10;

    // In pixels: the axis with its title, and one bar.
    private const int AxisHeight = 56;
    private const int BarHeight = 24;

    // Room past the longest bars for their labels, as a share of the range.
    private const double LabelRoom = 0.24;

    public static Figure? Importance(NamedValues importance, string ofWhat)
    {
        if (importance.Count < 2 || !importance.Values.All(double.IsFinite))
            return null;
        var ranked = importance.OrderByDescending(entry => entry.Value).ToList();
        var named = ranked.Count > MostBars ? MostBars - 1 : MostBars;
        var bars = ranked.Take(named).Select(entry => (entry.Key, 100 * entry.Value)).ToList();
        if (bars.Count < ranked.Count)
            bars.Add(($"{Words.Count(ranked.Count - bars.Count)} others", 100 * ranked.Skip(bars.Count).Sum(entry => entry.Value)));
        return Draw(bars, "importance (%)", "{0:0.0}%").ToFigure(
            "importance", $"Each variable's share of {ofWhat}.", FigureSize.Half, HeightOf(bars.Count));
    }

    public static Figure? Elasticities(SensitivityResult result)
    {
        var bars = Named(result.ElasticityMean, "mean of ")
            .Concat(Named(result.ElasticitySd, "sd of ")).Concat(Named(result.Elasticity, ""))
            .Where(bar => double.IsFinite(bar.Value) && bar.Value != 0)
            .OrderByDescending(bar => Math.Abs(bar.Value))
            .Take(MostBars + 2)
            .ToList();
        return bars.Count == 0 ? null : Draw(bars, "elasticity of β", "{0:0.00;-0.00;0.00}").ToFigure(
            "elasticities", "The change in β, in %, for a rise of 1% in each quantity.", FigureSize.Half, HeightOf(bars.Count));

        static IEnumerable<(string Name, double Value)> Named(NamedValues? values, string prefix) =>
            values?.Select(entry => (prefix + entry.Key, entry.Value)) ?? [];
    }

    private static double HeightOf(int bars) => AxisHeight + (BarHeight * bars);

    private static Chart Draw(List<(string Name, double Value)> bars, string title, string format)
    {
        var least = Math.Min(0, bars.Min(bar => bar.Value));
        var most = Math.Max(0, bars.Max(bar => bar.Value));
        var room = LabelRoom * (most - least);
        var names = new CategoryAxis { StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None, GapWidth = 0.5 };
        names.Labels.AddRange(bars.Select(bar => Chart.Label(bar.Name, 18)));
        var chart = new Chart(Chart.Linear(title, least < 0 ? least - room : 0, most > 0 ? most + room : 0), names);
        var series = new BarSeries
        {
            FillColor = Palette.Blue,
            NegativeFillColor = Palette.Vermilion,
            LabelFormatString = $"\u00A0{format}\u00A0",
            LabelPlacement = LabelPlacement.Outside,
            LabelMargin = 4,
            StrokeColor = OxyColors.Undefined,
        };

        // A bar of no length has no side for its label.
        series.Items.AddRange(bars.Select(bar => new BarItem(bar.Value == 0 ? 1e-9 : bar.Value)));
        chart.Model.Series.Add(series);
        return chart;
    }
}
