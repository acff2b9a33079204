using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Making records, reading their fields, and pairing the fields of two.</summary>
internal static class Records
{
    // Looking through this many names takes about as long as one step of the binder.
    private const int NamesToAStep = 16;

    public static RecordValue Written(Expansion expansion, RecordSyntax syntax, Scope scope)
    {
        var values = new OrderedDictionary<string, Value>();
        var original = syntax.Original is null ? null : expansion.Evaluate(syntax.Original, scope).AsRecord();
        foreach (var (name, value) in original?.Entries ?? [])
            values.Add(name, value);

        var written = new Dictionary<string, SourceSpan>();
        foreach (var entry in syntax.Entries)
        {
            var name = original is null ? entry.Name.Name : Declared(expansion, original, entry.Name);
            if (!written.TryAdd(name, entry.Name.Span))
                throw NameErrors.DefinedTwice(entry.Name, written[name]);
            values[name] = expansion.Evaluate(entry.Value, scope).Value;
        }

        return new([.. values.Keys], expansion.List([.. values.Values], syntax.Span));
    }

    public static Value Read(Expansion expansion, RecordValue record, NameSyntax field) => record.Find(Declared(expansion, record, field))!;

    /// <summary>The values of two records field by field, in the order of the first. They must have the same fields.</summary>
    public static List<(Argument Left, Argument Right)> Paired(Argument left, Argument right)
    {
        var first = left.AsRecord();
        var second = right.AsRecord().Entries.ToDictionary();
        if (first.Names.Count != second.Count || !first.Names.All(second.ContainsKey))
            throw ValueErrors.UnlikeRecords(right.Span, first.Names, second.Keys);
        return [.. first.Entries.Select(entry => (new Argument(entry.Value, left.Span), new Argument(second[entry.Name], right.Span)))];
    }

    // The name as the record spells it.
    private static string Declared(Expansion expansion, RecordValue record, NameSyntax field)
    {
        expansion.Spend(record.Names.Count / NamesToAStep, field.Span);
        return record.Names.Contains(field.Name)
            ? field.Name
            : LookAlikes.Among(record.Names, field.Name) ?? throw NameErrors.UnknownField(field, record.Names);
    }
}
