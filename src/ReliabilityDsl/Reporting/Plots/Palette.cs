using OxyPlot;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>
/// Blue and vermilion, from Okabe and Ito's set for colour-blind readers. No meaning rests on colour alone: what differs in colour
/// also differs in shape or dash, for grey print.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.FromRgb(0x1A, 0x1A, 0x1A);
    public static readonly OxyColor Grey = OxyColor.FromRgb(0x6B, 0x6B, 0x6B);
    public static readonly OxyColor PaleGrey = OxyColor.FromRgb(0xC9, 0xC9, 0xC9);
    public static readonly OxyColor Grid = OxyColor.FromRgb(0xE8, 0xE8, 0xE8);
    public static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2);
    public static readonly OxyColor SoftBlue = OxyColor.FromRgb(0x8F, 0xBF, 0xDC);
    public static readonly OxyColor PaleBlue = OxyColor.FromRgb(0xD9, 0xEA, 0xF4);
    public static readonly OxyColor Vermilion = OxyColor.FromRgb(0xD5, 0x5E, 0x00);
    public static readonly OxyColor PaleVermilion = OxyColor.FromRgb(0xFA, 0xE3, 0xD1);
}
