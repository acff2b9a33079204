using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>A family, given the scores of its posterior.</summary>
internal sealed class FittedLaw : Law
{
    private readonly ParameterPosterior posterior;
    private readonly ConditionalLaw member;

    public FittedLaw(string family, ParameterPosterior posterior, Node[] scores)
    {
        this.posterior = posterior;
        member = new ConditionalLaw(family, scores, posterior.Given);
    }

    public override string Name => member.Name;

    public override Node[] Operands => member.Operands;

    public override Distribution Predictive => posterior.Predictive;

    public override Distribution? Given(ReadOnlySpan<double> operands) => member.Given(operands);

    public override Node FromNormal(GraphBuilder graph, Node z, Node[] operands) =>
        posterior.FromNormal(graph, z, operands) ?? member.FromNormal(graph, z, operands);
}
