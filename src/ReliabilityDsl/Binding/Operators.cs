using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>The operators: pipes, logic and comparisons here, numbers in <see cref="Arithmetic"/>.</summary>
internal static class Operators
{
    public static Value Chain(Expansion expansion, ChainSyntax chain, Scope scope)
    {
        var value = expansion.ValueOf(chain.First, scope);
        var links = chain.Links;
        for (int i = 0, count = links.Count; i < count; i++)
        {
            var link = links[i];
            if (link.Operator is >= BinaryOperator.Less and <= BinaryOperator.NotEqual)
                return Comparisons(expansion, value, chain, scope);
            if (link.Operator is BinaryOperator.Pipe or BinaryOperator.Or or BinaryOperator.And or BinaryOperator.Append)
            {
                value = Linked(expansion, chain, i, value, right: null, scope);
                continue;
            }

            var right = expansion.ValueOf(link.Operand, scope);
            value = Arithmetic.OnBare(expansion, link.Operator, value, right, chain.First.Span.To(link.Operand.Span))
                ?? Linked(expansion, chain, i, value, right, scope);
        }

        return value;
    }

    public static Value Unary(Expansion expansion, UnaryOperator op, Argument operand, SourceSpan span)
    {
        expansion.Graph.Span = span;
        return op == UnaryOperator.Not ? Not(expansion, operand)
            : operand.Value is ListValue ? SignedItems(expansion, op, operand)
            : Signed(expansion, op, operand.AsNumber());
    }

    // The chain up to and with one of its links, from its value before that link. Arithmetic has its right operand already.
    private static Value Linked(Expansion expansion, ChainSyntax chain, int position, Value before, Value? right, Scope scope)
    {
        var link = chain.Links[position];
        var span = chain.First.Span.To(link.Operand.Span);
        var left = position == 0
            ? new Argument(before, chain.First.Span, chain.First)
            : new Argument(before, chain.First.Span.To(chain.Links[position - 1].Operand.Span));
        return link.Operator switch
        {
            BinaryOperator.Pipe => Pipe(expansion, left, link.Operand, scope),
            BinaryOperator.Or or BinaryOperator.And => Logic(expansion, left, link, scope),
            BinaryOperator.Append => Lists.Joined(expansion, [left, expansion.Evaluate(link.Operand, scope)], span),
            _ => Arithmetic.Apply(expansion, link.Operator, left, new(right!, link.Operand.Span, link.Operand), span),
        };
    }

    private static Value SignedItems(Expansion expansion, UnaryOperator op, Argument list) =>
        Lists.Each(expansion, list, item => Signed(expansion, op, item.AsNumber()));

    private static NumberValue Signed(Expansion expansion, UnaryOperator op, NumberValue number)
    {
        if (op == UnaryOperator.Plus)
            return number;
        var negated = number.Like(expansion.Ties.Apply(Op.Negate, number.Node));
        return ReferenceEquals(negated.Written, number.Written) ? negated : negated with { Written = number.Written };
    }

    private static ConditionValue Not(Expansion expansion, Argument operand) => new(expansion.Graph.Not(operand.AsCondition().Margin))
    {
        Cause = operand.AsCondition().Cause,
        Grounds = expansion.KeepsGrounds ? new NegatedGrounds(operand) : null,
    };

    private static Value Pipe(Expansion expansion, Argument piped, ExpressionSyntax target, Scope scope) =>
        target is CallSyntax call
            ? Calls.Call(expansion, call, scope, piped)
            : Calls.Apply(expansion, expansion.Evaluate(target, scope), [piped], target.Span);

    // The right side is not expanded where the left settles the matter, so that `i > 1 && xs[i - 1] > 0` is safe.
    private static ConditionValue Logic(Expansion expansion, Argument first, LinkSyntax link, Scope scope)
    {
        var left = first.AsCondition();
        var op = link.Operator == BinaryOperator.Or ? Op.Any : Op.All;
        if (left.Margin.IsConstant && (op == Op.Any ? left.Margin.Value < 0 : left.Margin.Value >= 0))
        {
            var unneeded = expansion.KeepsGrounds ? Unneeded(expansion, link.Operand, scope) : null;
            var grounds = unneeded is { } other ? new JoinedGrounds(op == Op.All, first, other) : left.Grounds;
            return left with { Name = null, Grounds = grounds };
        }

        var second = expansion.Evaluate(link.Operand, scope);
        var right = second.AsCondition();
        expansion.Graph.Span = link.OperatorSpan;
        return new(expansion.Graph.Apply(op, left.Margin, right.Margin))
        {
            Cause = right.Cause,
            Grounds = expansion.KeepsGrounds ? new JoinedGrounds(op == Op.All, first, second) : null,
        };
    }

    // A search wants to know how the right side stands even so. Null if the left was there to guard it.
    private static Argument? Unneeded(Expansion expansion, ExpressionSyntax right, Scope scope)
    {
        try
        {
            return expansion.Evaluate(right, scope) is { Value: ConditionValue { Margin.IsConstant: true } } condition ? condition : null;
        }
        catch (Exception failure) when (failure is ScriptException or SkippedException)
        {
            return null;
        }
    }

