using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Reads an argument as the kind of value that is needed, or throws the error that says what it is instead.</summary>
internal static class Expect
{
    /// <summary>The verb of a sum, in which a temperature may well be a rise on another scale.</summary>
    public const string Added = "added";

    // A copy of a longer list would go to the heap of large objects, which only a full collection clears.
    private const int MostCopiedItems = 2_000;

    public static NumberValue AsNumber(this in Argument argument) =>
        argument.Value as NumberValue ?? throw ValueErrors.WrongKind(argument, "a number");

    public static NumberValue AsPlainNumber(this Argument argument, Expansion expansion, string purpose)
    {
        var number = argument.AsNumber();
        return number.Dimension.IsPlain ? number : throw UnitErrors.NotPlain(argument, number.Dimension, expansion.UnitOf(number), purpose);
    }

    /// <summary>A number that must have the dimension of <paramref name="unit"/>.</summary>
    public static NumberValue AsMeasure(this Argument argument, Unit unit, string purpose)
    {
        var number = argument.AsNumber();
        return number.FitsAnyDimension || number.Dimension == unit.Dimension ? number : throw UnitErrors.Expected(argument, unit, purpose);
    }

    /// <summary>The value in SI of a number that is known before sampling.</summary>
    public static double AsConstant(this Argument argument, Expansion expansion)
    {
        var node = argument.AsNumber().Node;
        if (!node.IsConstant)
        {
            expansion.RequireSettled(node);
            throw ValueErrors.NotConstant(argument, node);
        }

        if (!double.IsNaN(node.Value))
            return node.Value;
        if (!expansion.HasReadMissingAnswer)
            throw ValueErrors.NotANumber(argument);
        expansion.Warn(ValueErrors.SkippedForLackOfAnswer(argument));
        throw new SkippedException();
    }

    public static double AsPlainConstant(this Argument argument, Expansion expansion, string purpose)
    {
        argument.AsPlainNumber(expansion, purpose);
        return argument.AsConstant(expansion);
    }

    /// <summary>A whole number, allowing for the rounding in such as <c>0.3 / 0.1</c>.</summary>
    public static long AsWhole(this Argument argument, Expansion expansion, string purpose)
    {
        var value = argument.AsPlainConstant(expansion, purpose);
        var whole = Math.Round(value);
        return Math.Abs(value) > 9e18
            ? throw ValueErrors.OutOfRange(argument.Span, $"{Words.Number(value)} is past the limit for {purpose}.")
            : Math.Abs(value - whole) <= Math.Max(1e-9, 1e-15 * Math.Abs(value)) ? (long)whole
            : throw ValueErrors.OutOfRange(argument.Span, $"A whole number is needed for {purpose}, not {Words.Number(value, 12)}.");
    }

    public static ConditionValue AsCondition(this Argument argument) => argument.Value switch
    {
        ConditionValue condition => condition,
        NumberValue { IsSystem: true } system => new(system.Node),
        _ => throw ValueErrors.WrongKind(argument, "a condition"),
    };

    /// <summary>A limit state or a condition, as the graph that is below zero on failure.</summary>
    public static Node AsMargin(this Argument argument) => argument.Value switch
    {
        ConditionValue condition => condition.Margin,
        NumberValue number => number.Node,
        _ => throw ValueErrors.WrongKind(argument, "a limit state or a condition"),
    };

    public static string AsString(this Argument argument) =>
        (argument.Value as StringValue)?.Text ?? throw ValueErrors.WrongKind(argument, "a string in double quotes");

    /// <summary>One of some strings, in whatever case it was written.</summary>
    public static string AsChoice(this Argument argument, string option, IReadOnlyList<string> choices)
    {
        var text = argument.AsString();
        return choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? throw ValueErrors.OutOfRange(
            argument.Span, $"`{option}` is {Words.List(choices.Select(choice => $"\"{choice}\""), "or")}, not {argument.Span.Excerpt}.");
    }

    public static RecordValue AsRecord(this Argument argument) =>
        argument.Value as RecordValue ?? throw ValueErrors.WrongKind(argument, "a record");

    public static FunctionValue AsFunction(this Argument argument) =>
        argument.Value as FunctionValue ?? throw ValueErrors.WrongKind(argument, "a function");

    public static ListValue AsList(this Argument argument) =>
        argument.Value as ListValue ?? throw ValueErrors.WrongKind(argument, "a list");

    /// <summary>The items of a list, each with its own place where the list was written out.</summary>
    public static IReadOnlyList<Argument> AsItems(this Argument argument)
    {
        var list = argument.AsList();
        if (list.Items is NumberColumn || list.Items.Count > MostCopiedItems)
            return ItemsOf(argument);
        var items = new Argument[list.Items.Count];
        for (var i = 0; i < items.Length; i++)
            items[i] = argument.ItemAt(i);
        return items;
    }

    /// <summary>One of <see cref="AsItems"/>, counted from 0.</summary>
    public static Argument ItemAt(this in Argument list, int index)
    {
        var items = ((ListValue)list.Value).Items;
        var written = (list.Syntax as Syntax.ListSyntax)?.Items ?? (list.Syntax as Syntax.TupleSyntax)?.Items;
        return written is null || items is NumberColumn
            ? new(items[index], list.Span)
            : new(items[index], written[index].Span, written[index]);
    }

    /// <summary>The items of a list, or the argument alone if it is none.</summary>
    public static IReadOnlyList<Argument> AsOneOrMore(this Argument argument) =>
        argument.Value is ListValue ? argument.AsItems() : [argument];

    /// <summary>The number that stands for all of several that must have one dimension: the first that has a definite one.</summary>
    public static NumberValue SameDimension(this Expansion expansion, IReadOnlyList<Argument> arguments, string verb)
    {
        var leader = arguments[0];
        for (var i = 1; i < arguments.Count; i++)
        {
            var argument = arguments[i];
            if (TakesLead(expansion, leader, argument, verb))
                leader = argument;
        }

        return leader.AsNumber();
    }

    /// <summary>The same, of two.</summary>
    public static NumberValue SameDimension(this Expansion expansion, in Argument left, in Argument right, string verb) =>
        TakesLead(expansion, left, right, verb) ? right.AsNumber() : left.AsNumber();

    /// <summary>A number in SI that is shown in <paramref name="unit"/>.</summary>
    public static NumberValue Measured(this Unit unit, Node node) => new(node, unit.Dimension) { Written = unit.IsNone ? null : unit };

    // Checks the next number against the one that leads so far.
    private static bool TakesLead(Expansion expansion, in Argument leader, in Argument argument, string verb)
    {
        var known = leader.AsNumber();
        var next = argument.AsNumber();
        if (known.FitsAnyDimension)
            return true;
        if (known.IsBare && next.IsBare)
            return false;
        if (!next.FitsAnyDimension && next.Dimension != known.Dimension)
            throw UnitErrors.Mismatch(expansion, leader, argument, verb);
        if (!next.FitsAnyDimension)
            UnitSlips.CheckPair(expansion, leader, argument, areAdded: verb == Added);

        // pi / 2 − φ is shown in the unit of φ.
        return known is { Mark: NumberMark.Radians, Written: null } && next.Written is { IsAngle: true };
    }

    private static ComputedList<Argument> ItemsOf(Argument list) => new(list.AsList().Items.Count, index => list.ItemAt(index));
}
