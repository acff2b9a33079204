using OxyPlot;
using OxyPlot.Annotations;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>The levels of a subset simulation: points on the lower tail of the limit state's own CDF.</summary>
internal static class SubsetPlot
{
    public static Figure? Of(SubsetResult subset, Unit unitOfG)
    {
        var (name, unit) = subset.LevelsAreOfG ? ("g", unitOfG) : ("margin", Unit.None);
        var levels = subset.Levels.Where(level => level.Probability > 0 && double.IsFinite(level.Threshold))
            .Select(level => new DataPoint(unit.FromSI(level.Threshold), level.Probability))
            .ToList();
        if (levels.Count < 2)
            return null;
        return new Chart(Chart.Linear(DesignOutline.WithUnit("threshold", unit.Symbol)),
            Chart.Logarithmic($"P({name} < threshold)", levels.Min(level => level.Y) / 3, 1))
            .Line(levels, Palette.Blue)
            .Markers(levels, MarkerType.Circle, Palette.Blue, 3)
            .Rule(LineAnnotationType.Vertical, 0, "failure")
            .ToFigure(
                "subset-levels", "The levels of the subset simulation, each a step from the likely down to failure.", FigureSize.Half, 230);
    }
}
