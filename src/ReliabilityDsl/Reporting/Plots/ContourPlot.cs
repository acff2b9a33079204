using OxyPlot;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>A contour of two variables as a curve, and one of three as its rings, seen along each axis.</summary>
internal static class ContourPlot
{
    // More would only make the file large.
    private const int MostRings = 24;
    private const int MostMeridians = 12;
    private const int MostPointsPerRing = 720;

    public static IEnumerable<Figure> Of(ContourResult contour)
    {
        if (contour.Max is null)
            return [];
        var names = contour.Max.Keys.ToList();
        var level = $"at a probability of {Digits.Probability(contour.Probability, 3)}";
        if (names.Count == 2)
        {
            var caption = $"The contour {level}. ◆ marks the largest and smallest of each variable.";
            return [Draw(contour, names[0], names[1], 1.8).ToFigure("contour", caption, FigureSize.Half, 300)];
        }

        (int X, int Y)[] views = [(0, 1), (0, 2), (1, 2)];
        return views.Select(view => Draw(contour, names[view.X], names[view.Y], 0.8).ToFigure(
            $"contour-{Digits.Whole(view.X + 1)}-{Digits.Whole(view.Y + 1)}",
            $"The surface {level}, seen along {names[3 - view.X - view.Y]}. Each dark line is at one value of {contour.Order[0]}.",
            FigureSize.Third,
            220));
    }

    private static Chart Draw(ContourResult contour, string x, string y, double width)
    {
        var chart = new Chart(Chart.Linear(Title(x)), Chart.Linear(Title(y)));
        var rings = contour.Points.Chunk(contour.PointsPerRing).ToArray();
        int[] places = rings.Length > 1 ? [.. Enumerable.Range(0, contour.PointsPerRing)] : [];
        foreach (var place in Thinned(places, MostMeridians))
            chart.Line(rings.Select(ring => Place(ring[place])), Palette.PaleGrey, width: width);
        foreach (var ring in Thinned(rings, MostRings))
            chart.Line(Thinned(ring, MostPointsPerRing).Append(ring[0]).Select(Place), Palette.Blue, width: width);
        NamedValues[] extremes = [contour.AtMax![x], contour.AtMin![x], contour.AtMax[y], contour.AtMin[y]];
        return chart.Markers(extremes.Select(Place), MarkerType.Diamond, Palette.Ink, 4);

        string Title(string name) => DesignOutline.WithUnit(Chart.Label(name, 24), contour.Max!.UnitOf(name));

        DataPoint Place(NamedValues point) => new(point[x], point[y]);
    }

    private static IEnumerable<T> Thinned<T>(T[] items, int most) => items.Where((_, i) => i % ((items.Length + most - 1) / most) == 0);
}
