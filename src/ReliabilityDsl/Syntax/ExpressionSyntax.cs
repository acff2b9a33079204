using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax;

internal abstract record ExpressionSyntax(SourceSpan Span);

/// <summary>A literal. <c>15%</c> has the value 0.15.</summary>
internal sealed record NumberSyntax(SourceSpan Span, double Value, UnitSyntax? Unit) : ExpressionSyntax(Span)
{
    public bool IsPercentage { get; init; }
}

/// <summary>A long list of numbers in one unit, from a file of values. A script never has one.</summary>
internal sealed record NumbersSyntax(SourceSpan Span, double[] Values, UnitSyntax? Unit) : ExpressionSyntax(Span);

/// <summary>What stands between the angle brackets, as a product: <c>kN/m^2</c> is kN¹·m⁻². The span leaves the brackets out.</summary>
internal sealed record UnitSyntax(SourceSpan Span, IReadOnlyList<UnitFactorSyntax> Factors);

internal sealed record UnitFactorSyntax(SourceSpan Span, string Name, double Exponent);

internal sealed record BooleanSyntax(SourceSpan Span, bool Value) : ExpressionSyntax(Span);

internal sealed record StringSyntax(SourceSpan Span, string Value) : ExpressionSyntax(Span);

internal sealed record NameSyntax(SourceSpan Span, string Name) : ExpressionSyntax(Span);

internal enum UnaryOperator { Negate, Plus, Not }

internal sealed record UnarySyntax(SourceSpan Span, UnaryOperator Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span);

internal enum BinaryOperator
{
    Pipe, Or, And, Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual, Add, Subtract, Multiply, Divide, Power, Append,
}

/// <summary>
/// Operators of one precedence, applied from the left and kept flat so that a long sum needs no recursion.
/// A power has one link, whose operand holds the rest. A chain of comparisons, <c>a &lt; b &lt; c</c>, means that each holds.
/// </summary>
internal sealed record ChainSyntax(SourceSpan Span, ExpressionSyntax First, IReadOnlyList<LinkSyntax> Links) : ExpressionSyntax(Span);

internal sealed record LinkSyntax(SourceSpan OperatorSpan, BinaryOperator Operator, ExpressionSyntax Operand);

/// <summary><c>f(a, b)</c>, <c>f (a, b)</c> and <c>f a b</c> alike.</summary>
internal sealed record CallSyntax(SourceSpan Span, ExpressionSyntax Function, IReadOnlyList<ArgumentSyntax> Arguments)
    : ExpressionSyntax(Span);

internal sealed record ArgumentSyntax(NameSyntax? Name, ExpressionSyntax Value);

internal sealed record FieldSyntax(SourceSpan Span, ExpressionSyntax Target, NameSyntax Field) : ExpressionSyntax(Span);

/// <summary><c>xs[1]</c> and <c>xs.[1]</c>; <c>xs[2..4]</c> has a range for its index.</summary>
/// <remarks>
/// Only the binder knows that <c>sum[1; 2]</c> is a call, so the brackets are kept as the list, range or comprehension that they hold.
/// </remarks>
internal sealed record IndexSyntax(SourceSpan Span, ExpressionSyntax Target, ExpressionSyntax Brackets) : ExpressionSyntax(Span);

internal sealed record LambdaSyntax(SourceSpan Span, IReadOnlyList<NameSyntax> Parameters, ExpressionSyntax Body) : ExpressionSyntax(Span)
{
    /// <summary>How many parameters stand together in each place: 2 and 1 for <c>(a, b) c</c>.</summary>
    public IReadOnlyList<int> Groups { get; init; } = [];
}

/// <summary><c>if</c>, any <c>elif</c>s, and <c>else</c>.</summary>
internal sealed record IfSyntax(SourceSpan Span, IReadOnlyList<BranchSyntax> Branches, ExpressionSyntax Else) : ExpressionSyntax(Span);

internal sealed record BranchSyntax(ExpressionSyntax Condition, ExpressionSyntax Value);

internal sealed record ListSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Span);

internal sealed record RangeSyntax(SourceSpan Span, ExpressionSyntax From, ExpressionSyntax? Step, ExpressionSyntax To)
    : ExpressionSyntax(Span);

/// <summary><c>[for x in xs -> body]</c>; several names take a pair apart.</summary>
internal sealed record ComprehensionSyntax(SourceSpan Span, IReadOnlyList<NameSyntax> Names, ExpressionSyntax Source, ExpressionSyntax Body)
    : ExpressionSyntax(Span);

internal sealed record TupleSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Span);

/// <summary><c>{ b = 2; h = 5 }</c>, or <c>{ original with h = 6 }</c>.</summary>
internal sealed record RecordSyntax(SourceSpan Span, NameSyntax? Original, IReadOnlyList<EntrySyntax> Entries) : ExpressionSyntax(Span);

internal sealed record EntrySyntax(NameSyntax Name, ExpressionSyntax Value);

/// <summary>An indented body: local definitions, then its result.</summary>
internal sealed record BlockSyntax(SourceSpan Span, IReadOnlyList<LetSyntax> Locals, ExpressionSyntax Result) : ExpressionSyntax(Span);
