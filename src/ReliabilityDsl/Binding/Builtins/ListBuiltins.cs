using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Binding;

internal sealed class ListBuiltins : IBuiltinSource
{
    public string Group => "Lists";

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
    ];

    /// <summary>The items of the one list, or the arguments themselves where there are several.</summary>
    public static IReadOnlyList<Argument> Operands(Invocation call, int first = 0)
    {
        var operands = call.Arguments.Count == first + 1 ? call[first].AsItems() : [.. call.Arguments.Skip(first)];
        call.Expansion.Spend(operands.Count, call.Span);
        return operands;
    }

    private static NumberValue Sum(Invocation call)
    {
        var terms = Operands(call);
        return terms.Count == 0 ? call.Expansion.Number(0) with { FitsAnyDimension = true }
            : call.Expansion.SameDimension(terms, "added")
                .Like(call.Expansion.Ties.Sum([.. terms.Select(term => term.AsNumber().Node)]));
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
        return model.Like(operands.Select(operand => operand.AsNumber().Node).Aggregate((a, b) => call.Expansion.Ties.Apply(op, a, b)));
    }

    private static ListValue Map(Invocation call)
    {
        call[0].AsFunction();
        return call.Expansion.List([.. call[1].AsItems().Select(item => call.Apply(call[0], item).Value)], call.Span);
    }

    private static Value Fold(Invocation call)
    {
        call[0].AsFunction();
        return call[2].AsItems().Aggregate(call[1] with { Name = null }, (state, item) => call.Apply(call[0], state, item)).Value;
    }
}
