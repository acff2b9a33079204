using OxyPlot;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Where a surrogate had the true limit state evaluated, over the two variables in which the failures stand out most.</summary>
internal static class EvaluationPlot
{
    public static Figure? Of(IReadOnlyList<string> names, IReadOnlyList<(double[] U, double G)> evaluations)
    {
        if (names.Count < 2 || evaluations.Count == 0)
            return null;
        var axes = Enumerable.Range(0, names.Count)
            .OrderByDescending(i => evaluations.Where(point => point.G < 0).Sum(point => point.U[i] * point.U[i]))
            .Take(2)
            .Order()
            .ToList();
        var reach = Math.Ceiling(0.5 + evaluations.Max(point => axes.Max(i => Math.Abs(point.U[i]))));
        return new Chart(AxisOf(axes[0]), AxisOf(axes[1]))
            .Markers(Where(g => g >= 0), MarkerType.Circle, Palette.Blue, 2.5)
            .Markers(Where(g => g < 0), MarkerType.Cross, Palette.Vermilion, 3.5)
            .ToFigure("evaluations", "Where the model was evaluated, in standard normal space: dots are safe and crosses fail.",
                FigureSize.Half, 300);

        OxyPlot.Axes.Axis AxisOf(int i) => Chart.Linear($"u ({Chart.Label(names[i], 24)})", -reach, reach);

        IEnumerable<DataPoint> Where(Func<double, bool> fits) =>
            evaluations.Where(point => fits(point.G)).Select(point => new DataPoint(point.U[axes[0]], point.U[axes[1]]));
    }
}
