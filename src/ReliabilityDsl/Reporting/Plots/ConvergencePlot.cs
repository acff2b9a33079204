using OxyPlot;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>How an estimate of pf settled, within its 95% band.</summary>
internal static class ConvergencePlot
{
    // The axis shows nothing beyond this factor of the last estimate.
    private const double WidestFactor = 4;

    // Room above and below, as a share of the range.
    private const double Padding = 0.1;

    /// <param name="result">The estimate.</param>
    /// <param name="formPf">FORM's answer to the same problem, for comparison, if the script asked for it.</param>
    public static Figure? Of(SamplingResult result, double? formPf)
    {
        var history = result.History.Where(point => point.Samples > 0 && double.IsFinite(point.Pf)).ToList();
        if (history.Count < 2 || history[0].Samples >= history[^1].Samples)
            return null;

        // The first intervals of a rare event are so wide that they would flatten all the rest.
        var last = history[^1];
        var reference = formPf > last.Pf / WidestFactor && formPf < last.Pf * WidestFactor ? formPf : null;
        var top = Math.Min(history.Max(point => point.Ci95.High), WidestFactor * Math.Max(last.Ci95.High, last.Pf));
        var low = Math.Min(history.Min(point => point.Ci95.Low), reference ?? 1);
        var high = Math.Max(top, reference ?? 0);
        if (!(high > low))
            return null;
        var bounds = (result as SolveResult)?.ProvedBounds;
        double[] ends = bounds is var (least, most) ? [least, most] : [];
        var shown = Array.FindAll(ends, end => end > last.Pf / WidestFactor && end < Math.Min(1, last.Pf * WidestFactor));
        low = shown.Append(low).Min();
        high = shown.Append(high).Max();
        var estimates = history.ConvertAll(point => new DataPoint(point.Samples, point.Pf));
        var room = Padding * (high - low);
        var chart = new Chart(Chart.Logarithmic("evaluations of the limit state"), Chart.Linear("pf", Math.Max(0, low - room), high + room))
            .Band(history.Select(point => ((double)point.Samples, point.Ci95.Low, point.Ci95.High)))
            .Line(estimates, Palette.Blue)
            .Markers(estimates, MarkerType.Circle, Palette.Blue, 2.5);
        if (reference is { } pf)
            chart.Rule(OxyPlot.Annotations.LineAnnotationType.Horizontal, pf, "FORM");
        foreach (var end in shown)
            chart.Line([new(history[0].Samples, end), new(last.Samples, end)], Palette.Vermilion, style: LineStyle.Dot);
        var caption = "The estimate of pf as the run went on. The band is its 95% interval." +
            (shown.Length > 0 ? " A dotted line is a proved bound." : "");
        return chart.ToFigure("convergence", caption, FigureSize.Half, 230);
    }
}
