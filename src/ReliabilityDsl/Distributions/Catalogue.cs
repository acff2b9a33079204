using System.Reflection;

namespace ReliabilityDsl.Distributions;

/// <summary>The families that a run knows: the built-in ones and those that the caller added. Immutable.</summary>
internal sealed class Catalogue
{
    private readonly Dictionary<string, Lazy<DistributionFamily>> families;

    private Catalogue(Dictionary<string, Lazy<DistributionFamily>> families) => this.families = families;

    /// <summary>Each class in Families/ is named as scripts spell it, so only the families that a script uses are initialised.</summary>
    public static Catalogue BuiltIn { get; } = new(
        typeof(Catalogue).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(Families.Normal).Namespace && type.IsSealed && type.IsSubclassOf(typeof(Distribution)))
            .ToDictionary(type => type.Name, type => new Lazy<DistributionFamily>(() => DeclaredBy(type).Single())));

    public IEnumerable<string> Names => families.Keys.Order(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<DistributionFamily> All => Names.Select(name => families[name].Value);

    /// <summary>The families that a class offers as public static properties or fields.</summary>
    public static IEnumerable<DistributionFamily> DeclaredBy(Type type)
    {
        const BindingFlags Offered = BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;
        var properties = type.GetProperties(Offered).Where(member => member.PropertyType == typeof(DistributionFamily));
        var fields = type.GetFields(Offered).Where(member => member.FieldType == typeof(DistributionFamily));
        return properties.Select(member => member.GetValue(null)).Concat(fields.Select(member => member.GetValue(null)))
            .OfType<DistributionFamily>();
    }

    public DistributionFamily? Find(string name) => families.GetValueOrDefault(name)?.Value;

    /// <summary>This catalogue with more families.</summary>
    /// <exception cref="ArgumentException">A name is taken, or is none that a script could write.</exception>
    public Catalogue With(IReadOnlyCollection<DistributionFamily> extra)
    {
        if (extra.Count == 0)
            return this;
        var all = new Dictionary<string, Lazy<DistributionFamily>>(families);
        foreach (var family in extra.Distinct())
        {
            var names = family.ParameterSets.SelectMany(set => set.Parameters).Select(parameter => parameter.Name).Prepend(family.Name);
            if (names.FirstOrDefault(name => !IsName(name)) is { } wrong)
                throw new ArgumentException(
                    $"A script cannot write the name '{wrong}': use letters, digits and _, starting with a letter.");
            if (family.ParameterSets.Count == 0)
                throw new ArgumentException($"The distribution {family.Name} has no parameter set.");
            if (family.Name is "Custom" or "Truncated" or "Maximum" or "Minimum" or "Mixture" or "Joint"
                || !all.TryAdd(family.Name, new(Added.Family(family))))
                throw new ArgumentException($"There is already a distribution named {family.Name}.");
        }

        return new(all);
    }

    private static bool IsName(string name) =>
        name.Length > 0 && char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c == '_');
}
