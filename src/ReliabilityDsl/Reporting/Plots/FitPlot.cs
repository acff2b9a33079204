using OxyPlot;
using ReliabilityDsl.Data;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Data against the distribution fitted to them.</summary>
internal static class FitPlot
{
    // About this many markers in the body of the probability plot, and every value among so many at each end.
    private const int MostMarkers = 300;
    private const int KeptAtEachEnd = 30;

    // The histogram has about √n bins, within these counts.
    private const int FewestBins = 4;
    private const int MostBins = 40;

    // The density is drawn in this many steps, from one bin below the data to one above.
    private const int Steps = 160;

    // A predictive density differs most in its tails, so it is drawn this many bins beyond the data.
    private const int PredictiveBins = 4;

    // A histogram of the observed values alone would not be that of the distribution.
    public static IEnumerable<Figure> Of(Fit fit) => [Probability(fit), fit.Sample.IsCensored ? Cumulative(fit) : Density(fit)];

    // Of many values, the body is thinned but both tails are kept.
    private static IEnumerable<int> Shown(int n) =>
        Enumerable.Range(0, n).Where(i => i < KeptAtEachEnd || i >= n - KeptAtEachEnd || i % (1 + n / MostMarkers) == 0);

    // Each value is plotted at the middle of its step in Kaplan and Meier's estimate. Without censoring that is (i − 0.5)/n (Hazen).
    private static Figure Probability(Fit fit)
    {
        double[] steps = [0, .. fit.Sample.KaplanMeier()];
        var points = Shown(fit.Data.Count)
            .Select(i => (Quantile: fit.Distribution.Quantile((steps[i] + steps[i + 1]) / 2), Observed: fit.Data[i]))
            .Select(point => new DataPoint(fit.Unit.FromSI(point.Quantile), fit.Unit.FromSI(point.Observed)))
            .ToList();
        var censoring = fit.Sample.IsCensored ? " Censored values have no marker, but count in the others' probabilities." : "";
        var low = Math.Min(points[0].X, points[0].Y);
        var high = Math.Max(points[^1].X, points[^1].Y);
        return new Chart(Chart.Linear(Title(fit, $"{fit.Distribution.Name} quantile")), Chart.Linear(Title(fit, "observed")))
            .Line([new(low, low), new(high, high)], Palette.Vermilion, style: LineStyle.Dash, width: 1.4)
            .Markers(points, MarkerType.Circle, Palette.Blue, 2.2)
            .ToFigure(NameOf(fit, "probability"),
                "Probability plot: the data lie on the line where the fit is good. The tails matter most." + censoring, FigureSize.Half,
                    240);
    }

    private static Figure Cumulative(Fit fit)
    {
        var shares = fit.Sample.KaplanMeier();
        var least = fit.Data[0];
        var greatest = fit.Sample.Pooled.Greatest;
        List<DataPoint> stairs = [At(least, 0)];
        foreach (var i in Shown(fit.Data.Count))
            stairs.AddRange([At(fit.Data[i], stairs[^1].Y), At(fit.Data[i], shares[i])]);
        stairs.Add(At(greatest, shares[^1]));
        var curve = Enumerable.Range(0, Steps + 1)
            .Select(i => double.Lerp(least, greatest, (double)i / Steps))
            .Select(x => At(x, fit.Distribution.Cdf(x)));
        return new Chart(Chart.Linear(Title(fit, fit.Name ?? "value")), Chart.Linear("probability of a lower value", 0))
            .Line(stairs, Palette.Blue)
            .Line(curve, Palette.Ink)
            .Line(Predicted(fit, least, greatest, (law, x) => At(x, law.Cdf(x))), Palette.Vermilion, LineStyle.Dash)
            .ToFigure(
                NameOf(fit, "cdf"), $"The Kaplan–Meier estimate from the data (steps), and the fitted CDF.{Legend(fit)}",
                FigureSize.Half, 240);

        DataPoint At(double x, double probability) => new(fit.Unit.FromSI(x), probability);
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
        var beyond = fit.Posterior is null ? width : PredictiveBins * width;
        var from = least - beyond;
        var to = fit.Data[^1] + beyond;
        var curve = Enumerable.Range(0, Steps + 1)
            .Select(i => double.Lerp(from, to, (double)i / Steps))
            .Select(x => new DataPoint(x / factor, fit.Distribution.Pdf(x) * factor));
        var predicted = Predicted(fit, from, to, (law, x) => new DataPoint(x / factor, law.Pdf(x) * factor));
        return new Chart(
            Chart.Linear(Title(fit, fit.Name ?? "value")), Chart.Linear("density", 0, 1.5 * columns.Max(column => column.Height)))
            .Columns(columns)
            .Line(curve, Palette.Ink)
            .Line(predicted, Palette.Vermilion, LineStyle.Dash)
            .ToFigure(NameOf(fit, "histogram"), "The data, and the fitted density." + Legend(fit), FigureSize.Half, 240);
    }

    private static IEnumerable<DataPoint> Predicted(Fit fit, double from, double to, Func<Distribution, double, DataPoint> point) =>
        fit.Posterior is { } posterior && Predictive.ForDrawing(posterior.Predictive) is var predictive
            ? Enumerable.Range(0, Steps + 1).Select(i => point(predictive, double.Lerp(from, to, (double)i / Steps)))
            : [];

    private static string Legend(Fit fit) => fit.Posterior is null ? "" : " The dashed line is the predictive one, which is used.";

    private static string Title(Fit fit, string name) => DesignOutline.WithUnit(Chart.Label(name), fit.Unit.Symbol);

    private static string NameOf(Fit fit, string kind) => $"fit-{fit.Name ?? fit.Distribution.Name}-{kind}";
}
