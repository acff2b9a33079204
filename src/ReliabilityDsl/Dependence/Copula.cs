using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Dependence;

/// <summary>A symmetric two-variable copula, as a step of the Rosenblatt transformation.</summary>
internal abstract class Copula
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<(string Name, double Value)> Parameters { get; }

    /// <summary>The normal score of the second variable, given the first one's score and the second's own independent coordinate.</summary>
    public abstract Node Conditional(GraphBuilder graph, Node first, Node own);

    /// <summary>The enclosure of a normal score from its computed extremes. One that is not finite leaves that side open.</summary>
    protected static Enclosure ScoreBetween(double low, double high)
    {
        // The scores are tested to 1e-9.
        const double Error = 1e-7;
        return Enclosure.Line.Within(
            double.IsFinite(low) ? low - Error : double.NegativeInfinity,
            double.IsFinite(high) ? high + Error : double.PositiveInfinity);
    }
}
