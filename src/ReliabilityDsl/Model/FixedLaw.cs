using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>A distribution that depends on no other variable.</summary>
internal sealed class FixedLaw(Distribution distribution, string? name = null) : Law
{
    private readonly MarginalMap map = new(distribution);

    public override string Name => name ?? distribution.Name;

    public override Distribution Fixed => distribution;

    public override bool IsDiscrete => distribution.IsDiscrete;

    public override Distribution Given(ReadOnlySpan<double> operands) => distribution;

    public override Node FromNormal(GraphBuilder graph, Node z, Node[] operands) =>
        distribution.IsConstant ? graph.Constant(distribution.Mean)
        : distribution is Distributions.Families.Normal ? graph.Add(graph.Multiply(distribution.StandardDeviation, z), distribution.Mean)
        : graph.Call(map, z);
}
