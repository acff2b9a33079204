using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>OxyPlot's SVG, made fit to stand in a page beside others: scalable, titled, smaller, and with ids of its own.</summary>
internal static partial class SvgText
{
    /// <summary>A font whose widths OxyPlot knows; it would measure a list of fallbacks as some other font.</summary>
    public const string MeasuredFont = "Helvetica";

    public static string Of(PlotModel model, double width, double height, string title)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(model, width, height, isDocument: false, new Measurer(width, height)));
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException($"The plot '{title}' could not be drawn.", failure);
        foreach (var attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is not ("style" or "id")))
            attribute.Value = SurplusDigits().Replace(attribute.Value, "");
        svg.Descendants().Attributes("font-family").Remove();
        svg.SetAttributeValue("font-family", $"{MeasuredFont}, Arial, sans-serif");
        NameClipsByShape(svg);
        svg.SetAttributeValue("viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Visible.Text(title)));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    // Every plot numbers its clip paths from 1, and in one page the first of a name would clip all the others.
    private static void NameClipsByShape(XElement svg)
    {
        var names = new Dictionary<string, string>();
        foreach (var clip in svg.Descendants(svg.Name.Namespace + "clipPath").ToList())
        {
            var name = "clip-" + string.Join('-', clip.Elements().Attributes().Select(side => side.Value));
            var isRepeat = names.ContainsValue($"url(#{name})");
            names[$"url(#{clip.Attribute("id")!.Value})"] = $"url(#{name})";
            clip.SetAttributeValue("id", name);
            if (isRepeat)
                clip.Remove();
        }

        foreach (var use in svg.Descendants().Attributes("clip-path"))
            use.Value = names[use.Value];
    }

    [GeneratedRegex(@"(?<=\d\.\d)\d+")]
    private static partial Regex SurplusDigits();

    // OxyPlot's measurer answers in points, but the plot is laid out in pixels.
    private sealed class Measurer(double width, double height) : PdfRenderContext(width, height, OxyColors.White)
    {
        private const double PixelsPerPoint = 96.0 / 72;

        // A browser that lacks Helvetica may fall back on DejaVu Sans, which is about this much wider.
        private const double RoomForFallback = 1.1;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(text, fontFamily, fontSize * PixelsPerPoint, fontWeight);
            return new OxySize(RoomForFallback * size.Width, size.Height);
        }
    }
}
