using ReliabilityDsl.Dependence;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>A correlation as the script stated it, and the correlation of the underlying normals that gives it.</summary>
internal sealed record CorrelatedPair(
    RandomVariable A, RandomVariable B, CorrelationKind Kind, double Stated, double Normal, SourceSpan Span)
    : LinkedPair(A, B, Span)
{
    public override bool IsIdle => Normal == 0;

    /// <summary>The normal correlation that gives the stated one under these laws. A constant correlates with nothing.</summary>
    public double NormalUnder(Law a, Law b)
    {
        if (a.Fixed?.IsConstant == true || b.Fixed?.IsConstant == true)
            return 0;
        if (Kind == CorrelationKind.Normal || Stated == 0)
            return Stated;
        var first = Marginal(A, a);
        var second = Marginal(B, b);
        return Nataf.NormalCorrelation(Kind, Stated, first, second) ?? throw ModelErrors.OutOfReach(this, first, second);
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
