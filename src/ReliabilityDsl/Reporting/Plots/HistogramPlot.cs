using OxyPlot.Annotations;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>The samples of a simulated quantity, scaled as a density.</summary>
internal static class HistogramPlot
{
    public static Figure? Of(QuantitySummary quantity)
    {
        if (quantity.Histogram is not { Counts.Count: > 1 } bins || !(bins.Edges[^1] > bins.Edges[0]))
            return null;
        var total = bins.Counts.Sum() + bins.Below + bins.Above;
        var edges = bins.Edges;
        var chart = new Chart(Chart.Linear(DesignOutline.WithUnit(Chart.Label(quantity.Name), quantity.Unit)), Chart.Linear("density", 0))
            .Columns(bins.Counts.Select((count, i) => (edges[i], edges[i + 1], count / (total * (edges[i + 1] - edges[i])))));
        if (quantity.Mean is { } mean)
            chart.Rule(LineAnnotationType.Vertical, mean);
        var outside = bins.Below + bins.Above > 0
            ? $" {Words.Percent((double)(bins.Below + bins.Above) / total)} of them lie outside the plot."
            : "";
        return chart.ToFigure(
            "histogram-" + quantity.Name,
            $"{Words.Count(total, "sample")} of {quantity.Name}. The dashed line is their mean.{outside}", FigureSize.Half, 220);
    }
}
