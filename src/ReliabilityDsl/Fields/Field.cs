using System.Collections;
using ReliabilityDsl.Results;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Fields;

/// <summary>A result as a tree of plain data: the one description from which JSON, CSV and a script's <c>r.field</c> are read.</summary>
internal abstract class Field;

/// <summary>A number in <paramref name="unit"/>; NaN where it is not known.</summary>
internal sealed class NumberField(double value, Unit unit) : Field
{
    public double Value { get; } = value;

    public Unit Unit { get; } = unit;
}

/// <summary>A count or a seed, which JSON writes with all its digits.</summary>
internal sealed class IntegerField(long value) : Field
{
    public long Value { get; } = value;
}

internal sealed class FlagField(bool value) : Field
{
    public bool Value { get; } = value;
}

internal sealed class TextField(string value) : Field
{
    public string Value { get; } = value;
}

internal sealed class ListField(IReadOnlyList<Field> items) : Field
{
    public IReadOnlyList<Field> Items { get; } = items;

    /// <summary>Whether its records may each have their own units.</summary>
    public bool IsMixed { get; init; }
}

internal sealed class NullField : Field
{
    public static readonly NullField Instance = new();
}

/// <summary>Named fields, in the order that they were first added. Adding a name again replaces its value.</summary>
internal sealed class FieldSet : Field, IEnumerable<KeyValuePair<string, Field>>
{
    private readonly OrderedDictionary<string, Field> fields = [];

    public IEnumerable<string> Names => fields.Keys;

    public Field? this[string name] => fields.GetValueOrDefault(name);

    public void Add(string name, Field? value) => fields[name] = value ?? NullField.Instance;

    public void Add(string name, double? value, Unit? unit = null) => Add(name, new NumberField(value ?? double.NaN, unit ?? Unit.None));

    public void Add(string name, long value) => Add(name, new IntegerField(value));

    public void Add(string name, bool value) => Add(name, new FlagField(value));

    public void Add(string name, string? value) => Add(name, value is null ? null : new TextField(value));

    public void Add(string name, IEnumerable<double>? values, Unit? unit = null) =>
        Add(name, values is null ? null : new ListField([.. values.Select(value => new NumberField(value, unit ?? Unit.None))]));

    public void Add(string name, IEnumerable<Field>? items) => Add(name, items is null ? null : new ListField([.. items]));

    public void Add(string name, NamedValues? values) => Add(name, values?.ToFields());

    public void Remove(string name) => fields.Remove(name);

    public IEnumerator<KeyValuePair<string, Field>> GetEnumerator() => fields.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
