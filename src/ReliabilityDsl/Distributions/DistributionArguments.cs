using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>The named arguments of a distribution, in SI: <c>new() { ["mean"] = 38, ["cov"] = 0.15 }</c>.</summary>
public sealed class DistributionArguments
{
    private readonly List<Entry> entries;
    private readonly ParameterSet? defaults;

    /// <summary>No arguments yet.</summary>
    public DistributionArguments() => entries = [];

    private DistributionArguments(List<Entry> entries, ParameterSet defaults) => (this.entries, this.defaults) = (entries, defaults);

    internal IReadOnlyList<string> Names => entries.ConvertAll(entry => entry.Name);

    /// <summary>The number given for a parameter, or else its default.</summary>
    /// <exception cref="DistributionException">It has neither.</exception>
    public double this[string name]
    {
        get => Find(name)?.Number ?? defaults?.Find(name)?.Default ?? throw new DistributionException(name, $"{name} is missing.");
        set => Set(new(name, value, null));
    }

    /// <summary>Gives a list for a parameter, and returns these arguments.</summary>
    public DistributionArguments WithList(string name, IEnumerable<double> values)
    {
        Set(new(name, double.NaN, [.. values]));
        return this;
    }

    /// <summary>The list given for a parameter.</summary>
    /// <exception cref="DistributionException">There is none.</exception>
    public IReadOnlyList<double> List(string name) => Find(name)?.List ?? throw new DistributionException(name, $"{name} must be a list.");

    /// <summary>The number given for a parameter that must be above 0.</summary>
    /// <exception cref="DistributionException">It is not.</exception>
    public double Positive(string name) => this[name] is > 0 and var value ? value : throw Refuse(name, "must be above 0");

    /// <summary>The arguments as a script writes them: <c>mean = 38, cov = 0.15</c>.</summary>
    public override string ToString() => string.Join(", ", entries.Select(entry => $"{entry.Name} = {Written(entry)}"));

    internal double NotNegative(string name) => this[name] is >= 0 and var value ? value : throw Refuse(name, "cannot be negative");

    internal double Probability(string name) =>
        this[name] is >= 0 and <= 1 and var value ? value : throw Refuse(name, "is a probability, and must be from 0 to 1 (or 0% to 100%)");

    /// <summary><c>lower</c> and <c>upper</c>, which must be in that order.</summary>
    internal (double Lower, double Upper) Bounds() =>
        this["lower"] < this["upper"] ? (this["lower"], this["upper"])
        : throw new DistributionException("upper", $"upper must be above lower, but they are {Shown("upper")} and {Shown("lower")}.");

    internal DistributionException Refuse(string name, string rule) => new(name, $"{name} {rule}, but it is {Shown(name)}.");

    /// <summary>These arguments with the defaults of a set, once each is seen to be finite and of its parameter's kind.</summary>
    internal DistributionArguments CheckedFor(ParameterSet set)
    {
        foreach (var (name, number, list) in entries)
        {
            if (set.Find(name) is { } parameter && parameter.IsList != list is not null)
                throw new DistributionException(
                    name, $"{name} must be {(parameter.IsList ? "a list of numbers" : "one number, not a list")}.");
            if (list is null && !double.IsFinite(number))
                throw Refuse(name, "must be a finite number");
            if (list is not null && !Array.TrueForAll(list, double.IsFinite))
                throw new DistributionException(name, $"Every item of {name} must be a finite number.");
        }

        return new(entries, set);
    }

    private static string Written(Entry entry) =>
        entry.List is null ? Words.Number(entry.Number, 15) : $"[{string.Join("; ", entry.List.Select(x => Words.Number(x, 15)))}]";

    private string Shown(string name) => Words.Number(this[name]);

    private Entry? Find(string name)
    {
        foreach (var entry in entries)
        {
            if (entry.Name == name)
                return entry;
        }

        return null;
    }

    private void Set(Entry entry)
    {
        if (Find(entry.Name) is { } earlier)
            entries.Remove(earlier);
        entries.Add(entry);
    }

    private sealed record Entry(string Name, double Number, double[]? List);
}
