using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>A choice between two values that is left in the graph. Lists and records are chosen part by part.</summary>
internal sealed class RandomChoice(Expansion expansion, SourceSpan span)
{
    /// <summary>Whether an index chooses among the items of a list, rather than an <c>if</c> between its branches.</summary>
    public bool IsByIndex { get; init; }

    private string Alternatives => IsByIndex ? "the items of a list with a random index" : "the branches of one `if`";

    public Value Between(Node margin, Argument whenTrue, Argument whenFalse)
    {
        var graph = expansion.Graph;
        graph.Span = span;
        switch (whenTrue.Value, whenFalse.Value)
        {
            case (NumberValue a, NumberValue b):
                var model = expansion.SameDimension([whenTrue, whenFalse], Alternatives);
                return model.Like(graph.Select(margin, a.Node, b.Node)) with { IsSystem = a.IsSystem && b.IsSystem };
            case (ConditionValue, _) or (NumberValue { IsSystem: true }, ConditionValue):
                return new ConditionValue(Condition(margin, whenTrue.AsCondition().Margin, whenFalse.AsCondition().Margin));
            case (ListValue a, ListValue b) when a.Items.Count == b.Items.Count:
                Value[] items = [.. whenTrue.AsItems().Zip(whenFalse.AsItems(), (x, y) => Between(margin, x, y))];
                return expansion.List(items, span) with { IsTuple = a.IsTuple };
            case (RecordValue a, RecordValue):
                Value[] values = [.. Records.Paired(whenTrue, whenFalse).Select(pair => Between(margin, pair.Left, pair.Right))];
                return new RecordValue(a.Names, expansion.List(values, span));
            case (StringValue a, StringValue b) when a.Text == b.Text:
                return a;
            case (LawValue a, LawValue b):
                return LawBuilder.Combine([whenTrue, whenFalse], [a, b], () => new ChosenLaw(margin, a.Law, b.Law), span);
            default:
                throw ValueErrors.UnlikeAlternatives(whenTrue, whenFalse, IsByIndex);
        }
    }

    // Gates would be false for an index out of range wherever all the items are false, and so hide that it is undefined.
    private Node Condition(Node margin, Node yes, Node no)
    {
        var graph = expansion.Graph;
        return IsByIndex
            ? graph.Select(margin, yes, no)
            : graph.Apply(Op.Any, graph.Apply(Op.All, margin, yes), graph.Apply(Op.All, graph.Not(margin), no));
    }
}
