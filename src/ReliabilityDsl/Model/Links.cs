using ReliabilityDsl.Dependence;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>A dependence that one statement gives to every pair of two or more variables.</summary>
internal abstract record Link(SourceSpan Span)
{
    /// <summary>In the order that the statement names them.</summary>
    public abstract IReadOnlyList<RandomVariable> Variables { get; }

    /// <summary>Each variable with each later one. A large group has millions, so they are made only when asked for.</summary>
    public abstract IEnumerable<LinkedPair> Pairs { get; }

    /// <summary>What it says of just these variables; null if that is nothing.</summary>
    public abstract Link? Among(IReadOnlySet<RandomVariable> kept);
}

/// <summary>Two variables of a link; <paramref name="A"/> was declared before <paramref name="B"/>.</summary>
internal record LinkedPair(RandomVariable A, RandomVariable B, SourceSpan Span)
{
    /// <summary>Whether the link leaves the two as they would be without it.</summary>
    public virtual bool IsIdle => false;
}

/// <summary>A link of two variables; <paramref name="A"/> was declared before <paramref name="B"/>.</summary>
internal abstract record PairLink(RandomVariable A, RandomVariable B, SourceSpan Span) : Link(Span)
{
    public override IReadOnlyList<RandomVariable> Variables => [A, B];

    public override IEnumerable<LinkedPair> Pairs => [new(A, B, Span)];

    public override Link? Among(IReadOnlySet<RandomVariable> kept) => kept.Contains(A) && kept.Contains(B) ? this : null;
}

internal sealed record CopulaLink(RandomVariable A, RandomVariable B, Copula Copula, SourceSpan Span) : PairLink(A, B, Span);
