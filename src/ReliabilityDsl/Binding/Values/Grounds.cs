using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary>
/// What a condition was made from. One between constants is just true or false, while a search needs to know by how much.
/// Kept only where <see cref="Expansion.KeepsGrounds"/>.
/// </summary>
internal abstract record Grounds;

internal sealed record ComparedGrounds(Argument Left, BinaryOperator Operator, Argument Right) : Grounds;

/// <summary>Two conditions under <c>&amp;&amp;</c> or <c>||</c>.</summary>
internal sealed record JoinedGrounds(bool NeedsBoth, Argument First, Argument Second) : Grounds;

internal sealed record NegatedGrounds(Argument Denied) : Grounds;

/// <summary>The numbers that <c>min</c> or <c>max</c> chose from.</summary>
internal sealed record ExtremeGrounds(bool IsLeast, IReadOnlyList<Argument> Operands) : Grounds;
