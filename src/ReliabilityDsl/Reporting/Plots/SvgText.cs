using System.Globalization;
using System.Text;
using OxyPlot;
using ReliabilityDsl.Reporting.Html;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>
/// A plot as SVG that is fit to stand in a page beside others: scalable, titled and small. OxyPlot's own exporter writes an element
/// with a style for every dot, which in a browser is too slow for a figure that follows a slider.
/// </summary>
internal sealed class SvgText : ClippingRenderContext
{
    /// <summary>A font whose widths OxyPlot knows; it would measure a list of fallbacks as some other font.</summary>
    public const string MeasuredFont = "Helvetica";

    // OxyPlot's measurer answers in points, but the plot is laid out in pixels.
    private const double PixelsPerPoint = 96.0 / 72;

    // A browser that lacks Helvetica may fall back on DejaVu Sans, which is about this much wider.
    private const double RoomForFallback = 1.1;

    // In pixels. A line to a point that is farther out is still drawn in its direction, nearly enough.
    private const double Farthest = 1e15;

    private readonly StringBuilder svg = new();
    private readonly HashSet<string> clips = [];
    private readonly PdfRenderContext measurer;

    private SvgText(double width, double height) => measurer = new PdfRenderContext(width, height, OxyColors.White);

    public static string Of(PlotModel model, double width, double height, string title)
    {
        var canvas = new SvgText(width, height) { RendersToScreen = true };
        var whole = new OxyRect(0, 0, width, height);
        canvas.DrawRectangle(whole, model.Background, OxyColors.Undefined, 0, EdgeRenderingMode.PreferGeometricAccuracy);
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, whole);
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException($"The plot '{title}' could not be drawn.", failure);
        var size = $"width=\"{Number(width)}\" height=\"{Number(height)}\" viewBox=\"0 0 {Number(width)} {Number(height)}\"";
        return $"<svg {size} xmlns=\"http://www.w3.org/2000/svg\" font-family=\"{MeasuredFont}, Arial, sans-serif\" role=\"img\">" +
            $"<title>{Page.Escape(title)}</title>{canvas.svg}</svg>";
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin)
    {
        Open("polyline", points);
        Close(OxyColors.Undefined, stroke, thickness, ShouldUseAntiAliasingForLine(edgeRenderingMode, points), dashArray, lineJoin);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        Open("polygon", points);
        Close(fill, stroke, thickness, ShouldUseAntiAliasingForLine(edgeRenderingMode, points), dashArray, lineJoin);
    }

    public override void DrawRectangle(
        OxyRect rectangle, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        svg.Append("<rect ").Append(Sides(rectangle));
        Close(fill, stroke, thickness, ShouldUseAntiAliasingForRect(edgeRenderingMode));
    }

    public override void DrawEllipse(
        OxyRect extents, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        DrawEllipses([extents], fill, stroke, thickness, edgeRenderingMode);

    // One path for them all, each as two half arcs.
    public override void DrawEllipses(
        IList<OxyRect> extents, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        svg.Append("<path d=\"");
        foreach (var alike in extents.GroupBy(extent => (Width: Math.Round(extent.Width, 1), Height: Math.Round(extent.Height, 1))))
        {
            var arc = $"a{Number(alike.Key.Width / 2)} {Number(alike.Key.Height / 2)} 0 1 0 ";
            var outline = $"{arc}{Number(alike.Key.Width)} 0{arc}{Number(-alike.Key.Width)} 0";
            foreach (var extent in alike)
                svg.Append('M').Append(Number(extent.Left)).Append(' ').Append(Number(extent.Center.Y)).Append(outline);
        }

        svg.Append('"');
        Close(fill, stroke, thickness, isSmooth: true);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
            return;
        var baseline = verticalAlignment switch { VerticalAlignment.Top => "hanging", VerticalAlignment.Middle => "middle", _ => "auto" };
        var anchor = horizontalAlignment switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        var transform = $"translate({Number(p.X)},{Number(p.Y)}){(rotation == 0 ? "" : $" rotate({Number(rotation)})")}";
        svg.Append("<text");
        Attribute("dominant-baseline", baseline);
        Attribute("text-anchor", anchor);
        Attribute("transform", transform);
        Attribute("font-size", Number(fontSize));
        Attribute("font-weight", Number(fontWeight));
        Paint("fill", fill);
        svg.Append('>').Append(Page.Escape(text)).Append("</text>");
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var size = measurer.MeasureText(text, fontFamily, fontSize * PixelsPerPoint, fontWeight);
        return new OxySize(RoomForFallback * size.Width, size.Height);
    }

    // A clip is named by its shape, because in one page the first of a name serves all the plots that use that name.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        var area = clippingRectangle;
        var name = $"clip-{Number(area.Left)}-{Number(area.Top)}-{Number(area.Width)}-{Number(area.Height)}";
        if (clips.Add(name))
            svg.Append("<clipPath id=\"").Append(name).Append("\"><rect ").Append(Sides(area)).Append("/></clipPath>");
        svg.Append("<g clip-path=\"url(#").Append(name).Append(")\">");
    }

    protected override void ResetClip() => svg.Append("</g>");

    // To a tenth of a pixel, through whole numbers, which are written many times faster.
    private static string Number(double value)
    {
        var tenths = (long)Math.Round(10 * Math.Clamp(value, -Farthest, Farthest));
        var whole = Math.Abs(tenths / 10).ToString(CultureInfo.InvariantCulture);
        var digits = tenths % 10 == 0 ? whole : whole + "." + (char)('0' + Math.Abs(tenths % 10));
        return tenths < 0 ? "-" + digits : digits;
    }

    private static string Sides(OxyRect area) =>
        $"x=\"{Number(area.Left)}\" y=\"{Number(area.Top)}\" width=\"{Number(area.Width)}\" height=\"{Number(area.Height)}\"";

    private void Open(string tag, IList<ScreenPoint> points)
    {
        svg.Append('<').Append(tag).Append(" points=\"");
        foreach (var point in points)
            svg.Append(Number(point.X)).Append(',').Append(Number(point.Y)).Append(' ');
        svg.Append('"');
    }

    private void Close(OxyColor fill, OxyColor stroke, double thickness, bool isSmooth, double[]? dashes = null, LineJoin join = default)
    {
        Paint("fill", fill);
        if (thickness > 0 && stroke.IsVisible())
        {
            Paint("stroke", stroke);
            Attribute("stroke-width", Number(thickness));
        }

        if (dashes is { Length: > 0 })
            Attribute("stroke-dasharray", string.Join(',', dashes.Select(Number)));
        if (join != LineJoin.Miter)
            Attribute("stroke-linejoin", join == LineJoin.Round ? "round" : "bevel");
        if (!isSmooth)
            Attribute("shape-rendering", "crispEdges");
        svg.Append("/>");
    }

    private void Paint(string part, OxyColor colour)
    {
        Attribute(part, colour.IsVisible() ? "#" + Convert.ToHexString([colour.R, colour.G, colour.B]) : "none");
        if (colour.IsVisible() && colour.A < byte.MaxValue)
            Attribute(part + "-opacity", (colour.A / (double)byte.MaxValue).ToString("0.##", CultureInfo.InvariantCulture));
    }

    private void Attribute(string name, string value) => svg.Append(' ').Append(name).Append("=\"").Append(value).Append('"');
}
