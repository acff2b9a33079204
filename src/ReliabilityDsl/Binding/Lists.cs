using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Making lists, indexing them, and carrying an operation over their items.</summary>
internal static class Lists
{
    public static ListValue Literal(Expansion expansion, IReadOnlyList<ExpressionSyntax> items, SourceSpan span, Scope scope) =>
        expansion.List([.. items.Select(item => expansion.Evaluate(item, scope).Value)], span);

    public static ListValue Comprehension(Expansion expansion, ComprehensionSyntax syntax, Scope scope) =>
        expansion.List(
            [.. expansion.Evaluate(syntax.Source, scope).AsItems()
                .Select(item => expansion.Evaluate(syntax.Body, scope.With(syntax.Names, item)).Value)],
            syntax.Span);

    public static ListValue Range(Expansion expansion, RangeSyntax syntax, Scope scope)
    {
        var parts = new[] { syntax.From, syntax.To, syntax.Step }.OfType<ExpressionSyntax>()
            .Select(part => expansion.Evaluate(part, scope)).ToList();
        var model = expansion.SameDimension(parts, "the ends and step of one range");
        var unit = expansion.UnitOf(model);
        var from = unit.FromSI(parts[0].AsConstant(expansion));
        var to = unit.FromSI(parts[1].AsConstant(expansion));
        var step = parts.Count > 2 ? unit.FromSI(parts[2].AsConstant(expansion)) : 1;
        if (step == 0 || double.IsInfinity(step))
            throw ValueErrors.OutOfRange(
                parts[2].Span, "The step of a range must be finite and not 0.", "The step stands in the middle: `[0..0.5..2]`.");

        // The end is included though rounding leaves it a hair out of reach, as in [0..0.1..0.3].
        var count = Math.Max(0, Math.Floor(((to - from) / step) + 1e-9) + 1);
        if (!(count <= Limits.ListLength))
            throw LimitErrors.ListTooLong(syntax.Span, count);
        if (parts.Count > 2 && count <= 1 && from != to && (step - from) * (to - from) > 0 && Math.Abs(step - from) > Math.Abs(to - from))
            expansion.Warn(ValueErrors.StepLast(syntax.Span));
        expansion.Spend((long)count, syntax.Span);
        var inDecimals = !(double.IsInteger(from) && double.IsInteger(step)) && IsShortDecimal(from) && IsShortDecimal(step);
        var items = new Value[(int)count];
        for (var i = 0; i < items.Length; i++)
            items[i] = unit.Measured(
                expansion.Graph.Constant(unit.ToSI(inDecimals ? (double)((decimal)from + (i * (decimal)step)) : from + (i * step))));
        return expansion.List(items, syntax.Span);
    }

    public static Value Index(Expansion expansion, IndexSyntax syntax, Scope scope)
    {
        var target = expansion.Evaluate(syntax.Target, scope);
        var brackets = expansion.Evaluate(syntax.Brackets, scope);
        if (target.Value is FunctionValue)
            return Calls.Apply(expansion, target, [brackets], syntax.Span);
        if (ResultFields.IsMissing(target.Value))
            return target.Value;
        var indices = brackets.AsItems();
        if (syntax.Brackets is not ListSyntax)
            return expansion.List([.. indices.Select(index => Item(expansion, target, index))], syntax.Span);
        if (indices.Count == 0)
            throw ValueErrors.OutOfRange(syntax.Brackets.Span, "The brackets hold no index.");
        return indices.Aggregate(target, (list, index) => new(Item(expansion, list, index), syntax.Span)).Value;
    }

    /// <summary>An operation on a value, or on each item of a list, however nested.</summary>
    public static Value Each(Expansion expansion, Argument operand, Func<Argument, Value> operation) =>
        operand.Value is ListValue { IsTuple: false }
            ? expansion.List([.. operand.AsItems().Select(item => Each(expansion, item, operation))], operand.Span)
            : operation(operand);

    /// <summary>An operation on two values, item by item on two lists, or with each item of one list.</summary>
    public static Value Each(Expansion expansion, Argument left, Argument right, Func<Argument, Argument, Value> operation)
    {
        if (left.Value is ListValue { IsTuple: true } || right.Value is ListValue { IsTuple: true })
            throw ValueErrors.WrongKind(left.Value is ListValue { IsTuple: true } ? left : right, "a number");
        if (left.Value is not ListValue a)
            return Each(expansion, right, item => operation(left, item));
        if (right.Value is not ListValue b)
            return Each(expansion, left, item => operation(item, right));
        return a.Items.Count == b.Items.Count
            ? expansion.List([.. left.AsItems().Zip(right.AsItems(), (x, y) => Each(expansion, x, y, operation))], left.Span)
            : throw ValueErrors.UnequalLengths(left, right);
    }

    private static Value Item(Expansion expansion, Argument target, Argument index)
    {
        if (target.Value is RecordValue && index.Value is StringValue key)
            return ResultFields.Read(expansion, target, new NameSyntax(index.Span, key.Text), Scope.Empty);
        if (target.Value is PendingRecordValue)
            throw new SkippedException();
        var list = target.Value as ListValue ?? throw ValueErrors.WrongKind(target, "a list");
        var position = index.AsWhole(expansion, "an index");
        return position >= list.FirstIndex && position - list.FirstIndex < list.Items.Count
            ? list.Items[(int)(position - list.FirstIndex)]
            : throw ValueErrors.IndexOutside(index.Span, position, list);
    }

    private static bool IsShortDecimal(double value) =>
        value == 0 || (Math.Abs(value) is > 1e-12 and < 1e12 && (double)(decimal)value == value);
}
