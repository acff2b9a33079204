using ReliabilityDsl.External;
using ReliabilityDsl.External.Decks;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>A file of a deck, with the full path that it was read from and the place in the script that names it.</summary>
internal sealed record PlacedFile(DeckFile File, string Source, SourceSpan Span);

/// <summary>Which file stands under which name in the folder of a run.</summary>
/// <param name="output">The file that the value is read from, if any. Nothing may stand there before the run.</param>
internal sealed class DeckLayout(string? output)
{
    private readonly List<PlacedFile> files = [];

    public IReadOnlyList<PlacedFile> Files => files;

    // By default the file systems of Windows and macOS ignore case.
    private static StringComparison Comparison =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    public static bool StaysInside(string path) =>
        path.Length > 0 && !path.Contains('\0', StringComparison.Ordinal) && !Path.IsPathRooted(path)
            && !path.Split('/', '\\').Contains("..");

    /// <summary>One spelling for a.txt, ./a.txt and .\a.txt.</summary>
    public static string Plain(string name) => string.Join('/', name.Split('/', '\\').Where(part => part is not ("" or ".")));

    public bool IsOutput(string name) => output is not null && StaysInside(name) && Plain(name).Equals(Plain(output), Comparison);

    public bool Has(string name) => files.Exists(placed => placed.File.Name == name);

    /// <summary>The name under which a file is copied already, if it is.</summary>
    public string? NameOfCopy(string source) => files.Find(placed => placed.Source == source)?.File.Name;

    public void MakeExecutable(string name)
    {
        var index = files.FindIndex(placed => placed.File.Name == name);
        files[index] = files[index] with { File = files[index].File with { IsExecutable = true } };
    }

    public void Add(PlacedFile placed)
    {
        if (Objection(placed.File.Name) is { } objection)
            throw ExternalErrors.Wrong(placed.Span, objection);
        files.Add(placed);
    }

    /// <summary>Why no file can be given this name; null if one can.</summary>
    public string? Objection(string name)
    {
        if (Plain(name).StartsWith("reldsl.", Comparison))
            return "Names that start with 'reldsl.' are kept for the files that record a run.";
        if (IsOutput(name))
            return $"`{name}` is the output too, so a run that wrote nothing would seem to have a result.";
        return files.Exists(placed => Clash(Plain(placed.File.Name) + "/", Plain(name) + "/"))
            ? $"Two files would be named `{name}` in the folder of a run."
            : null;
    }

    // They are the same, or one would have to be the other's folder.
    private static bool Clash(string a, string b) => a.StartsWith(b, Comparison) || b.StartsWith(a, Comparison);
}
