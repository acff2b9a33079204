using OxyPlot;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>β and the hazard against time, each with its 95% band.</summary>
internal static class LifetimePlot
{
    // More would run together into a thick line.
    private const int MostMarkers = 40;

    // Probabilities below this part of the largest would flatten the part of a curve that matters.
    private const double Depth = 1e-8;

    public static IEnumerable<Figure> Of(SolveResult result)
    {
        if (result is not { Life: { } life, Pf: > 0 and var last } || result.Points.Count(point => point.Pf > Depth * last) < 2)
            yield break;
        var title = DesignOutline.WithUnit("time", life.Unit.Symbol);
        var points = result.Points.Where(point => point.Pf > Depth * last).ToList();
        var beta = new Chart(Time(), Chart.Linear("β"))
            .Band(points.Select(point => (point.Time, BetaOf(Bound(point.Pf, point.Cov, 1)), BetaOf(Bound(point.Pf, point.Cov, -1)))));
        var since = life.Survived > 0 ? $", given survival to {Digits.Quantity(life.Unit.FromSI(life.Survived), life.Unit.Symbol)}" : "";
        yield return Trace(beta, points.ConvertAll(point => new DataPoint(point.Time, point.Beta)))
            .ToFigure("lifetime-beta", $"β of failing at any time so far{since}.", FigureSize.Half, 240);

        var highest = result.Points.Max(point => point.Hazard) ?? 0;
        var hazards = result.Points.Where(point => point.Hazard > Depth * highest).ToList();
        var lowest = hazards.Min(point => point.Hazard!.Value);
        var hazard = new Chart(Time(), Chart.Logarithmic("hazard", lowest / 4, Math.Min(1.2, 4 * highest))).Band(hazards.Select(point =>
            (point.Time, Bound(point.Hazard!.Value, point.HazardCov, -1), Bound(point.Hazard.Value, point.HazardCov, 1))));
        var step = Digits.Quantity(life.Unit.FromSI(life.Step), life.Unit.Symbol);
        yield return Trace(hazard, hazards.ConvertAll(point => new DataPoint(point.Time, point.Hazard!.Value))).ToFigure(
            "lifetime-hazard",
            $"The probability of failing within each step of {step}, given survival to its start.", FigureSize.Half, 240);

        OxyPlot.Axes.Axis Time() => Chart.Linear(title, life.Unit.FromSI(life.Survived), life.Unit.FromSI(life.Until));
    }

    private static double Bound(double probability, double? cov, int side) => Math.Min(1, probability * Math.Exp(side * 1.96 * (cov ?? 0)));

    private static double BetaOf(double pf) => -StandardNormal.Quantile(pf);

    private static Chart Trace(Chart chart, List<DataPoint> curve) =>
        chart.Line(curve, Palette.Blue).Markers(curve.Count <= MostMarkers ? curve : [], MarkerType.Circle, Palette.Blue, 2.5);
}
