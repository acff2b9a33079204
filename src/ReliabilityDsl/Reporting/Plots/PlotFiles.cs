using System.Globalization;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Each figure as a file of its own.</summary>
internal static class PlotFiles
{
    /// <summary>Writes them into the folder, which is made if need be, and returns their paths.</summary>
    public static List<string> Write(IEnumerable<Figure> figures, string folder)
    {
        Directory.CreateDirectory(folder);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var paths = new List<string>();
        foreach (var figure in figures)
        {
            var stem = Stem(figure.Name);
            var name = Enumerable.Range(1, int.MaxValue)
                .Select(n => n == 1 ? stem : string.Create(CultureInfo.InvariantCulture, $"{stem}-{n}")).First(taken.Add);
            paths.Add(Path.Join(folder, name + ".svg"));
            AtomicFile.WriteText(paths[^1], figure.Svg + "\n");
        }

        return paths;
    }

    // Names come from the script: nothing but letters, digits and _ may reach the file system.
    private static string Stem(string name) => string.Join(
        '-', string.Concat(name.Take(80).Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
