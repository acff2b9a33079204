using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Reads the records of <c>structures.rel</c>, which it has checked, into a <see cref="StructureSketch"/>.</summary>
internal static class Sketching
{
    private const int LabelDigits = 4;

    /// <summary>Notes the first structure of a statement, which may solve many that are much alike.</summary>
    public static Value Note(Invocation call)
    {
        var statement = call.Expansion.Statement;
        if (statement.Notes.OfType<StructureSketch>().Any())
            return call[4].Value;
        var coordinates = call[0].AsItems()
            .SelectMany(node => node.AsItems() is { Count: 2 } pair ? pair : throw ValueErrors.WrongKind(node, "a pair (x, y)"));
        var medians = MedianValues.Of(call, [.. coordinates.Select(coordinate => coordinate.AsNumber().Node)]);
        statement.Notes.Add(new StructureSketch(
            statement.Syntax is LetSyntax { Names: [var name] } ? name.Name : null,
            [.. medians.Chunk(2).Select(point => (point[0], point[1]))],
            [.. RecordsIn(call[1]).Select(Member)],
            [.. RecordsIn(call[2]).Select(Support)],
            [.. RecordsIn(call[3]).SelectMany(load => Loads(call, load))],
            Whole(call[4].Value)));
        return call[4].Value;
    }

    private static SketchedMember Member(RecordValue member) =>
        new(Whole(member.Find("first")), Whole(member.Find("second")), IsTrue(member.Find("bends")));

    private static SketchedSupport Support(RecordValue support) =>
        new(Whole(support.Find("node")), [.. ItemsOf(support.Find("holds")).Select(direction => (Freedom)Whole(direction))]);

    private static IEnumerable<SketchedLoad> Loads(Invocation call, RecordValue load)
    {
        foreach (var (index, part) in ItemsOf(load.Find("parts")).Cast<NumberValue>().Index().Where(part => !part.Item.Node.Is(0)))
        {
            var (sign, label) = Arrow(call, part);
            yield return new(IsTrue(load.Find("isOnMember")), Whole(load.Find("place")), (Freedom)(index + 1), sign, label);
        }
    }

    // The arrow of a variable, or of a multiple of one, points the way that it acts when the variable is positive.
    // Any other load is shown by its size at the medians.
    private static (int Sign, string Label) Arrow(Invocation call, NumberValue load)
    {
        var (factor, rest) = Factored(load.Node);
        if (rest.Symbol is RandomVariable variable && variable.Unit.Dimension == load.Dimension)
            return (factor < 0 ? -1 : 1, Math.Abs(factor) == 1 ? variable.Name : $"{Size(factor)} {variable.Name}");
        var median = MedianValues.Of(call, [load.Node])[0];
        var unit = call.Expansion.UnitOf(load);
        var size = $"{(load.Node.IsConstant ? "" : "≈ ")}{Size(unit.FromSI(median))} {unit.Symbol}".TrimEnd();
        return (median < 0 ? -1 : 1, double.IsNaN(median) ? "" : size);

        static string Size(double value) => Words.Number(Math.Abs(value), LabelDigits);
    }

    private static (double Factor, Node Inner) Factored(Node node)
    {
        var factor = 1.0;
        while (OuterFactor(node) is var (outer, inner))
        {
            factor *= outer;
            node = inner;
        }

        return (factor, node);
    }

    private static (double Factor, Node Inner)? OuterFactor(Node node) => node.Op switch
    {
        Op.Negate => (-1, node[0]),
        Op.Multiply when node[0].IsConstant => (node[0].Value, node[1]),
        Op.Multiply when node[1].IsConstant => (node[1].Value, node[0]),
        Op.Divide when node[1].IsConstant => (1 / node[1].Value, node[0]),
        _ => null,
    };

    private static IEnumerable<RecordValue> RecordsIn(Argument list) => ItemsOf(list.Value).Cast<RecordValue>();

    private static IReadOnlyList<Value> ItemsOf(Value? list) => ((ListValue)list!).Items;

    private static int Whole(Value? number) => (int)Math.Round(((NumberValue)number!).Node.Value);

    private static bool IsTrue(Value? condition) => ((ConditionValue)condition!).Margin.Value < 0;
}