    private static Value Comparisons(Expansion expansion, Value first, ChainSyntax chain, Scope scope)
    {
        var left = new Argument(first, chain.First.Span, chain.First);
        Value? all = null;
        for (var i = 0; i < chain.Links.Count; i++)
        {
            var link = chain.Links[i];
            var right = expansion.Evaluate(link.Operand, scope);
            expansion.Graph.Span = left.Span.To(right.Span);
            var isWhole = link.Operator is BinaryOperator.Equal or BinaryOperator.NotEqual
                || (left.Value is not ListValue && right.Value is not ListValue);
            var next = isWhole ? Compare(expansion, link.Operator, left, right) : CompareItems(expansion, link.Operator, left, right);
            all = all is null ? next : Both(expansion, new(all, chain.Span), new(next, chain.Span));
            left = right;
        }

        return all!;
    }

    private static Value CompareItems(Expansion expansion, BinaryOperator op, Argument left, Argument right) =>
        Lists.Each(expansion, left, right, (a, b) => Compare(expansion, op, a, b));

    private static Value Both(Expansion expansion, Argument first, Argument second) => Lists.Each(expansion, first, second, (a, b) =>
        new ConditionValue(expansion.Graph.Apply(Op.All, a.AsCondition().Margin, b.AsCondition().Margin))
        {
            Cause = (a.AsCondition().Margin is { IsConstant: true, Value: >= 0 } ? a : b).AsCondition().Cause,
            Grounds = expansion.KeepsGrounds ? new JoinedGrounds(NeedsBoth: true, a, b) : null,
        });

    private static ConditionValue Compare(Expansion expansion, BinaryOperator op, Argument left, Argument right)
    {
        var graph = expansion.Graph;
        var margin = op switch
        {
            BinaryOperator.Equal => Equal(expansion, left, right),
            BinaryOperator.NotEqual => graph.Not(Equal(expansion, left, right)),
            BinaryOperator.Less => Less(expansion, left, right, swap: false),
            BinaryOperator.Greater => Less(expansion, left, right, swap: true),
            BinaryOperator.LessOrEqual => graph.Not(Less(expansion, left, right, swap: true)),
            _ => graph.Not(Less(expansion, left, right, swap: false)),
        };
        return new(margin)
        {
            Cause = margin.IsConstant ? new(left.Value, op, right.Value) : null,
            Grounds = expansion.KeepsGrounds ? new ComparedGrounds(left, op, right) : null,
        };
    }

    // Constants are compared, not subtracted: infinity less infinity is undefined.
    private static Node Less(Expansion expansion, Argument left, Argument right, bool swap)
    {
        expansion.SameDimension(left, right, "compared");
        var (a, b) = swap ? (right.AsNumber().Node, left.AsNumber().Node) : (left.AsNumber().Node, right.AsNumber().Node);
        return a.IsConstant && b.IsConstant && !double.IsNaN(a.Value) && !double.IsNaN(b.Value)
            ? expansion.Graph.Truth(a.Value < b.Value && !Rounded.Of(a).TiesWith(Rounded.Of(b)))
            : expansion.Ties.Apply(Op.Subtract, a, b);
    }

    private static Node Equal(Expansion expansion, Argument left, Argument right) =>
        left.Value is NumberValue ? EqualNumbers(expansion, left, right) : EqualValues(expansion, left, right);

    private static Node EqualNumbers(Expansion expansion, Argument left, Argument right)
    {
        var graph = expansion.Graph;
        expansion.SameDimension(left, right, "compared");
        var x = left.AsNumber().Node;
        var y = right.AsNumber().Node;
        return x.IsConstant && y.Is(x.Value)
            ? graph.Truth(true)
            : graph.AtMost(graph.Apply(Op.Abs, expansion.Ties.Apply(Op.Subtract, x, y)), graph.Constant(0));
    }

    private static Node EqualValues(Expansion expansion, Argument left, Argument right)
    {
        var graph = expansion.Graph;
        switch (left.Value, right.Value)
        {
            case (StringValue a, _):
                return graph.Truth(a.Text == right.AsString());
            case (ConditionValue a, _):
                var other = right.AsCondition().Margin;
                return graph.Apply(
                    Op.Any, graph.Apply(Op.All, a.Margin, other), graph.Apply(Op.All, graph.Not(a.Margin), graph.Not(other)));
            case (ListValue a, ListValue b):
                expansion.Spend(a.Items.Count, left.Span);
                return a.Items.Count != b.Items.Count ? graph.Truth(false) : left.AsItems().Zip(right.AsItems())
                    .Aggregate(graph.Truth(true), (all, pair) => graph.Apply(Op.All, all, Equal(expansion, pair.First, pair.Second)));
            case (RecordValue record, _):
                expansion.Spend(record.Names.Count, left.Span);
                return Records.Paired(left, right)
                    .Aggregate(graph.Truth(true), (all, pair) => graph.Apply(Op.All, all, Equal(expansion, pair.Left, pair.Right)));
            default:
                return EqualNumbers(expansion, left, right);
        }
    }
}
