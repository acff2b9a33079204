using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Variance;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Running;

/// <summary>Reads groups of variables: a record of lists, a list of lists, or one list of variables.</summary>
internal static class BoundGroups
{
    public static List<InputGroup> Read(Argument option)
    {
        if (option.Value is RecordValue record)
            return [.. record.Entries.Select(entry => new InputGroup(entry.Name, [.. VariablesIn(option with { Value = entry.Value })]))];
        var items = option.AsOneOrMore();
        var isOneList = items.Count > 0 && items.All(item => item.Value is not ListValue);
        return [.. (isOneList ? [option] : items).Select(Named)];
    }

    // A list with no name of its own is called by its members: "Q+D".
    private static InputGroup Named(Argument group)
    {
        var variables = VariablesIn(group).ToList();
        var joined = variables.Count <= 4
            ? string.Join('+', variables.Select(variable => variable.Name))
            : $"{variables[0].Name}+…+{variables[^1].Name}";
        return new InputGroup(group.Value.Name ?? joined, variables);
    }

    private static IEnumerable<RandomVariable> VariablesIn(Argument group) => group.Value switch
    {
        NumberValue { Variable: { } variable } => [variable],
        BuiltinValue { Builtin.RandomFunction: { } function } => [function],
        ListValue => group.AsItems().SelectMany(VariablesIn),
        _ => throw ValueErrors.WrongKind(group, "a random variable or a list of them"),
    };
}
