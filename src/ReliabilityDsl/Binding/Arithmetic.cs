using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Arithmetic on numbers with their dimensions, and item by item on lists.</summary>
internal static class Arithmetic
{
    public static Value Apply(Expansion expansion, BinaryOperator op, Argument left, Argument right, SourceSpan span) =>
        left.Value is ListValue || right.Value is ListValue ? OnLists(expansion, op, left, right, span) : op switch
        {
            BinaryOperator.Add => Sum(expansion, Op.Add, left, right, span),
            BinaryOperator.Subtract => Sum(expansion, Op.Subtract, left, right, span),
            BinaryOperator.Multiply => Product(expansion, Op.Multiply, left.AsNumber(), right.AsNumber(), span),
            BinaryOperator.Divide => Quotient(expansion, left, right, span),
            _ => Power(expansion, left, right, span),
        };

    /// <summary>The same where both numbers are bare, as most are in a long loop; null for any other operands.</summary>
    public static NumberValue? OnBare(Expansion expansion, BinaryOperator op, Value left, Value right, SourceSpan span)
    {
        if (left is not NumberValue { IsBare: true } a || right is not NumberValue { IsBare: true } b)
            return null;
        var operation = op switch
        {
            BinaryOperator.Add => Op.Add,
            BinaryOperator.Subtract => Op.Subtract,
            BinaryOperator.Multiply => Op.Multiply,
            BinaryOperator.Divide => Op.Divide,
            _ => Op.Power,
        };
        return expansion.Recent.Bare(expansion.Operate(operation, a.Node, b.Node, span));
    }

    /// <summary>An operation of the graph at a place in the script, with a warning if it makes an undefined constant.</summary>
    public static Node Operate(this Expansion expansion, Op op, Node a, Node? b, SourceSpan span)
    {
        expansion.Graph.Span = span;
        var node = expansion.Ties.Apply(op, a, b);
        if (node.IsConstant && double.IsNaN(node.Value) && !double.IsNaN(a.Value) && !double.IsNaN(b?.Value ?? 0))
            WarnOfUndefined(expansion, op, a, b, span);
        return node;
    }

    public static NumberValue Product(Expansion expansion, Op op, NumberValue a, NumberValue b, SourceSpan span)
    {
        var node = expansion.Operate(op, a.Node, b.Node, span);
        var dimension = op == Op.Multiply ? a.Dimension * b.Dimension : a.Dimension / b.Dimension;

        // Where units cancel, as in 1200 mm / 100 mm, the result may be needed as a count.
        if (dimension.IsPlain && (b.Written is not null || !b.Dimension.IsPlain))
            node = node.IsConstant ? expansion.Ties.Whole(node) : expansion.Trace?.Whole(node) ?? node;
        var product = ShownUnits.OfProduct(expansion, op, a, b, new(node, dimension));
        return b.FitsAnyDimension || a.FitsAnyDimension ? product with { FitsAnyDimension = true } : product;
    }

    public static NumberValue Power(Expansion expansion, Argument basis, Argument exponent, SourceSpan span)
    {
        var a = basis.AsNumber();
        var b = exponent.AsPlainNumber(expansion, "an exponent");
        var node = expansion.Operate(Op.Power, a.Node, b.Node, span);
        if (a.Dimension.IsPlain)
            return new(node) { FitsAnyDimension = a.FitsAnyDimension && b.Node.IsConstant && b.Node.Value != 0 };
        expansion.RequireSettled(b.Node);
        return b.Node.IsConstant && Math.Abs(b.Node.Value) <= 1e6
            ? new(node, a.Dimension.Power(b.Node.Value)) { Mark = ShownUnits.OfPower(a, b.Node.Value) }
            : throw UnitErrors.NotPlain(basis, a.Dimension, expansion.UnitOf(a), "the base of a power that is not a modest constant");
    }

    private static void WarnOfUndefined(Expansion expansion, Op op, Node a, Node? b, SourceSpan span) =>
        expansion.Warn(ValueErrors.Undefined(span, op, b is null ? [a.Value] : [a.Value, b.Value]));

    private static Value OnLists(Expansion expansion, BinaryOperator op, Argument left, Argument right, SourceSpan span)
    {
        if (op == BinaryOperator.Multiply && left.Value is ListValue && right.Value is ListValue
            && Matrix.IsOne(left.Value) != Matrix.IsOne(right.Value))
            expansion.Warn(MatrixErrors.TimesList(span));
        return Lists.Each(expansion, left, right, (a, b) =>
            OnBare(expansion, op, a.Value, b.Value, span) ?? Apply(expansion, op, a, b, span));
    }

    private static NumberValue Quotient(Expansion expansion, Argument left, Argument right, SourceSpan span)
    {
        // Dividing by one of a unit only takes the unit off.
        if (right.Syntax is not NumberSyntax { Value: 1 })
            UnitSlips.CheckRates(expansion, left, right);
        return Product(expansion, Op.Divide, left.AsNumber(), right.AsNumber(), span);
    }

    private static NumberValue Sum(Expansion expansion, Op op, Argument left, Argument right, SourceSpan span)
    {
        var model = expansion.SameDimension(left, right, op == Op.Add ? Expect.Added : "subtracted");
        var a = left.AsNumber();
        var b = right.AsNumber();
        var sum = model.Like(expansion.Operate(op, a.Node, b.Node, span));
        return sum.Written is null && a.Written is not null && a.Written == b.Written ? sum with { Written = a.Written } : sum;
    }
}
