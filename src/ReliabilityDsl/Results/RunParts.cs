using ReliabilityDsl.Dependence;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Results;

/// <summary>A random variable as it is reported.</summary>
/// <param name="Name">Its name in the script: <c>Y</c>, <c>X[3]</c>.</param>
/// <param name="Distribution">Its family.</param>
/// <param name="Mean">Null where it does not exist or is not known.</param>
/// <param name="Sd">Null where it does not exist or is not known.</param>
/// <param name="Unit">The unit of its values; empty for a plain number.</param>
/// <param name="Parameters">The family's native parameters; none for a conditional variable.</param>
/// <param name="Given">The variables that its distribution depends on.</param>
public sealed record VariableSummary(
    string Name, string Distribution, double? Mean, double? Sd, string Unit, NamedValues Parameters, IReadOnlyList<string> Given)
{
    internal RandomVariable Variable { get; init; } = null!;
}

/// <summary>A correlation between two variables.</summary>
/// <param name="A">The one declared first.</param>
/// <param name="B">The other.</param>
/// <param name="Kind">What <paramref name="Stated"/> measures.</param>
/// <param name="Stated">The number in the script.</param>
/// <param name="Normal">The correlation of the underlying normals that gives it.</param>
public sealed record CorrelationSummary(string A, string B, CorrelationKind Kind, double Stated, double Normal);

/// <summary>A copula between two variables.</summary>
/// <param name="A">The one declared first.</param>
/// <param name="B">The other.</param>
/// <param name="Copula">Its family.</param>
/// <param name="Parameters">Its parameters.</param>
public sealed record CopulaSummary(string A, string B, string Copula, NamedValues Parameters);

/// <summary>The outcome of a <c>check</c>.</summary>
/// <param name="Line">Its line in the script.</param>
/// <param name="Passed">Whether the condition held. One that rests on a result with no answer does not.</param>
/// <param name="Condition">The condition as the script wrote it.</param>
/// <param name="Detail">The numbers that were compared, where it is a comparison.</param>
public sealed record CheckOutcome(int Line, bool Passed, string Condition, string? Detail);

/// <summary>What a <c>print</c> wrote.</summary>
/// <param name="Line">Its line in the script.</param>
/// <param name="Text">The values, with spaces between.</param>
public sealed record PrintedLine(int Line, string Text);

/// <summary>What a <c>print</c> gave: the bare values for programs, and for people the same with what each one is.</summary>
internal sealed record Printout(PrintedLine Bare, string Labelled);
