using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>The values that a loop asks for again and again, and that need not be made afresh: numbers, built-ins and ranges.</summary>
internal sealed class RecentValues
{
    // A number is kept by its place in the script, so those of one formula do not displace each other.
    private const int Places = 64;

    private readonly NumberSyntax?[] numbers = new NumberSyntax?[Places];
    private readonly NumberValue?[] literals = new NumberValue?[Places];
    private readonly NumberValue?[] results = new NumberValue?[Places];
    private readonly Dictionary<string, Value> builtins = [];
    private KeptRange? range;

    public NumberValue? Literal(NumberSyntax number) =>
        ReferenceEquals(numbers[PlaceOf(number)], number) ? literals[PlaceOf(number)] : null;

    public NumberValue Keep(NumberSyntax number, NumberValue value)
    {
        numbers[PlaceOf(number)] = number;
        return literals[PlaceOf(number)] = value;
    }

    /// <summary>A node as a bare number. Arithmetic on constants mostly gives a few of them over and over.</summary>
    public NumberValue Bare(Node node)
    {
        if (!node.IsConstant)
            return new(node);
        var place = node.Serial & (Places - 1);
        return results[place] is { } known && known.Node == node ? known : results[place] = new(node);
    }

    public Value? Builtin(string name) => builtins.TryGetValue(name, out var value) ? value : null;

    public Value? Keep(string name, Value? builtin) => builtin is BuiltinValue ? builtins[name] = builtin : builtin;

    /// <summary>The items of the last range that began and stepped like this one, however far it went.</summary>
    public Value[] Range(double from, double step, Unit unit) =>
        range is not null && range.From.Equals(from) && range.Step == step && range.Unit == unit ? range.Items : [];

    public void Keep(double from, double step, Unit unit, Value[] items) => range = new(from, step, unit, items);

    private static int PlaceOf(NumberSyntax number) => (number.Span.Start >> 1) & (Places - 1);

    private sealed record KeptRange(double From, double Step, Unit Unit, Value[] Items);
}
