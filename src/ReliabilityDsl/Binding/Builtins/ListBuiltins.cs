using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Binding;

internal sealed class ListBuiltins : IBuiltinSource
{
    public const string Heading = "Lists";

    public string Group => Heading;

    public IEnumerable<Builtin> Builtins =>
    [
        new("length", ["list"], "How many items a list has.", call =>
            call.Expansion.Number((call[0].Value as ListValue ?? throw ValueErrors.WrongKind(call[0], "a list")).Items.Count)),
        new("sum", ["list"], "The sum of the items; 0 for none.", Sum) { IsVariadic = true },
        new("product", ["list"], "The product of the items; 1 for none.", Product) { IsVariadic = true },
        Extreme("min", Op.Min, "The smallest of one list, or of two or more numbers."),
        Extreme("max", Op.Max, "The largest of one list, or of two or more numbers."),
        new("map", ["f", "list"], "The list of f applied to each item.", Map),
        new("fold", ["f", "start", "list"], "Applies f to the value so far and each item in turn: fold f 0 [a; b] is f (f 0 a) b.", Fold)
        {
            MayReturnFunction = true,
        },
        new("scan", ["f", "start", "list"], "Every value that fold passes through, the start first: scan (+) 0 [1; 2] is [0; 1; 3].", Scan),
        new("filter", ["f", "list"], "The items of which f is true. That must be known before sampling.", Filter),
        new("zip", ["first", "second"], "The pairs of items in the same place of two lists of one length.", Zip),
        new("reverse", ["list"], "The items from the last to the first.", call =>
            call.Expansion.List([.. call[0].AsItems().Select(item => item.Value).Reverse()], call.Span)),
        new("concat", ["lists"], "The items of a list of lists, in one list. xs @ ys joins two.", call =>
            Lists.Joined(call.Expansion, Operands(call), call.Span)),
        new("sort", ["list"], "The numbers in rising order. They may be random.", call =>
            call.Expansion.List(Sorting.Rising(call), call.Span)),
        new("median", ["list"], "The middle number, or the mean of the middle two; or the median of a distribution.", Sorting.Median),
    ];

    /// <summary>The items of the one list, or the arguments themselves where there are several.</summary>
    public static IReadOnlyList<Argument> Operands(Invocation call, int first = 0)
    {
        var operands = call.Arguments.Count == first + 1 ? call[first].AsItems()
            : first == 0 ? call.Arguments
            : [.. call.Arguments.Skip(first)];
        call.Expansion.Spend(operands.Count, call.Span);
        return operands;
    }

    private static NumberValue Sum(Invocation call)
    {
        var terms = Operands(call);
        if (terms.Count == 0)
            return call.Expansion.Number(0) with { FitsAnyDimension = true };
        var model = call.Expansion.SameDimension(terms, "added");
        var nodes = new Node[terms.Count];
        for (var i = 0; i < nodes.Length; i++)
            nodes[i] = terms[i].AsNumber().Node;
        return model.Like(call.Expansion.Ties.Sum(nodes));
    }

    private static NumberValue Product(Invocation call) => Operands(call).Aggregate(
        call.Expansion.Number(1), (product, factor) =>
            Arithmetic.Product(call.Expansion, Op.Multiply, product, factor.AsNumber(), call.Span));

    private static Builtin Extreme(string name, Op op, string summary) => new(name, ["list"], summary, call => Extreme(call, op))
    {
        IsVariadic = true,
        WaitsForMore = arguments => arguments is [{ Value: NumberValue }],
        Signature = $"{name}(list) or {name}(a, b, …)",
    };

    private static NumberValue Extreme(Invocation call, Op op)
    {
        var operands = Operands(call);
        if (operands.Count == 0)
            throw ValueErrors.OutOfRange(call[0].Span, $"An empty list has no `{call.Builtin.Name}`.");
        var model = call.Expansion.SameDimension(operands, $"compared by `{call.Builtin.Name}`");
        var node = operands[0].AsNumber().Node;
        for (var i = 1; i < operands.Count; i++)
            node = call.Expansion.Ties.Apply(op, node, operands[i].AsNumber().Node);
        return call.Expansion.KeepsGrounds ? model.Like(node) with { Grounds = new(op == Op.Min, operands) } : model.Like(node);
    }

    private static ListValue Map(Invocation call)
    {
        call[0].AsFunction();
        return call.Expansion.List([.. call[1].AsItems().Select(item => call.Apply(call[0], item).Value)], call.Span);
    }

    private static ListValue Scan(Invocation call)
    {
        call[0].AsFunction();
        List<Argument> states = [call[1] with { Name = null }];
        foreach (var item in call[2].AsItems())
            states.Add(call.Apply(call[0], states[^1], item));
        return call.Expansion.List(states.ConvertAll(state => state.Value), call.Span);
    }

    private static ListValue Filter(Invocation call)
    {
        call[0].AsFunction();
        return call.Expansion.List([.. call[1].AsItems().Where(IsKept).Select(item => item.Value)], call.Span);

        bool IsKept(Argument item)
        {
            var test = call.Apply(call[0], item);
            var margin = test.AsCondition().Margin;
            if (margin.IsConstant)
                return (test with { Value = new NumberValue(margin) }).AsConstant(call.Expansion) < 0;
            call.Expansion.RequireSettled(margin);
            throw ValueErrors.RandomFilter(test, margin);
        }
    }

    private static ListValue Zip(Invocation call)
    {
        var first = call[0].AsItems();
        var second = call[1].AsItems();
        if (first.Count != second.Count)
            throw ValueErrors.UnequalLengths(call[0], call[1]);
        var pairs = first.Zip(second, (a, b) => call.Expansion.List([a.Value, b.Value], call.Span) with { IsTuple = true });
        return call.Expansion.List([.. pairs], call.Span);
    }

    private static Value Fold(Invocation call)
    {
        call[0].AsFunction();
        var function = call[0];
        var state = call[1] with { Name = null };
        var list = call[2];
        for (int i = 0, count = list.AsList().Items.Count; i < count; i++)
            state = call.Apply(function, state, list.ItemAt(i));
        return state.Value;
    }
}
