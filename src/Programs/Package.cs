using System.Xml.Linq;

namespace ReliabilityDsl.Programs;

/// <summary>What a restored NuGet package says of itself.</summary>
internal sealed class Package(string folder)
{
    private static readonly string[] LegalWords = ["licen", "notice", "copying"];

    private readonly XElement manifest = XElement.Load(Directory.GetFiles(folder, "*.nuspec").Single());

    public string Id => Element("id")!.Value;

    public string Version => Element("version")!.Value;

    public string? Copyright => Element("copyright")?.Value;

    public string? Authors => Element("authors")?.Value;

    /// <summary>The SPDX expression of its licence, if it gives one.</summary>
    public string? Licence => LicenceOfType("expression");

    public string? LicenceUrl => Element("licenseUrl")?.Value;

    /// <summary>The file that it names as its licence, if it does.</summary>
    public string? LicenceFile => LicenceOfType("file") is { } name ? Path.Join(folder, name.Replace('\\', '/')) : null;

    /// <summary>The licences and notices that it ships.</summary>
    public IEnumerable<string> LegalFiles => Directory.GetFileSystemEntries(folder)
        .Where(entry => LegalWords.Any(word => Path.GetFileName(entry).Contains(word, StringComparison.OrdinalIgnoreCase)))
        .SelectMany(entry => Directory.Exists(entry) ? Directory.GetFiles(entry) : [entry])
        .Union(LicenceFile is null ? [] : [LicenceFile])
        .Order(StringComparer.Ordinal);

    private string? LicenceOfType(string type) =>
        Element("license") is { } licence && licence.Attribute("type")?.Value == type ? licence.Value : null;

    private XElement? Element(string name) => manifest.Descendants().FirstOrDefault(element => element.Name.LocalName == name);
}
