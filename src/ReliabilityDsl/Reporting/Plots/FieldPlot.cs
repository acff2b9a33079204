using OxyPlot;
using OxyPlot.Annotations;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>A field at the design point: a curve along one coordinate, or a map over two.</summary>
internal static class FieldPlot
{
    // More would run together into a thick line.
    private const int MostMarkers = 40;

    // A map has so many shades, and its squares about fill a plot of this many pixels across.
    private const int Shades = 9;
    private const double MapWidth = 120;

    public static Figure? Of(FieldSummary summary)
    {
        var positions = summary.Field.Positions;
        var axes = Enumerable.Range(0, positions[0].Length)
            .Select(axis => (Axis: axis, Count: positions.DistinctBy(position => position[axis]).Count()))
            .Where(entry => entry.Count > 1).OrderByDescending(entry => entry.Count).Take(2).Select(entry => entry.Axis).Order().ToList();
        if (summary.Values is not { } inSI || axes.Count == 0 || !Array.TrueForAll(inSI, double.IsFinite))
            return null;
        var values = Array.ConvertAll(inSI, summary.Field.Function.Unit.FromSI);
        return axes.Count == 1 ? Curve(summary, values, axes[0]) : Map(summary, values, axes[0], axes[1]);
    }

    private static Figure Curve(FieldSummary summary, double[] values, int axis)
    {
        var function = summary.Field.Function;
        var curve = values.Select((value, site) => new DataPoint(Coordinate(summary, site, axis), value)).ToList();
        var median = function.Law.Fixed is { } marginal ? function.Unit.FromSI(marginal.FromNormal(0)) : (double?)null;
        var low = Math.Min(values.Min(), median ?? values[0]);
        var high = Math.Max(values.Max(), median ?? values[0]);
        var room = high > low ? 0.15 * (high - low) : 1;
        var vertical = Chart.Linear(DesignOutline.WithUnit(Chart.Label(summary.Name), function.Unit.Symbol), low - room, high + room);
        var chart = new Chart(Chart.Linear(TitleOf(summary, axis)), vertical)
            .Line(curve, Palette.Blue)
            .Markers(curve.Count <= MostMarkers ? curve : [], MarkerType.Circle, Palette.Blue, 2.5);
        if (median is { } level)
            chart.Rule(LineAnnotationType.Horizontal, level, "median");
        return chart.ToFigure($"field-{summary.Name}", $"{summary.Name} at the design point.", FigureSize.Half, 240);
    }

    // The values farthest from the median are drawn last, so they show where a third coordinate puts several on one spot.
    private static Figure Map(FieldSummary summary, double[] values, int across, int up)
    {
        var low = values.Min();
        var high = values.Max();
        var chart = new Chart(Chart.Linear(TitleOf(summary, across)), Chart.Linear(TitleOf(summary, up)));
        var size = Math.Clamp(MapWidth / Math.Sqrt(values.Length), 1.5, 6);
        var shades = Enumerable.Range(0, values.Length)
            .GroupBy(site => high > low ? Math.Round((Shades - 1) * (values[site] - low) / (high - low)) : 0);
        foreach (var shade in shades.OrderBy(sites => Math.Abs(summary.Scores![sites.First()])))
        {
            var spots = shade.Select(site => new DataPoint(Coordinate(summary, site, across), Coordinate(summary, site, up))).Distinct();
            chart.Markers(spots, MarkerType.Square, OxyColor.Interpolate(Palette.PaleBlue, Palette.Blue, shade.Key / (Shades - 1)), size);
        }

        var unit = summary.Field.Function.Unit.Symbol;
        var caption = $"{summary.Name} at the design point, from {Digits.Quantity(low, unit, 4)} (pale) " +
            $"to {Digits.Quantity(high, unit, 4)} (dark).";
        return chart.ToFigure($"field-{summary.Name}", caption, FigureSize.Half, 280);
    }

    private static double Coordinate(FieldSummary summary, int site, int axis) =>
        summary.Field.Function.Process!.Axis(axis).FromSI(summary.Field.Positions[site][axis]);

    private static string TitleOf(FieldSummary summary, int axis) => DesignOutline.WithUnit(
        summary.Field.Positions[0].Length == 1 ? "position" : "xyz"[axis..(axis + 1)], summary.Field.Function.Process!.Axis(axis).Symbol);
}
