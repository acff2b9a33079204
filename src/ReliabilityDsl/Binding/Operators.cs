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
        var left = expansion.Evaluate(chain.First, scope);
        if (chain.Links.Count > 0 && chain.Links[0].Operator is >= BinaryOperator.Less and <= BinaryOperator.NotEqual)
            return Comparisons(expansion, left, chain, scope);
        for (var i = 0; i < chain.Links.Count; i++)
        {
            var link = chain.Links[i];
            var span = chain.First.Span.To(link.Operand.Span);
            var value = link.Operator switch
            {
                BinaryOperator.Pipe => Pipe(expansion, left, link.Operand, scope),
                BinaryOperator.Or or BinaryOperator.And => Logic(expansion, left, link, scope),
                BinaryOperator.Append => Lists.Joined(expansion, [left, expansion.Evaluate(link.Operand, scope)], span),
                _ => Arithmetic.Apply(expansion, link.Operator, left, expansion.Evaluate(link.Operand, scope), span),
            };
            left = new Argument(value, span);
        }

        return left.Value;
    }

    public static Value Unary(Expansion expansion, UnaryOperator op, Argument operand, SourceSpan span)
    {
        expansion.Graph.Span = span;
        if (op == UnaryOperator.Not)
            return Not(expansion, operand);
        return Lists.Each(expansion, operand, item =>
        {
            var number = item.AsNumber();
            return op == UnaryOperator.Plus ? number
                : number.Like(expansion.Ties.Apply(Op.Negate, number.Node)) with { Written = number.Written };
        });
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

    private static Value Comparisons(Expansion expansion, Argument left, ChainSyntax chain, Scope scope)
    {
        Value? all = null;
        foreach (var link in chain.Links)
        {
            var right = expansion.Evaluate(link.Operand, scope);
            expansion.Graph.Span = left.Span.To(right.Span);
            var next = link.Operator is BinaryOperator.Equal or BinaryOperator.NotEqual
                ? Compare(expansion, link.Operator, left, right)
                : Lists.Each(expansion, left, right, (a, b) => Compare(expansion, link.Operator, a, b));
            all = all is null ? next : Lists.Each(expansion, new(all, chain.Span), new(next, chain.Span), Both);
            left = right;
        }

        return all!;

        ConditionValue Both(Argument a, Argument b) =>
            new(expansion.Graph.Apply(Op.All, a.AsCondition().Margin, b.AsCondition().Margin))
            {
                Cause = (a.AsCondition().Margin is { IsConstant: true, Value: >= 0 } ? a : b).AsCondition().Cause,
                Grounds = expansion.KeepsGrounds ? new JoinedGrounds(NeedsBoth: true, a, b) : null,
            };
    }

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
        expansion.SameDimension([left, right], "compared");
        var (a, b) = swap ? (right.AsNumber().Node, left.AsNumber().Node) : (left.AsNumber().Node, right.AsNumber().Node);
        return a.IsConstant && b.IsConstant && !double.IsNaN(a.Value) && !double.IsNaN(b.Value)
            ? expansion.Graph.Truth(a.Value < b.Value && !Rounded.Of(a).TiesWith(Rounded.Of(b)))
            : expansion.Ties.Apply(Op.Subtract, a, b);
    }

    private static Node Equal(Expansion expansion, Argument left, Argument right)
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
                expansion.SameDimension([left, right], "compared");
                var x = left.AsNumber().Node;
                var y = right.AsNumber().Node;
                return x.IsConstant && y.Is(x.Value)
                    ? graph.Truth(true)
                    : graph.AtMost(graph.Apply(Op.Abs, expansion.Ties.Apply(Op.Subtract, x, y)), graph.Constant(0));
        }
    }
}
