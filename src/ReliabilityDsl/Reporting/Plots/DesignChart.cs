using OxyPlot;
using OxyPlot.Legends;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>What a sweep found against its first constant, with a curve for each value of its second.</summary>
internal static class DesignChart
{
    // More curves could not be told apart, more markers would run together, and more charts would fill pages.
    private const int MostCurves = 8;
    private const int MostMarkers = 25;
    private const int MostCharts = 6;

    // Each differs from its neighbours in shape too, for grey print.
    private static readonly OxyColor[] Colours = [Palette.Blue, Palette.Vermilion, Palette.Ink, Palette.SoftBlue, Palette.Grey];
    private static readonly MarkerType[] Shapes = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    public static IEnumerable<Figure?> Of(SweepResult sweep)
    {
        var found = sweep.Found.Take(MostCharts).ToList();
        var optimum = sweep.Points.Select(point => point.Result).OfType<OptimumResult>().FirstOrDefault(result => result.Converged);
        var size = optimum is null ? FigureSize.Full : FigureSize.Half;
        if (found.Count == 0)
            yield return Draw(sweep, "β", "", point => point.Result.Beta, size);
        foreach (var (name, unit) in found)
            yield return Draw(sweep, name, unit, point => point.ValueOf(name), size);
        if (optimum is not null)
            yield return Draw(sweep, "objective", optimum.Unit, point => (point.Result as OptimumResult)?.Objective, size);
    }

    private static Figure? Draw(SweepResult sweep, string name, string unit, Func<SweepPoint, double?> height, FigureSize size)
    {
        var along = sweep.Axes[0];
        var heights = sweep.Points.Select(height).OfType<double>().Where(double.IsFinite).ToList();
        if (along.Values.Distinct().Count() < 2 || heights.Count < 2)
            return null;

        // A curve that is level but for rounding is drawn level.
        var room = Math.Max(0.06 * (heights.Max() - heights.Min()), 1e-3 * Math.Abs(heights[0]));
        var chart = new Chart(
            Chart.Linear(DesignOutline.WithUnit(Chart.Label(along.Name), along.Unit.Symbol)),
            Chart.Linear(DesignOutline.WithUnit(Chart.Label(name), unit), heights.Min() - room, heights.Max() + room));
        var curves = sweep.Points.Chunk(along.Values.Count).ToList();
        var shown = Math.Min(curves.Count, MostCurves);
        var across = sweep.Axes.ElementAtOrDefault(1);
        for (var i = 0; i < shown; i++)
        {
            var index = shown == 1 ? 0 : i * (curves.Count - 1) / (shown - 1);
            var points = curves[index].OrderBy(point => point.Value)
                .Select(point => new DataPoint(point.Value, height(point) ?? double.NaN));
            var label = across is null ? null : Digits.Value(across.Unit.FromSI(across.Values[index]), across.DigitsToTellApart(4));
            chart.Curve(points, Colours[i % Colours.Length], Shapes[i % Shapes.Length], label, MostMarkers);
        }

        if (across is not null)
            chart.Key(DesignOutline.WithUnit(Chart.Label(across.Name, 20), across.Unit.Symbol), LegendPosition.RightTop);
        var which = across is null ? "" : $", for {(shown < curves.Count ? "some values" : "each value")} of {across.Name}";
        var gaps = sweep.Converged ? "" : " Values with no answer are left out.";
        var caption = $"{name} against {along.Name}{which}, by {sweep.InnerMethod}{SweepOutline.TargetOf(sweep)}.{gaps}";
        return chart.ToFigure($"chart-{(name == "β" ? "beta" : name)}", caption, size, size == FigureSize.Full ? 320 : 250);
    }
}
