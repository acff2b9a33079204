using System.Collections.Concurrent;
using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Binding;

/// <summary>The built-ins of one run: the library's own, and the analyses and distribution families that the run knows.</summary>
/// <param name="families">The families.</param>
/// <param name="analysisNamed">The analysis of a name, if there is one.</param>
/// <param name="analyses">All of them.</param>
internal sealed class BuiltinCatalog(Catalogue families, Func<string, IAnalysis?> analysisNamed, Func<IEnumerable<IAnalysis>> analyses)
{
    // The commonest come first, since a name is sought in this order and a group is only built when the search reaches it.
    private static readonly Lazy<Dictionary<string, Builtin>>[] Library =
    [
        new(() => Index(new MathBuiltins())),
        new(() => Index(new ListBuiltins())),
        new(() => Index(new SystemBuiltins())),
        new(() => Index(new DerivedBuiltins())),
        new(() => Index(new FormulaBuiltins())),
        new(() => Index(new QueryBuiltins())),
        new(() => Index(new CopulaBuiltins())),
        new(() => Index(new DataBuiltins())),
        new(() => Index(new FitBuiltins())),
        new(() => Index(new CalculusBuiltins())),
        new(() => Index(new MatrixBuiltins())),
        new(() => Index(new AssemblyBuiltins())),
        new(() => Index(new EvidenceBuiltins())),
        new(() => Index(new ProcessBuiltins())),
        new(() => Index(new ExternalBuiltins())),
        new(() => Index(new StructureLibrary())),
    ];

    private readonly ConcurrentDictionary<string, Builtin> found = new();

    public IEnumerable<Builtin> Builtins => analyses().Select(analysis => Find(analysis.Name)!)
        .Concat(Library.SelectMany(group => group.Value.Values).OrderBy(builtin => builtin.Group, StringComparer.Ordinal))
        .Concat(families.All.Select(FamilyBuiltin.Of));

    public Builtin? Find(string name) =>
        found.TryGetValue(name, out var known) ? known : Search(name) is { } builtin ? found.GetOrAdd(name, builtin) : null;

    private static Dictionary<string, Builtin> Index(IBuiltinSource source) =>
        source.Builtins.ToDictionary(builtin => builtin.Name, builtin => builtin with { Group = source.Group });

    private static Builtin CallOf(IAnalysis analysis) =>
        new(analysis.Name, [analysis.TakesObjective ? DeferredValue.Objective : "g"], analysis.Summary,
            call => call.Expansion.Analyse(analysis, call))
        {
            Group = "Analyses",
            Options = [.. analysis.Options.Select(option => option.Name)],
            Analysis = analysis,
        };

    // A plug-in's family comes last, so that it hides nothing.
    private Builtin? Search(string name)
    {
        if (Catalogue.BuiltIn.Find(name) is { } family)
            return FamilyBuiltin.Of(family);
        if (analysisNamed(name) is { } analysis)
            return CallOf(analysis);
        foreach (var group in Library)
        {
            if (group.Value.TryGetValue(name, out var builtin))
                return builtin;
        }

        return families.Find(name) is { } added ? FamilyBuiltin.Of(added) : null;
    }
}
