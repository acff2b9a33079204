using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Making lists, indexing them, and carrying an operation over their items.</summary>
internal static class Lists
{
    public static ListValue Literal(Expansion expansion, IReadOnlyList<ExpressionSyntax> items, SourceSpan span, Scope scope)
    {
        var values = new Value[items.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = expansion.ValueOf(items[i], scope);
        return expansion.List(values, span);
    }

    /// <summary>A list in square brackets, with a warning where it looks like a row of MATLAB's: <c>[1 -2 -3]</c>.</summary>
    public static ListValue Written(Expansion expansion, ListSyntax list, Scope scope)
    {
        for (var i = 0; i < list.Items.Count; i++)
        {
            if (list.Items[i] is not ChainSyntax row || !LooksLikeRow(row, list.Items.Count == 1))
                continue;
            expansion.Warn(ValueErrors.SpacedRow(row.Span));
            break;
        }

        return Literal(expansion, list.Items, list.Span, scope);
    }

    public static ListValue Comprehension(Expansion expansion, ComprehensionSyntax syntax, Scope scope)
    {
        var source = expansion.Evaluate(syntax.Source, scope);
        return SquareMatrix.Of(expansion, syntax, scope, source) ?? ItemByItem(expansion, syntax, scope, source);
    }

    public static ListValue ItemByItem(Expansion expansion, ComprehensionSyntax syntax, Scope scope, Argument source)
    {
        var values = new Value[source.AsList().Items.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = expansion.ValueOf(syntax.Body, ScopeOfItem(syntax, scope, source, i));
        return expansion.List(values, syntax.Span);
    }

    public static Scope ScopeOfItem(ComprehensionSyntax syntax, Scope scope, in Argument source, int index) => syntax.Names.Count == 1
        ? scope.With(syntax.Names[0].Name, ((ListValue)source.Value).Items[index])
        : scope.With(syntax.Names, source.ItemAt(index));

    public static ListValue Range(Expansion expansion, RangeSyntax syntax, Scope scope)
    {
        var first = expansion.Evaluate(syntax.From, scope);
        var last = expansion.Evaluate(syntax.To, scope);
        Argument[] parts = syntax.Step is null ? [first, last] : [first, last, expansion.Evaluate(syntax.Step, scope)];
        var model = expansion.SameDimension(parts, "the ends and step of one range");
        var unit = expansion.UnitOf(model);
        var from = unit.FromSI(parts[0].AsConstant(expansion));
        var to = unit.FromSI(parts[1].AsConstant(expansion));
        var step = parts.Length > 2 ? unit.FromSI(parts[2].AsConstant(expansion)) : 1;
        if (step == 0 || double.IsInfinity(step))
            throw ValueErrors.OutOfRange(
                parts[2].Span, "The step of a range must be finite and not 0.", "The step stands in the middle: `[0..0.5..2]`.");

        // The end is included though rounding leaves it a hair out of reach, as in [0..0.1..0.3].
        var count = Math.Max(0, Math.Floor(((to - from) / step) + 1e-9) + 1);
        if (!(count <= Limits.ListLength))
            throw LimitErrors.ListTooLong(syntax.Span, count);
        if (parts.Length > 2 && count <= 1 && from != to && (step - from) * (to - from) > 0 && Math.Abs(step - from) > Math.Abs(to - from))
            expansion.Warn(ValueErrors.StepLast(syntax.Span));
        expansion.Spend((long)count, syntax.Span);
        var inDecimals = !(double.IsInteger(from) && double.IsInteger(step)) && IsShortDecimal(from) && IsShortDecimal(step);
        var known = expansion.Recent.Range(from, step, unit);
        var items = known.Length == count ? known : new Value[(int)count];
        if (items != known)
            Array.Copy(known, items, Math.Min(known.Length, items.Length));
        var measure = unit.Measured(model.Node);
        for (var i = known.Length; i < items.Length; i++)
        {
            var value = inDecimals ? (double)((decimal)from + (i * (decimal)step)) : from + (i * step);
            items[i] = measure with { Node = expansion.Graph.Constant(unit.ToSI(value)) };
        }

        if (items.Length > known.Length && !expansion.Graph.ForgetsConstants)
            expansion.Recent.Keep(from, step, unit, items);
        return expansion.List(items, syntax.Span);
    }

    public static Value Index(Expansion expansion, IndexSyntax syntax, Scope scope)
    {
        var target = expansion.Evaluate(syntax.Target, scope);
        var brackets = syntax.Brackets is ListSyntax list && target.Value is not FunctionValue
            ? new Argument(Literal(expansion, list.Items, list.Span, scope), list.Span, list)
            : expansion.Evaluate(syntax.Brackets, scope);
        if (target.Value is FunctionValue)
            return Calls.Apply(expansion, target, [brackets], syntax.Span);
        if (ResultFields.IsMissing(target.Value))
            return target.Value;
        var indices = brackets.AsItems();
        if (syntax.Brackets is not ListSyntax)
            return Slice(expansion, target, indices, syntax.Span);
        if (indices.Count == 0)
            throw ValueErrors.OutOfRange(syntax.Brackets.Span, "The brackets hold no index.");
        for (var i = 0; i < indices.Count; i++)
            target = new(Item(expansion, target, indices[i]), syntax.Span);
        return target.Value;
    }

    /// <summary>The items of several lists in one.</summary>
    public static ListValue Joined(Expansion expansion, IEnumerable<Argument> lists, SourceSpan span)
    {
        var items = new List<Value>();
        foreach (var part in lists)
        {
            var list = part.Value is ListValue { IsTuple: false } plain ? plain : throw ValueErrors.WrongKind(part, "a list");
            items.AddRange(list.Items);
            if (items.Count > Limits.ListLength)
                throw LimitErrors.ListTooLong(span, items.Count);
        }

        return expansion.List(items, span);
    }

    /// <summary>An operation on a value, or on each item of a list, however nested.</summary>
    public static Value Each(Expansion expansion, Argument operand, Func<Argument, Value> operation)
    {
        if (operand.Value is not ListValue { IsTuple: false })
            return operation(operand);
        var items = operand.AsItems();
        var values = new Value[items.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = Each(expansion, items[i], operation);
        return expansion.List(values, operand.Span);
    }

    /// <summary>An operation on two values, item by item on two lists, or with each item of one list.</summary>
    public static Value Each(Expansion expansion, Argument left, Argument right, Func<Argument, Argument, Value> operation) =>
        left.Value is ListValue || right.Value is ListValue ? EachOfLists(expansion, left, right, operation) : operation(left, right);

    private static Value EachOfLists(Expansion expansion, Argument left, Argument right, Func<Argument, Argument, Value> operation)
    {
        if (left.Value is ListValue { IsTuple: true } || right.Value is ListValue { IsTuple: true })
            throw ValueErrors.WrongKind(left.Value is ListValue { IsTuple: true } ? left : right, "a number");
        if (left.Value is not ListValue)
            return Each(expansion, right, item => operation(left, item));
        if (right.Value is not ListValue)
            return Each(expansion, left, item => operation(item, right));
        var first = left.AsItems();
        var second = right.AsItems();
        var values = first.Count == second.Count ? new Value[first.Count] : throw ValueErrors.UnequalLengths(left, right);
        for (var i = 0; i < values.Length; i++)
            values[i] = Each(expansion, first[i], second[i], operation);
        return expansion.List(values, left.Span);
    }

    private static ListValue Slice(Expansion expansion, Argument target, IReadOnlyList<Argument> indices, SourceSpan span) =>
        expansion.List([.. indices.Select(index => Item(expansion, target, index))], span);

    // A sign with a space before it and none after. Among several items, `[R -S; V -S]` is left alone, and `[1 -2; 3 -4]` is not.
    private static bool LooksLikeRow(ChainSyntax chain, bool isOnlyItem)
    {
        if (chain.Links[0].Operator is not (BinaryOperator.Add or BinaryOperator.Subtract) || chain.Span.Start != chain.First.Span.Start)
            return false;
        var before = chain.First;
        foreach (var link in chain.Links)
        {
            var isSpacedAsSign = link.OperatorSpan.Start > before.Span.End && link.OperatorSpan.End == link.Operand.Span.Start;
            if (isSpacedAsSign && (isOnlyItem || (link.Operand is NumberSyntax && IsLiteral(before))))
                return true;
            before = link.Operand;
        }

        return false;

        static bool IsLiteral(ExpressionSyntax syntax) => syntax is NumberSyntax or UnarySyntax { Operand: NumberSyntax };
    }

    private static Value Item(Expansion expansion, Argument target, Argument index)
    {
        if (target.Value is ResultPartValue or RecordValue && index.Value is StringValue key)
            return ResultFields.Read(expansion, target, new NameSyntax(index.Span, key.Text), Scope.Empty);
        if (target.Value is PendingRecordValue)
            throw new SkippedException();
        var list = target.Value as ListValue ?? throw ValueErrors.WrongKind(target, "a list");
        if (index.Value is NumberValue { Node.IsConstant: false })
            return expansion.Trace?.Item(list, index) ?? RandomIndex.Item(expansion, target, index);
        var position = index.AsWhole(expansion, "an index");
        return position >= list.FirstIndex && position - list.FirstIndex < list.Items.Count
            ? list.Items[(int)(position - list.FirstIndex)]
            : throw ValueErrors.IndexOutside(index.Span, position, list);
    }

    private static bool IsShortDecimal(double value) =>
        value == 0 || (Math.Abs(value) is > 1e-12 and < 1e12 && (double)(decimal)value == value);
}
