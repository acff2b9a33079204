using System.Collections;
using System.Diagnostics.CodeAnalysis;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>A number for each variable or constant, in the order of declaration and in the unit that it is reported in.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It reads as what it holds; being a dictionary is incidental.")]
public sealed class NamedValues : IReadOnlyDictionary<string, double>
{
    private readonly IReadOnlyList<string> names;
    private readonly IReadOnlyList<double> values;
    private readonly IReadOnlyList<Unit>? units;
    private Dictionary<string, int>? positions;

    /// <param name="names">The keys.</param>
    /// <param name="values">Each already in its unit.</param>
    /// <param name="units">Null for plain numbers.</param>
    internal NamedValues(IReadOnlyList<string> names, IReadOnlyList<double> values, IReadOnlyList<Unit>? units = null)
    {
        this.names = names;
        this.values = values;
        this.units = units;
    }

    /// <inheritdoc/>
    public int Count => names.Count;

    /// <inheritdoc/>
    public IEnumerable<string> Keys => names;

    /// <inheritdoc/>
    public IEnumerable<double> Values => values;

    private IEnumerable<Unit> Units => units ?? names.Select(_ => Unit.None);

    private Dictionary<string, int> Positions => positions ??= PositionsOf(names);

    /// <inheritdoc/>
    public double this[string key] => values[Positions[key]];

    /// <summary>The unit of one entry as a script writes it; empty for a plain number.</summary>
    public string UnitOf(string key) => units?[Positions[key]].Symbol ?? "";

    /// <inheritdoc/>
    public bool ContainsKey(string key) => Positions.ContainsKey(key);

    /// <inheritdoc/>
    public bool TryGetValue(string key, out double value)
    {
        var found = Positions.TryGetValue(key, out var position);
        value = found ? values[position] : 0;
        return found;
    }

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() => names.Zip(values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>These entries, and then those of another.</summary>
    internal NamedValues Concat(NamedValues other) =>
        new([.. names, .. other.names], [.. values, .. other.values], [.. Units, .. other.Units]);

    internal FieldSet ToFields()
    {
        var fields = new FieldSet();
        for (var i = 0; i < names.Count; i++)
            fields.Add(names[i], values[i], units?[i]);
        return fields;
    }

    private static Dictionary<string, int> PositionsOf(IReadOnlyList<string> names)
    {
        var found = new Dictionary<string, int>(names.Count);
        for (var i = 0; i < names.Count; i++)
            found.Add(names[i], i);
        return found;
    }
}
