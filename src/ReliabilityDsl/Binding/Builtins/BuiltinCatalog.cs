using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Binding;

/// <summary>The built-ins of one run: the library's own, and the distribution families that the run knows.</summary>
internal sealed class BuiltinCatalog(Catalogue families)
{
    private static readonly Dictionary<string, Builtin> Library = typeof(Builtin).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBuiltinSource)))
        .Select(type => (IBuiltinSource)Activator.CreateInstance(type)!)
        .OrderBy(source => source.Group, StringComparer.Ordinal)
        .SelectMany(source => source.Builtins.Select(builtin => builtin with { Group = source.Group }))
        .ToDictionary(builtin => builtin.Name);

    /// <summary>Every built-in of a run that has no plug-ins.</summary>
    public static IReadOnlyList<Builtin> All => [.. new BuiltinCatalog(Catalogue.BuiltIn).Builtins];

    public IEnumerable<Builtin> Builtins => Library.Values.Concat(families.All.Select(FamilyBuiltin.Of));

    public Builtin? Find(string name) =>
        Library.GetValueOrDefault(name) ?? (families.Find(name) is { } family ? FamilyBuiltin.Of(family) : null);
}
