using ReliabilityDsl.Fields;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// The items of a long list of numbers, which are all in one unit. Each becomes a value only when it is asked for: a million that
/// were kept as nodes would take seconds to make, and half of what the graph may hold.
/// </summary>
/// <param name="numbers">As they were given.</param>
/// <param name="given">The unit that they are in; null while they are bare.</param>
/// <param name="shown">The unit that they are shown in.</param>
/// <param name="roundings">Of computed numbers, the <see cref="Node.Rounding"/> of each; null if none has any.</param>
internal sealed class NumberColumn(double[] numbers, Unit? given, Unit shown, double[]? roundings = null)
    : ComputedList<Value>(numbers.Length, ItemsOf(numbers, given, shown, roundings))
{
    private readonly double[] numbers = numbers;
    private readonly Unit? given = given;
    private readonly Unit shown = shown;

    /// <summary>The numbers, where they have no unit; else none.</summary>
    public ReadOnlySpan<double> Bare => given is null ? numbers : [];

    /// <summary>The list of some plain numbers; null if one is undefined.</summary>
    public static ListValue? Of(Rounded[] computed)
    {
        var numbers = new double[computed.Length];
        double[]? roundings = null;
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = computed[i].Value;
            if (double.IsNaN(numbers[i]))
                return null;
            if (computed[i].Excess is > 0 and var excess)
                (roundings ??= new double[numbers.Length])[i] = excess;
        }

        return new(new NumberColumn(numbers, null, Unit.None, roundings), numbers.Length, Depth: 1);
    }

    public static ListValue Of(Expansion expansion, NumbersSyntax syntax)
    {
        var unit = expansion.Evaluate(new NumberSyntax(syntax.Span, 1, syntax.Unit), Scope.Empty).AsNumber().Written;
        return new(new NumberColumn(syntax.Values, unit, unit ?? Unit.None), syntax.Values.Length, Depth: 1);
    }

    /// <summary>As values of something that is measured in <paramref name="unit"/>. Bare numbers are in that unit.</summary>
    public NumberColumn For(Unit unit) => new(numbers, given ?? unit, unit);

    public ListField ToField() =>
        new(new ComputedList<Field>(Count, index => new NumberField(shown.FromSI((given ?? shown).ToSI(numbers[index])), shown)));

    private static Func<int, Value> ItemsOf(double[] numbers, Unit? given, Unit shown, double[]? roundings)
    {
        if (given is not null)
            return index => shown.Measured(Constant(given.ToSI(numbers[index]), 0));

        // A sparse matrix is mostly zeros, and one value serves for them all.
        var zero = new NumberValue(Constant(0, 0)) { FitsAnyDimension = true };
        return index => numbers[index] == 0 && !double.IsNegative(numbers[index])
            ? zero
            : new NumberValue(Constant(numbers[index], roundings?[index] ?? 0)) { FitsAnyDimension = numbers[index] == 0 };
    }

    private static Node Constant(double value, double rounding) => new(Op.Constant, [], value, null, default, rounding);
}
