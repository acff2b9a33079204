using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Dependence;

/// <summary>A symmetric two-variable copula, as a step of the Rosenblatt transformation.</summary>
internal abstract class Copula
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<(string Name, double Value)> Parameters { get; }

    /// <summary>The normal score of the second variable, given the first one's score and the second's own independent coordinate.</summary>
    public abstract Node Conditional(GraphBuilder graph, Node first, Node own);
}
