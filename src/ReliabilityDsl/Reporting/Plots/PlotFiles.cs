using System.Globalization;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Each figure as a file of its own.</summary>
internal static class PlotFiles
{
    public const string Extension = ".svg";

    /// <summary>The name and the text of each figure's file.</summary>
    public static IEnumerable<(string Name, string Text)> Of(IEnumerable<Figure> figures)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var figure in figures)
        {
            var stem = Stem(figure.Name);
            var name = Enumerable.Range(1, int.MaxValue)
                .Select(n => n == 1 ? stem : string.Create(CultureInfo.InvariantCulture, $"{stem}-{n}")).First(taken.Add);
            yield return (name + Extension, figure.Svg + "\n");
        }
    }

    // Names come from the script: nothing but letters, digits and _ may reach the file system.
    private static string Stem(string name) => string.Join(
        '-', string.Concat(name.Take(80).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
