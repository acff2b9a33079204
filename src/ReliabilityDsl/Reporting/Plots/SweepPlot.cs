using OxyPlot;
using OxyPlot.Annotations;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>β and pf against a constant, with the target of a design.</summary>
internal static class SweepPlot
{
    // More would run together into a thick line.
    private const int MostMarkers = 40;

    // A trial whose β is further than this from the target would flatten the part of the curve that matters.
    private const double FarthestFromTarget = 4;

    /// <param name="sweep">The curve.</param>
    /// <param name="design">A design of the same limit state, if the script has one.</param>
    public static IEnumerable<Figure?> Of(SweepResult sweep, DesignResult? design)
    {
        var title = DesignOutline.WithUnit(Chart.Label(sweep.Constant), sweep.Unit);
        var points = sweep.Points.OrderBy(point => point.Value).ToList();
        var gaps = points.TrueForAll(point => point.Result.Converged) ? "" : " Values with no answer are left out.";
        var solved = design?.Constant == sweep.Constant ? design.Value : null;
        yield return Beta(title, points, design?.TargetBeta, solved)?.ToFigure(
            "sweep-beta", $"β against {sweep.Constant}, by {sweep.InnerMethod}.{Solved(solved, points)}{gaps}", FigureSize.Half, 240);
        yield return Pf(title, points, design?.TargetBeta)?.ToFigure(
            "sweep-pf", $"pf against {sweep.Constant}.{gaps}", FigureSize.Half, 240);
    }

    public static Figure? Of(DesignResult design)
    {
        var near = design.Trials
            .Where(trial => design.Value is null || Math.Abs(trial.Result.Beta - design.TargetBeta ?? 0) < FarthestFromTarget)
            .ToList();
        return Beta(DesignOutline.WithUnit(Chart.Label(design.Constant), design.Unit), near, design.TargetBeta, design.Value)?.ToFigure(
            "design", $"β at the values of {design.Constant} that were tried.{Solved(design.Value, near)}", FigureSize.Half, 240);
    }

    private static string Solved(double? value, List<SweepPoint> points) => IsWithin(value, points) ? " ◆ meets the target." : "";

    private static bool IsWithin(double? value, List<SweepPoint> points) =>
        points.Count > 0 && value >= points[0].Value && value <= points[^1].Value;

    private static Chart? Beta(string title, List<SweepPoint> points, double? target, double? solved)
    {
        var curve = points.ConvertAll(point => new DataPoint(point.Value, point.Result.Beta ?? double.NaN));
        var heights = curve.Select(point => point.Y).Where(double.IsFinite).ToList();
        if (heights.Count < 2 || points[0].Value == points[^1].Value)
            return null;
        var low = Math.Min(heights.Min(), target ?? heights[0]);
        var high = Math.Max(heights.Max(), target ?? heights[0]);
        var room = Math.Max(0.12 * (high - low), 0.01);
        var chart = new Chart(Chart.Linear(title), Chart.Linear("β", low - room, high + room))
            .Band(Intervals(points).Select(span => (span.X, -StandardNormal.Quantile(span.High), -StandardNormal.Quantile(span.Low))));
        Trace(chart, curve);
        if (target is { } beta)
            chart.Rule(LineAnnotationType.Horizontal, beta, $"target β = {Digits.Value(beta, 3)}",
                labelAtRight: 2 * solved < points[0].Value + points[^1].Value);
        return IsWithin(solved, points) ? chart.Markers([new(solved!.Value, target!.Value)], MarkerType.Diamond, Palette.Ink, 5) : chart;
    }

    private static Chart? Pf(string title, List<SweepPoint> points, double? targetBeta)
    {
        var curve = points.ConvertAll(point => new DataPoint(point.Value, point.Result.Pf is > 1e-300 and var pf ? pf : double.NaN));
        var heights = curve.Select(point => point.Y).Where(double.IsFinite).ToList();
        if (heights.Count < 2 || points[0].Value == points[^1].Value)
            return null;
        var target = targetBeta is { } beta ? StandardNormal.Sf(beta) : heights[0];
        var low = Math.Min(heights.Min(), target);
        var high = Math.Max(heights.Max(), target);
        var chart = new Chart(Chart.Linear(title), Chart.Logarithmic("pf", low / 2, Math.Min(1.2, high * 2)))
            .Band(Intervals(points).Where(span => span.Low > 0));
        Trace(chart, curve);
        return targetBeta is null ? chart : chart.Rule(LineAnnotationType.Horizontal, target, "target");
    }

    private static IEnumerable<(double X, double Low, double High)> Intervals(List<SweepPoint> points) =>
        from point in points
        let interval = (point.Result as SamplingResult)?.Ci95
        where interval is not null && point.Result.Converged
        select (point.Value, interval.Value.Low, interval.Value.High);

    private static void Trace(Chart chart, List<DataPoint> curve) =>
        chart.Line(curve, Palette.Blue).Markers(curve.Count <= MostMarkers ? curve : [], MarkerType.Circle, Palette.Blue, 2.5);
}
