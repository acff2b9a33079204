using OxyPlot;
using OxyPlot.Legends;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>The β of each analysis in a search, at the script's values and at the optimum.</summary>
internal static class OptimumPlot
{
    // Up to so many analyses, each has its own tick.
    private const int MostTicks = 12;

    public static Figure? Of(OptimumResult optimum)
    {
        var rows = optimum.Analyses;
        var betas = rows.SelectMany(row => new[] { row.Result.Beta, row.BetaAtStart, row.BetaBySolve }).OfType<double>()
            .Where(double.IsFinite).ToList();
        if (!optimum.Converged || rows.Count(row => row.Result.Beta is not null) < 2)
            return null;
        var room = Math.Max(0.08 * (betas.Max() - betas.Min()), 0.05);
        var along = Chart.Linear("analysis", 0.5, rows.Count + 0.5);
        along.MajorStep = rows.Count <= MostTicks ? 1 : double.NaN;
        return new Chart(along, Chart.Linear("β", betas.Min() - room, betas.Max() + room))
            .Curve(Points(row => row.BetaAtStart), Palette.Grey, MarkerType.Square, "at the start", rows.Count, width: 0)
            .Curve(Points(row => row.BetaBySolve), Palette.Vermilion, MarkerType.Triangle, "by solve", rows.Count, width: 0)
            .Curve(Points(row => row.Result.Beta), Palette.Blue, MarkerType.Circle, "at the optimum", rows.Count, width: 0)
            .Key(null, LegendPosition.RightTop)
            .ToFigure("optimum", "β of each analysis, at the script's values and at the optimum.", FigureSize.Full, 260);

        IEnumerable<DataPoint> Points(Func<InnerRow, double?> beta) =>
            rows.Select((row, i) => new DataPoint(i + 1, beta(row) ?? double.NaN));
    }
}
