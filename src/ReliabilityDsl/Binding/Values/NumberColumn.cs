using ReliabilityDsl.Fields;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// The items of a long list of given numbers, which are all in one unit. Each becomes a value only when it is asked for: a million that
/// were kept as nodes would take seconds to make, and half of what the graph may hold.
/// </summary>
/// <param name="numbers">As they were given.</param>
/// <param name="given">The unit that they are in; null while they are bare.</param>
/// <param name="shown">The unit that they are shown in.</param>
internal sealed class NumberColumn(double[] numbers, Unit? given, Unit shown)
    : ComputedList<Value>(numbers.Length, ItemsOf(numbers, given, shown))
{
    private readonly double[] numbers = numbers;
    private readonly Unit? given = given;
    private readonly Unit shown = shown;

    public static ListValue Of(Expansion expansion, NumbersSyntax syntax)
    {
        var unit = expansion.Evaluate(new NumberSyntax(syntax.Span, 1, syntax.Unit), Scope.Empty).AsNumber().Written;
        return new(new NumberColumn(syntax.Values, unit, unit ?? Unit.None), syntax.Values.Length, Depth: 1);
    }

    /// <summary>As values of something that is measured in <paramref name="unit"/>. Bare numbers are in that unit.</summary>
    public NumberColumn For(Unit unit) => new(numbers, given ?? unit, unit);

    public ListField ToField() =>
        new(new ComputedList<Field>(Count, index => new NumberField(shown.FromSI((given ?? shown).ToSI(numbers[index])), shown)));

    private static Func<int, Value> ItemsOf(double[] numbers, Unit? given, Unit shown) => index => given is null
        ? new NumberValue(Constant(numbers[index])) { FitsAnyDimension = numbers[index] == 0 }
        : shown.Measured(Constant(given.ToSI(numbers[index])));

    private static Node Constant(double value) => new(Op.Constant, [], value, null, default);
}
