using OxyPlot;
using OxyPlot.Annotations;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>The samples of a simulated quantity, scaled as a density.</summary>
internal static class HistogramPlot
{
    // The prior is drawn up to so many widths of the posterior to each side, so that a narrow posterior keeps its shape.
    private const double PriorReach = 4;

    public static Figure? Of(QuantitySummary quantity)
    {
        if (quantity.Histogram is not { Counts.Count: > 1 } bins || !(bins.Edges[^1] > bins.Edges[0]))
            return null;
        var total = bins.Counts.Sum() + bins.Below + bins.Above;
        var edges = bins.Edges;
        var chart = new Chart(Chart.Linear(DesignOutline.WithUnit(Chart.Label(quantity.Name), quantity.Unit)), Chart.Linear("density", 0))
            .Columns(bins.Counts.Select((count, i) => (edges[i], edges[i + 1], count / (total * (edges[i + 1] - edges[i])))));
        var prior = WithPrior(chart, quantity, edges);
        if (quantity.Mean is { } mean)
            chart.Rule(LineAnnotationType.Vertical, mean);
        var outside = bins.Below + bins.Above > 0
            ? $" {Words.Percent((double)(bins.Below + bins.Above) / total)} of them lie outside the plot."
            : "";
        return chart.ToFigure(
            "histogram-" + quantity.Name,
            $"{Words.Count(total, "sample")} of {quantity.Name}{(quantity.Prior is null ? "" : ", given the evidence")}. " +
            $"The dashed line is their mean.{outside}{prior}",
            FigureSize.Half,
            220);
    }

    // Draws the prior of a posterior, and returns what the caption says of it.
    private static string WithPrior(Chart chart, QuantitySummary quantity, IReadOnlyList<double> posteriorEdges)
    {
        if (quantity.Prior is not { Histogram: { Counts.Count: > 1 } bins } prior)
            return "";
        var reach = PriorReach * (posteriorEdges[^1] - posteriorEdges[0]);
        var edges = bins.Edges.Select(edge => Math.Clamp(edge, posteriorEdges[0] - reach, posteriorEdges[^1] + reach)).ToList();
        var total = bins.Counts.Sum() + bins.Below + bins.Above;
        var steps = Enumerable.Range(0, bins.Counts.Count).Where(i => edges[i + 1] > edges[i]).SelectMany(i =>
        {
            var density = bins.Counts[i] / (total * (bins.Edges[i + 1] - bins.Edges[i]));
            return (DataPoint[])[new(edges[i], density), new(edges[i + 1], density)];
        }).ToList();
        chart.Line(steps, Palette.Vermilion, width: 1.4);
        return $" The prior, {(steps.Count > 0 ? "drawn as a line" : "which lies off the plot")}, has mean " +
            $"{Digits.Quantity(prior.Mean, prior.Unit, 3)} and sd {Digits.Quantity(prior.Sd, prior.Unit, 2)}.";
    }
}
