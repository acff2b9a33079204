using OxyPlot;
using ReliabilityDsl.Data;
using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Data against the distribution fitted to them.</summary>
internal static class FitPlot
{
    // About this many markers in the body of the probability plot, and every value among so many at each end.
    private const int MostMarkers = 300;
    private const int Tail = 30;

    // The histogram has about √n bins, within these counts.
    private const int FewestBins = 4;
    private const int MostBins = 40;

    // The density is drawn in this many steps, from one bin below the data to one above.
    private const int Steps = 160;

    public static IEnumerable<Figure> Of(Fit fit) => [Probability(fit), Density(fit)];

    // The i-th of n values is plotted at the probability (i − 0.5)/n (Hazen). Of many, the body is thinned but both tails are kept.
    private static Figure Probability(Fit fit)
    {
        var n = fit.Data.Count;
        var points = Enumerable.Range(0, n)
            .Where(i => i < Tail || i >= n - Tail || i % (1 + n / MostMarkers) == 0)
            .Select(i => new DataPoint(fit.Unit.FromSI(fit.Distribution.Quantile((i + 0.5) / n)), fit.Unit.FromSI(fit.Data[i])))
            .ToList();
        var low = Math.Min(points[0].X, points[0].Y);
        var high = Math.Max(points[^1].X, points[^1].Y);
        return new Chart(Chart.Linear(Title(fit, $"{fit.Distribution.Name} quantile")), Chart.Linear(Title(fit, "observed")))
            .Line([new(low, low), new(high, high)], Palette.Vermilion, style: LineStyle.Dash, width: 1.4)
            .Markers(points, MarkerType.Circle, Palette.Blue, 2.2)
            .ToFigure(NameOf(fit, "probability"),
                "Probability plot: the data lie on the line where the fit is good. The tails matter most.", FigureSize.Half, 240);
    }

    private static Figure Density(Fit fit)
    {
        var least = fit.Data[0];
        var factor = fit.Unit.Factor;
        var bins = Math.Clamp((int)Math.Sqrt(fit.Data.Count) + 1, FewestBins, MostBins);
        var width = (fit.Data[^1] - least) / bins;
        var columns = fit.Data.CountBy(x => Math.Min(bins - 1, (int)((x - least) / width)))
            .Select(bin => (From: (least + bin.Key * width) / factor, To: (least + (bin.Key + 1) * width) / factor,
                Height: factor * bin.Value / (width * fit.Data.Count)))
            .ToList();
        var curve = Enumerable.Range(0, Steps + 1)
            .Select(i => least + width * ((bins + 2.0) * i / Steps - 1))
            .Select(x => new DataPoint(x / factor, fit.Distribution.Pdf(x) * factor));
        return new Chart(
            Chart.Linear(Title(fit, fit.Name ?? "value")), Chart.Linear("density", 0, 1.5 * columns.Max(column => column.Height)))
            .Columns(columns)
            .Line(curve, Palette.Ink)
            .ToFigure(NameOf(fit, "histogram"), "The data, and the fitted density.", FigureSize.Half, 240);
    }

    private static string Title(Fit fit, string name) => DesignOutline.WithUnit(Chart.Label(name), fit.Unit.Symbol);

    private static string NameOf(Fit fit, string kind) => $"fit-{fit.Name ?? fit.Distribution.Name}-{kind}";
}
