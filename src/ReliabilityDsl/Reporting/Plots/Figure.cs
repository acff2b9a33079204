namespace ReliabilityDsl.Reporting.Plots;

/// <summary>How much of the page's width a figure takes.</summary>
internal enum FigureSize { Quarter, Third, Half, Full }

/// <summary>A finished plot.</summary>
/// <param name="Name">What it shows, in a word or two, for its file's name.</param>
/// <param name="Caption">What the reader should know to read it.</param>
/// <param name="Svg">One <c>svg</c> element that needs nothing outside itself.</param>
/// <param name="Size">How wide it was drawn.</param>
internal sealed record Figure(string Name, string Caption, string Svg, FigureSize Size);
