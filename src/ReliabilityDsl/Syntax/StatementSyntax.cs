using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax;

/// <summary>One parsed file. A statement that could not be read is a <see cref="BrokenSyntax"/> and has a diagnostic.</summary>
internal sealed record ScriptSyntax(SourceText Source, IReadOnlyList<StatementSyntax> Statements, IReadOnlyList<Diagnostic> Diagnostics);

internal abstract record StatementSyntax(SourceSpan Span);

/// <summary>
/// <c>let x = …</c>; several names take a pair apart. <c>let f x y = …</c> has a <see cref="LambdaSyntax"/> for its value.
/// </summary>
internal sealed record LetSyntax(SourceSpan Span, IReadOnlyList<NameSyntax> Names, ExpressionSyntax Value) : StatementSyntax(Span);

/// <summary><c>let X ~ d</c>, <c>let X[1..n] ~ d</c> or <c>let H, T ~ d</c>.</summary>
internal sealed record RandomSyntax(SourceSpan Span, IReadOnlyList<NameSyntax> Names, RangeSyntax? Indices, ExpressionSyntax Distribution)
    : StatementSyntax(Span);

/// <summary><c>corr(arguments) = value</c>.</summary>
internal sealed record CorrelationSyntax(SourceSpan Span, IReadOnlyList<ArgumentSyntax> Arguments, ExpressionSyntax Value)
    : StatementSyntax(Span);

/// <summary><c>copula(arguments) = value</c>.</summary>
internal sealed record CopulaSyntax(SourceSpan Span, IReadOnlyList<ArgumentSyntax> Arguments, ExpressionSyntax Value)
    : StatementSyntax(Span);

internal sealed record PrintSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Values) : StatementSyntax(Span);

internal sealed record CheckSyntax(SourceSpan Span, ExpressionSyntax Condition) : StatementSyntax(Span);

internal sealed record LoadSyntax(SourceSpan Span, StringSyntax Path) : StatementSyntax(Span);

internal sealed record BareSyntax(SourceSpan Span, ExpressionSyntax Value) : StatementSyntax(Span);

/// <summary>A statement with a syntax error. The names that it set out to define raise no further errors.</summary>
internal sealed record BrokenSyntax(SourceSpan Span, IReadOnlyList<NameSyntax> Names) : StatementSyntax(Span);
