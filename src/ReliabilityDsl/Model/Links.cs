using ReliabilityDsl.Dependence;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>A dependence between two variables; <paramref name="A"/> was declared before <paramref name="B"/>.</summary>
internal abstract record Link(RandomVariable A, RandomVariable B, SourceSpan Span);

/// <summary>A correlation as the script stated it, and the correlation of the underlying normals that gives it.</summary>
internal sealed record CorrelationLink(
    RandomVariable A, RandomVariable B, CorrelationKind Kind, double Stated, double Normal, SourceSpan Span)
    : Link(A, B, Span)
{
    /// <summary>
    /// This link with the normal correlation that gives the stated one under these laws. A constant correlates with nothing.
    /// </summary>
    public CorrelationLink Solved(Law a, Law b)
    {
        if (a.Fixed?.IsConstant == true || b.Fixed?.IsConstant == true)
            return this with { Normal = 0 };
        if (Kind == CorrelationKind.Normal || Stated == 0)
            return this with { Normal = Stated };
        var first = Marginal(A, a);
        var second = Marginal(B, b);
        return this with
        {
            Normal = Nataf.NormalCorrelation(Kind, Stated, first, second) ?? throw ModelErrors.OutOfReach(this, first, second),
        };
    }

    private Distribution Marginal(RandomVariable variable, Law law) => law.Fixed switch
    {
        null when law.Predictive is not null => throw ModelErrors.NoSuchCorrelation(
            this, variable, "has uncertain parameters", "`kind = \"normal\"`, which correlates its scatter given the parameters"),
        null => throw ModelErrors.NoSuchCorrelation(this, variable, "has a conditional distribution", "`kind = \"normal\"`"),
        { HasAtoms: true } when Kind != CorrelationKind.Pearson =>
            throw ModelErrors.NoSuchCorrelation(this, variable, "is discrete, and its ranks tie", "`kind = \"pearson\"` or `\"normal\"`"),
        var marginal when Kind == CorrelationKind.Pearson && !double.IsFinite(marginal.StandardDeviation) =>
            throw ModelErrors.NoSuchCorrelation(
                this, variable, "has no finite standard deviation", "`kind = \"spearman\"` or `\"normal\"`"),
        var marginal => marginal,
    };
}

internal sealed record CopulaLink(RandomVariable A, RandomVariable B, Copula Copula, SourceSpan Span) : Link(A, B, Span);
