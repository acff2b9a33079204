using System.Globalization;
using System.Xml.Linq;
using OxyPlot;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Lines, arrows and labels as SVG, for a figure that has no axes.</summary>
internal sealed class Drawing(double width, double height)
{
    private const double FontSize = 11;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> shapes = [];

    /// <summary>The unit vector at right angles to a line.</summary>
    public static ScreenVector Across(ScreenVector along) =>
        along.Length == 0 ? default : new ScreenVector(-along.Y, along.X) * (1 / along.Length);

    public void Path(IEnumerable<ScreenVector> points, OxyColor colour, double thickness, OxyColor? fill = null) => shapes.Add(Element(
        "polyline",
        ("points", string.Join(' ', points.Select(point => $"{Number(point.X)},{Number(point.Y)}"))),
        ("stroke", Colour(colour)),
        ("stroke-width", Number(thickness)),
        ("fill", fill is { } inside ? Colour(inside) : "none")));

    /// <summary>A path with a head at its last point.</summary>
    public void Arrow(ScreenVector[] points, OxyColor colour, double thickness)
    {
        var tip = points[^1];
        var last = tip - points[^2];
        var headLength = 3 + (3 * thickness);
        var neck = tip - (last * (headLength / last.Length));
        var barb = Across(last) * (headLength / 3);
        Path([.. points[..^1], neck], colour, thickness);
        Path([tip, neck + barb, neck - barb], colour, 0, colour);
    }

    public void Dot(ScreenVector centre, double radius, OxyColor fill, OxyColor edge) => shapes.Add(Element(
        "circle",
        ("cx", Number(centre.X)),
        ("cy", Number(centre.Y)),
        ("r", Number(radius)),
        ("stroke", Colour(edge)),
        ("fill", Colour(fill))));

    /// <summary>Text about a centre, with a white edge that keeps it legible over lines.</summary>
    public void Text(ScreenVector centre, string text, OxyColor colour, bool isItalic = false)
    {
        var label = Element(
            "text",
            ("x", Number(centre.X)),
            ("y", Number(centre.Y + (FontSize / 3))),
            ("fill", Colour(colour)),
            ("font-style", isItalic ? "italic" : "normal"),
            ("stroke", "white"),
            ("stroke-width", "2.5"),
            ("paint-order", "stroke"));
        label.Add(Visible.Text(text));
        shapes.Add(label);
    }

    public string ToSvg(string title)
    {
        var svg = Element(
            "svg",
            ("width", Number(width)),
            ("height", Number(height)),
            ("viewBox", $"0 0 {Number(width)} {Number(height)}"),
            ("role", "img"),
            ("font-family", $"{SvgText.MeasuredFont}, Arial, sans-serif"),
            ("font-size", Number(FontSize)),
            ("text-anchor", "middle"),
            ("stroke-linejoin", "round"));
        var background = Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white"));
        svg.Add(new XElement(Svg + "title", Visible.Text(title)), background, shapes);
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static XElement Element(string tag, params (string Name, string Value)[] attributes) =>
        new(Svg + tag, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static string Number(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    private static string Colour(OxyColor colour) => $"#{Convert.ToHexString([colour.R, colour.G, colour.B])}";
}
