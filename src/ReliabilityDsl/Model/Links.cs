using ReliabilityDsl.Dependence;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>A dependence between two variables; <paramref name="A"/> was declared before <paramref name="B"/>.</summary>
internal abstract record Link(RandomVariable A, RandomVariable B, SourceSpan Span);

/// <summary>A correlation as the script stated it, and the correlation of the underlying normals that gives it.</summary>
internal sealed record CorrelationLink(RandomVariable A, RandomVariable B, CorrelationKind Kind, double Stated, double Normal, SourceSpan Span)
    : Link(A, B, Span);

internal sealed record CopulaLink(RandomVariable A, RandomVariable B, Copula Copula, SourceSpan Span) : Link(A, B, Span);
