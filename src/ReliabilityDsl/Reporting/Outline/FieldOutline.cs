using ReliabilityDsl.Fields;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>Shows anything that has fields, so that a new kind of result is readable before it has a layout of its own.</summary>
internal static class FieldOutline
{
    private const int LongestList = 8;

    public static IEnumerable<Block> Of(FieldSet fields, Detail detail, params string[] omitted)
    {
        var names = fields.Names.Except(omitted).Where(name => fields[name] is not (NullField or ListField { Items.Count: 0 })).ToList();
        var tables = names.FindAll(name => fields[name] is ListField { Items: [FieldSet, ..] });
        if (names.Count > tables.Count)
            yield return Table.Of(names.Except(tables)).Text("", name => name).Text("", name => Inline(fields[name]!)).Build();
        foreach (var name in tables)
            yield return new Section(name, [Records([.. ((ListField)fields[name]!).Items.OfType<FieldSet>()], detail)]);
    }

    public static string Inline(Field field) => field switch
    {
        NumberField number => Digits.Quantity(number.Value, number.Unit.Symbol, 6),
        IntegerField integer => Words.Count(integer.Value),
        FlagField flag => flag.Value ? "true" : "false",
        TextField text => text.Value,
        ListField { Items: [ListField, ..] } list => $"[{Cut(list.Items.Select(Inline), list.Items.Count, "; ", most: 3)}]",
        ListField { Items: [FieldSet, ..] } list =>
            $"[{Cut(list.Items.Select(item => $"{{ {Inline(item)} }}"), list.Items.Count, "; ", most: 3)}]",
        ListField list => $"[{Cut(list.Items.Select(Inline), list.Items.Count, "; ")}]",
        FieldSet set => Cut(set.Select(entry => $"{entry.Key} = {Inline(entry.Value)}"), set.Names.Count(), ", "),
        _ => Digits.Unknown,
    };

    private static Table Records(List<FieldSet> records, Detail detail) => records[0].Names
        .Where(name => records[0][name] is not (ListField or FieldSet))
        .Aggregate(Table.Of(records).Folded(detail.Rows),
            (table, name) => table.Number(name, record => Inline(record[name] ?? NullField.Instance)))
        .Build();

    private static string Cut(IEnumerable<string> items, int count, string separator, int most = LongestList) =>
        string.Join(separator, items.Take(most)) + (count > most ? $"{separator}… {Words.Count(count)} in all" : "");
}
