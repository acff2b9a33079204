using System.Reflection;
using ReliabilityDsl.Caching;

namespace ReliabilityDsl.Distributions;

/// <summary>The families that a run knows: the built-in ones and those that the caller added. Immutable.</summary>
internal sealed class Catalogue
{
    // Each class in Families/ is named as scripts spell it, so only the families that a script uses are loaded.
    private static readonly ClassesByName<DistributionFamily> Own =
        new("ReliabilityDsl.Distributions.Families", typeof(Distribution), type => DeclaredBy(type).Single());

    private readonly Dictionary<string, DistributionFamily> added;

    private Catalogue(Dictionary<string, DistributionFamily> added) => this.added = added;

    public static Catalogue BuiltIn { get; } = new([]);

    public IEnumerable<string> Names => Own.Names.Concat(added.Keys).Order(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<DistributionFamily> All => Names.Select(name => Find(name)!);

    /// <summary>The families that a class offers as public static properties or fields.</summary>
    public static IEnumerable<DistributionFamily> DeclaredBy(Type type)
    {
        const BindingFlags Offered = BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;
        var properties = type.GetProperties(Offered).Where(member => member.PropertyType == typeof(DistributionFamily));
        var fields = type.GetFields(Offered).Where(member => member.FieldType == typeof(DistributionFamily));
        return properties.Select(member => member.GetValue(null)).Concat(fields.Select(member => member.GetValue(null)))
            .OfType<DistributionFamily>();
    }

    public DistributionFamily? Find(string name) => added.GetValueOrDefault(name) ?? Own.Find(name);

    /// <summary>This catalogue with more families.</summary>
    /// <exception cref="ArgumentException">A name is taken, or is none that a script could write.</exception>
    public Catalogue With(IReadOnlyCollection<DistributionFamily> extra)
    {
        if (extra.Count == 0)
            return this;
        var all = new Dictionary<string, DistributionFamily>(added);
        foreach (var family in extra.Distinct())
        {
            var names = family.ParameterSets.SelectMany(set => set.Parameters).Select(parameter => parameter.Name).Prepend(family.Name);
            if (names.FirstOrDefault(name => !IsName(name)) is { } wrong)
                throw new ArgumentException(
                    $"A script cannot write the name '{wrong}': use letters, digits and _, starting with a letter.");
            if (family.ParameterSets.Count == 0)
                throw new ArgumentException($"The distribution {family.Name} has no parameter set.");
            if (family.Name is "Custom" or "Truncated" or "Maximum" or "Minimum" or "Mixture" or "Joint"
                || Own.Find(family.Name) is not null || !all.TryAdd(family.Name, Added.Family(family)))
                throw new ArgumentException($"There is already a distribution named {family.Name}.");
        }

        return new(all);
    }

    private static bool IsName(string name) =>
        name.Length > 0 && char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c == '_');
}
