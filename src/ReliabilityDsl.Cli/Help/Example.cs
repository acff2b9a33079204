using ReliabilityDsl.Syntax;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Help;

/// <summary>A file of the examples folder, built into the tool.</summary>
/// <param name="Resource">Its resource name: <c>examples/lectures/cable.rel</c>.</param>
internal sealed record Example(string Resource)
{
    private const string Root = "examples/";

    public static IReadOnlyList<Example> All { get; } =
    [
        .. typeof(Example).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Root, StringComparison.Ordinal))
            .Select(name => new Example(name))
            .OrderBy(example => example.Folder != "lectures")
            .ThenBy(example => example.Folder, StringComparer.Ordinal)
            .ThenBy(example => example.Name, StringComparer.Ordinal),
    ];

    /// <summary>Its path within the examples folder, with forward slashes whatever built the tool.</summary>
    public string RelativePath => Resource[Root.Length..].Replace('\\', '/');

    public string Folder => RelativePath[..Math.Max(0, RelativePath.LastIndexOf('/'))];

    public string FileName => Path.GetFileName(RelativePath);

    public bool IsScript => Resource.EndsWith(".rel", StringComparison.Ordinal);

    /// <summary>What the user calls it: a script without its extension, a data file with it.</summary>
    public string Name => IsScript ? Path.GetFileNameWithoutExtension(RelativePath) : FileName;

    public byte[] Content
    {
        get
        {
            using var stream = typeof(Example).Assembly.GetManifestResourceStream(Resource)!;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            return content;
        }
    }

    public SourceText Source => new(TextDecoder.Decode(Content), FileName);

    /// <summary>The shipped files that it names in a string, and those that they name, each under the path by which it is found.</summary>
    public IEnumerable<(string Path, Example File)> Companions =>
        from text in IsScript
            ? Scanner.Scan(Source).Select(token => token.Atom).OfType<StringSyntax>().Select(text => text.Value).Distinct()
            : []
        from file in All
        where file != this && Path.GetFullPath(Path.Join("/", Folder, text)) == Path.GetFullPath(Path.Join("/", file.RelativePath))
        from found in file.Companions.Select(inner => (Path: Path.Join(Path.GetDirectoryName(text), inner.Path), inner.File))
            .Prepend((text, file))
        select found;

    public bool IsCalled(string name) =>
        new[] { Name, FileName, RelativePath, $"{Folder}/{Name}" }.Contains(name.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase);
}
