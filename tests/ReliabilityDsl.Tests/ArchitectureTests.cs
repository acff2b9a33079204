using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace ReliabilityDsl.Tests;

/// <summary>
/// Holds the library to the layers that docs/architecture.md lists. A type belongs to the folder of its file, not to its namespace,
/// because public types keep the namespaces that they were released in.
/// </summary>
public partial class ArchitectureTests
{
    // The public entry points stand beside the project file.
    private const string TopFolder = ".";

    private static readonly string Library = Path.Combine(Scripts.Root, "src", "ReliabilityDsl");

    private static readonly List<(string Path, string Text)> Sources =
    [
        .. from file in Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories)
           let path = Path.GetRelativePath(Library, file).Replace('\\', '/')
           where path.Split('/')[0] is not ("bin" or "obj")
           select (path, File.ReadAllText(file)),
    ];

    private static readonly ILookup<string, string> FoldersOfType = (
        from source in Sources
        from declaration in TypeDeclaration().Matches(source.Text)
        select (Type: declaration.Groups[1].Value, Folder: FolderOf(source.Path)))
        .Distinct().ToLookup(each => each.Type, each => each.Folder);

    /// <summary>From the top down, as in the page's table.</summary>
    private static readonly List<string> Layers =
        [.. LayerRow().Matches(File.ReadAllText(Path.Combine(Scripts.Root, "docs", "architecture.md"))).Select(row => row.Groups[1].Value)];

    [Test]
    public void ThePageListsEveryFolder() =>
        Assert.That(Layers, Is.EquivalentTo(Sources.Select(source => FolderOf(source.Path)).Distinct()));

    [Test]
    public void AFolderUsesOnlyThoseBelowIt()
    {
        var uses = (
            from type in new ArchLoader().LoadAssembly(typeof(Script).Assembly).Build().Types
            from dependency in type.Dependencies
            where type.Assembly.Equals(dependency.Target.Assembly)
            select (User: OutermostName(type), Used: OutermostName(dependency.Target))).Distinct().ToList();
        var upwards =
            from use in uses
            from user in FoldersOfType[use.User]
            from used in FoldersOfType[use.Used]
            where Layers.IndexOf(used) < Layers.IndexOf(user)
            select $"{user}/{use.User} uses {used}/{use.Used}";
        Assert.That(uses, Does.Contain(("Script", "ScriptRunner")), "The dependencies were not read.");
        Assert.That(string.Join('\n', upwards), Is.Empty);
    }

    [Test]
    public void NoTwoTypesShareAName() => Assert.That(
        typeof(Script).Assembly.GetTypes()
            .Where(type => !type.IsNested && FoldersOfType.Contains(type.Name))
            .CountBy(type => type.Name)
            .Where(count => count.Value > 1)
            .Select(count => count.Key),
        Is.Empty);

    [Test]
    public void NoStateIsAmbient() =>
        Assert.That(Sources.Where(source => AmbientState().IsMatch(source.Text)).Select(source => source.Path), Is.Empty);

    private static string FolderOf(string path) => path.Split('/') switch
    {
        [_] => TopFolder,
        ["Methods", var method, _, ..] => $"Methods/{method}",
        var parts => parts[0],
    };

    // "ReliabilityDsl.Graph.Outer`1+Inner" is "Outer".
    private static string OutermostName(IType type) => type.FullName.Split('+', '`', '<', '[')[0].Split('.')[^1];

    [GeneratedRegex(@"^(?:public|internal)[a-z ]* (?:class|struct|interface|enum|record|delegate \S+) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"^\| `([\w/.]+)` \|", RegexOptions.Multiline)]
    private static partial Regex LayerRow();

    [GeneratedRegex(@"\b(AsyncLocal|ThreadLocal|ThreadStatic|ConditionalWeakTable|WeakReference)\b")]
    private static partial Regex AmbientState();
}
