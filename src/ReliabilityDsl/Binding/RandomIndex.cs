using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary><c>xs[N]</c> with a discrete N: a choice among the items by bisection, which is undefined where N names none.</summary>
internal static class RandomIndex
{
    public static Value Item(Expansion expansion, Argument target, Argument index)
    {
        var number = index.AsPlainNumber(expansion, "an index").Node;
        expansion.RequireSettled(number);
        var atoms = expansion.Ties.AtomsOf(number) ?? throw ValueErrors.ContinuousIndex(index);
        var items = target.AsItems();
        if (items.Count == 0)
            throw ValueErrors.OutOfRange(target.Span, "This list is empty, so no index names an item of it.");
        expansion.Spend(items.Count, index.Span);

        var graph = expansion.Graph;
        var first = ((ListValue)target.Value).FirstIndex;
        graph.Span = index.Span;
        var isCount = atoms.IsWhole && number.Symbol is RandomVariable { Law.IsDiscrete: true };
        var check = isCount ? CheckedIndex.OfCount : CheckedIndex.OfAnyNumber;
        var position = graph.Call(check, expansion.Ties.Whole(number), graph.Constant(first), graph.Constant(first + items.Count - 1));
        var choice = new RandomChoice(expansion, index.Span) { IsByIndex = true };

        // Even the only item is chosen by the position, so that it is undefined with it.
        return (items.Count == 1 ? Split(1, items[0], items[0]) : Among(0, items.Count)).Value;

        Argument Among(int start, int end)
        {
            var middle = (start + end) / 2;
            return end - start == 1 ? items[start] : Split(middle, Among(start, middle), Among(middle, end));
        }

        Argument Split(int middle, Argument below, Argument above)
        {
            var margin = graph.Add(position, 0.5 - first - middle);
            return new(choice.Between(margin, below, above), below.Span);
        }
    }

    /// <summary>Of (index, first, last): the index, or undefined unless it is a whole number from first to last.</summary>
    private sealed class CheckedIndex(bool isWhole) : GraphFunction
    {
        public static readonly CheckedIndex OfCount = new(isWhole: true);
        public static readonly CheckedIndex OfAnyNumber = new(isWhole: false);

        public override string Name => "an index";

        public override double? Work => 2;

        public override string Describe(IReadOnlyList<double> arguments) =>
            $"item {Words.Number(arguments[0])} of a list that runs from {Words.Number(arguments[1])} to {Words.Number(arguments[2])}";

        public override double Evaluate(ReadOnlySpan<double> arguments)
        {
            var index = arguments[0];
            return double.IsInteger(index) && index >= arguments[1] && index <= arguments[2] ? index : double.NaN;
        }

        public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(0);

        public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
        {
            var index = arguments[0];
            var low = Math.Max(Math.Ceiling(index.Low), arguments[1].Low);
            var high = Math.Min(Math.Floor(index.High), arguments[2].High);
            if (!(low <= high))
                return Enclosure.Undefined;
            var staysInside = low == index.Low && high == index.High && (isWhole || index.IsPoint);
            return new(low, high) { MayBeUndefined = index.MayBeUndefined || !staysInside };
        }
    }
}
