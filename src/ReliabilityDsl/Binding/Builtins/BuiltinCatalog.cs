using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Binding;

/// <summary>The built-ins of one run: the library's own, and the analyses and distribution families that the run knows.</summary>
internal sealed class BuiltinCatalog(Catalogue families, IEnumerable<IAnalysis> analyses)
{
    private static readonly Dictionary<string, Builtin> Library = typeof(Builtin).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBuiltinSource)))
        .Select(type => (IBuiltinSource)Activator.CreateInstance(type)!)
        .OrderBy(source => source.Group, StringComparer.Ordinal)
        .SelectMany(source => source.Builtins.Select(builtin => builtin with { Group = source.Group }))
        .ToDictionary(builtin => builtin.Name);

    private readonly Dictionary<string, Builtin> calls = analyses.ToDictionary(analysis => analysis.Name, CallOf);

    public IEnumerable<Builtin> Builtins => calls.Values.Concat(Library.Values).Concat(families.All.Select(FamilyBuiltin.Of));

    public Builtin? Find(string name) =>
        Library.GetValueOrDefault(name)
        ?? calls.GetValueOrDefault(name)
        ?? (families.Find(name) is { } family ? FamilyBuiltin.Of(family) : null);

    private static Builtin CallOf(IAnalysis analysis) =>
        new(analysis.Name, [analysis.TakesObjective ? DeferredValue.Objective : "g"], analysis.Summary,
            call => call.Expansion.Analyse(analysis, call))
        {
            Group = "Analyses",
            Options = [.. analysis.Options.Select(option => option.Name)],
            Analysis = analysis,
        };
}
