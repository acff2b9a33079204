using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary><c>if</c>. A known condition expands only its branch; a random one expands both and leaves the choice in the graph.</summary>
internal static class Conditionals
{
    public static Value If(Expansion expansion, IfSyntax syntax, Scope scope)
    {
        var open = new Stack<(Node Margin, Argument Value)>();
        var last = syntax.Else;
        foreach (var branch in syntax.Branches)
        {
            var margin = expansion.Evaluate(branch.Condition, scope).AsCondition().Margin;
            expansion.RequireSettled(margin);
            if (margin is { IsConstant: true, Value: < 0 })
            {
                last = branch.Value;
                break;
            }

            if (margin is not { IsConstant: true, Value: >= 0 })
                open.Push((margin, expansion.Evaluate(branch.Value, scope)));
        }

        var result = expansion.Evaluate(last, scope);
        while (open.TryPop(out var branch))
            result = new(Choose(expansion, branch.Margin, branch.Value, result, syntax.Span), branch.Value.Span);
        return result.Value;
    }

    private static Value Choose(Expansion expansion, Node margin, Argument whenTrue, Argument whenFalse, SourceSpan span)
    {
        var graph = expansion.Graph;
        graph.Span = span;
        switch (whenTrue.Value, whenFalse.Value)
        {
            case (NumberValue a, NumberValue b):
                var model = expansion.SameDimension([whenTrue, whenFalse], "the branches of one `if`");
                return model.Like(graph.Select(margin, a.Node, b.Node)) with { IsSystem = a.IsSystem && b.IsSystem };
            case (ConditionValue, _) or (NumberValue { IsSystem: true }, ConditionValue):
                var yes = whenTrue.AsCondition().Margin;
                var no = whenFalse.AsCondition().Margin;
                return new ConditionValue(
                    graph.Apply(Op.Any, graph.Apply(Op.All, margin, yes), graph.Apply(Op.All, graph.Not(margin), no)));
            case (ListValue a, ListValue b) when a.Items.Count == b.Items.Count:
                Value[] items = [.. whenTrue.AsItems().Zip(whenFalse.AsItems(), (x, y) => Choose(expansion, margin, x, y, span))];
                return expansion.List(items, span) with { IsTuple = a.IsTuple };
            case (LawValue a, LawValue b):
                return LawBuilder.Combine([whenTrue, whenFalse], [a, b], () => new ChosenLaw(margin, a.Law, b.Law), span);
            default:
                throw ValueErrors.UnlikeBranches(whenTrue, whenFalse);
        }
    }
}
